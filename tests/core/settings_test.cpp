#include <gmock/gmock.h>

#include <cstdlib>

#include "core/kokkos_settings.hpp"
#include "core/launcher.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/ranks.hpp"

namespace ekeland {
namespace {

using Flags = std::vector<std::string>;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

class ScopedVariable {
 public:
  ScopedVariable(char const* name, char const* value) : name_(name) { setenv(name, value, 1); }
  ~ScopedVariable() { unsetenv(name_); }

 private:
  char const* name_;
};

TEST(KokkosSettings, RanksTakeTheVisibleDevicesInTurn) {
  EXPECT_THAT(checked_kokkos_flags({}, 4, {8, 6}), ElementsAre("--kokkos-device-id=2"));
  EXPECT_THAT(checked_kokkos_flags({}, 4, {1, 0}), IsEmpty());
  ScopedVariable const visible("KOKKOS_VISIBLE_DEVICES", "3,1");
  EXPECT_THAT(checked_kokkos_flags({}, 4, {8, 3}), ElementsAre("--kokkos-device-id=1"));
}

TEST(KokkosSettings, TheUsersChoiceOfADeviceStands) {
  EXPECT_THAT(checked_kokkos_flags({"--kokkos-device-id=3"}, 4, {8, 6}),
              ElementsAre("--kokkos-device-id=3"));
  ScopedVariable const device("KOKKOS_DEVICE_ID", "1");
  EXPECT_THAT(checked_kokkos_flags({}, 4, {8, 6}), IsEmpty());
}

TEST(KokkosSettings, ABadValueIsNamedBeforeKokkosCanAbort) {
  auto const refuses = [](Flags const& flags, std::string const& cause) {
    EXPECT_THAT(
        [&] {
          checked_kokkos_flags(flags, 2, {1, 0});
        },
        ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  for (char const* const value : {"=0", "=two", "=2x", "=", "", "=99999999999"})
    refuses({std::string("--kokkos-num-threads") + value}, "--kokkos-num-threads is '");
  refuses({"--kokkos-device-id=2"}, "from 0 to 1");
  refuses({"--kokkos-map-device-id-by=rank"}, "mpi_rank or random");
  refuses({"--kokkos-disable-warnings=off"}, "true or false");
  EXPECT_NO_THROW(
      checked_kokkos_flags({"--kokkos-disable-warnings", "--kokkos-tune-internals=No"}, 0, {1, 0}));
  {
    ScopedVariable const visible("KOKKOS_VISIBLE_DEVICES", "0,2");
    refuses({}, "an entry of KOKKOS_VISIBLE_DEVICES is '2'");
  }
  ScopedVariable const threads("KOKKOS_NUM_THREADS", "many");
  refuses({}, "KOKKOS_NUM_THREADS is 'many'");
}

TEST(Launcher, ProcessesThatWereNotJoinedGetAWarningUnlessThatIsMeant) {
  EXPECT_THAT(ranks::warnings(), IsEmpty());
  ScopedVariable const tasks("SLURM_STEP_NUM_TASKS", "4");
  EXPECT_FALSE(ranks::wants_mpi());
  EXPECT_THAT(ranks::warnings(),
              ElementsAre(HasSubstr("SLURM_STEP_NUM_TASKS is 4, but this process runs alone")));
  {
    ScopedVariable const start("EKELAND_START_MPI", "1");
    EXPECT_TRUE(ranks::wants_mpi());
  }
  ScopedVariable const rank("PMI_RANK", "0");
  EXPECT_TRUE(ranks::wants_mpi());
  ScopedVariable const start("EKELAND_START_MPI", "0");
  EXPECT_FALSE(ranks::wants_mpi());
  EXPECT_THAT(ranks::warnings(), IsEmpty());
}

}  // namespace
}  // namespace ekeland
