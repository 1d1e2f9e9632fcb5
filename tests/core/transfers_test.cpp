#include <gmock/gmock.h>

#include <new>

#include "core/blocking_calls.hpp"
#include "core/team_launch.hpp"

namespace ekeland {
namespace {

using ::testing::ElementsAre;

TEST(BlockingCalls, EachKindIsCounted) {
  auto const view = zero_vector("test::view", 4);
  to_host(view);
  testing::BlockingCalls calls;
  to_host(view);
  EXPECT_EQ(calls.take(), 1);
  Kokkos::deep_copy(view, 1.0);
  EXPECT_EQ(calls.take(), 1);
  { Vector<double> const own("test::own", 4); }
  EXPECT_EQ(calls.take(), 2);
}

TEST(Transfers, DownloadsKeepTheirPlaceInTheQueueAndShareOneWait) {
  auto const exchange = [] {
    auto const view = to_device<double>("test::view", std::vector{1.0, 2.0});
    Download<> const before(view);
    fill(view, 7);
    Download<> const between(view);
    copy_to_device(view, std::vector{3});
    Download<> const after(view);
    EXPECT_THAT(before.values(), ElementsAre(1, 2));
    EXPECT_THAT(between.values(), ElementsAre(7, 7));
    EXPECT_THAT(after.values(), ElementsAre(3, 7));
  };
  exchange();
  testing::BlockingCalls calls;
  exchange();
  EXPECT_EQ(calls.take(), 1);
}

TEST(Pool, LendsABlockAgainOnlyOnceItsLastCopyIsGone) {
  std::vector<Vector<double>> held;
  held.reserve(100);
  for (int i = 0; i < 100; ++i)
    held.push_back(to_device<double>("test::pooled", std::vector(3, i)));
  double const* const freed = held[40].data();
  auto const part = Kokkos::subview(held[41], std::pair(1, 2));
  held.erase(held.begin() + 40, held.begin() + 42);
  int lent_again = 0;
  for (int i = 0; i < 50; ++i)
    lent_again += held.emplace_back(zero_vector("test::pooled", 3)).data() == freed ? 1 : 0;
  EXPECT_EQ(lent_again, 1);
  EXPECT_THAT(to_host(part), ElementsAre(41));
  for (int i = 0; i < 98; ++i) EXPECT_EQ(to_host(held[i])[2], i < 40 ? i : i + 2);
}

TEST(Pool, ReleasesIdleBlocksOfEverNewSizes) {
  static double held = 0;
  static double most = 0;
  auto const earlier = Kokkos::Tools::Experimental::get_callbacks();
  Kokkos::Tools::Experimental::set_allocate_data_callback(
      [](Kokkos::Tools::SpaceHandle, char const*, void const*, std::uint64_t bytes) {
        most = std::max(most, held += static_cast<double>(bytes));
      });
  Kokkos::Tools::Experimental::set_deallocate_data_callback(
      [](Kokkos::Tools::SpaceHandle, char const*, void const*, std::uint64_t bytes) {
        held -= static_cast<double>(bytes);
      });
  // Two gigabytes in all.
  for (int rows = 1000; rows < 1250; ++rows) unset_matrix<double>("test::pooled", rows, 1000);
  Kokkos::Tools::Experimental::set_callbacks(earlier);
  EXPECT_GT(most, 8e6);
  EXPECT_LT(most, 5e8);
}

#ifndef __SANITIZE_ADDRESS__
TEST(Pool, ReportsALackOfMemoryAsTheLanguageDoes) {
  EXPECT_THROW(unset_vector<double>("test::huge", std::size_t{1} << 50), std::bad_alloc);
}
#endif

TEST(TeamScratch, AsksForNoMoreSharedMemoryThanTheBackEndGrants) {
  std::size_t const granted = Teams::scratch_size_max(0);
  EXPECT_EQ(TeamScratch(granted / 2).level, 0);
  EXPECT_EQ(TeamScratch(granted).level, 1);
  EXPECT_EQ(TeamScratch(granted / 2).memory_of_all_teams(1), 0);
  EXPECT_EQ(TeamScratch(granted).memory_of_all_teams(1),
            1.0 * granted * ExecutionSpace().concurrency());
}

}  // namespace
}  // namespace ekeland
