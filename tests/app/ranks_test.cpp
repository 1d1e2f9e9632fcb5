#include <cmath>
#include <filesystem>

#include "tiny_run.hpp"

namespace ekeland {
namespace {

using testing::HasSubstr;

class Ranks : public Program {
 protected:
  Outcome expect_with(int ranks, int status, Words const& words, Words environment = {},
                      Words const& wrapper = {}) const {
    environment.insert(environment.begin(), {"/usr/bin/env", EKELAND_MPI_ENVIRONMENT});
    environment.insert(environment.end(), {EKELAND_MPIEXEC, "-n", std::to_string(ranks)});
    environment.insert(environment.end(), wrapper.begin(), wrapper.end());
    auto outcome = Process(folder, words, RLIM_INFINITY, environment).wait();
    EXPECT_EQ(outcome.status, status) << outcome.err;
    return outcome;
  }

  void expect_figures_near(nlohmann::json const& alone, double tolerance) const {
    auto const shared = summary()["outputs"].flatten();
    auto const expected = alone["outputs"].flatten();
    ASSERT_EQ(shared.size(), expected.size());
    for (auto const& item : expected.items()) {
      if (item.value().is_null()) continue;
      double const value = item.value();
      EXPECT_NEAR(shared[item.key()].get<double>(), value, tolerance * std::abs(value))
          << item.key();
    }
  }

  void expect_agreement(Words const& settings, int status, double tolerance) const {
    auto const words = with_settings({"run", "tiny.yaml", "--overwrite"}, settings);
    expect(status, words);
    auto const alone = summary();
    expect_with(2, status, words);
    EXPECT_EQ(summary()["ranks"], 2);
    expect_figures_near(alone, tolerance);
    // Unequal shares, and on all ranks but the first, sums that pass through the host as on a GPU.
    expect_with(
        3, status, words, {},
        {"/bin/sh", "-c",
         R"([ "$OMPI_COMM_WORLD_RANK" = 0 ] || export EKELAND_GPU_AWARE_MPI=0; exec "$@")", "sh"});
    expect_figures_near(alone, tolerance);
  }
};

TEST_F(Ranks, AgreeWithOneForMinimax) {
  expect_agreement({"Solver/Precision=Double", "Problem/Source=1"}, 0, 1e-8);
}

TEST_F(Ranks, AgreeWithOneIfTilesAreDealtInRuns) {
  expect_agreement({"Solver={Precision: Double, Interior Points: 3500}"}, 0, 1e-8);
}

TEST_F(Ranks, AgreeWithOneIfSomeHaveNoPoints) {
  expect_agreement({"Solver={Precision: Double, Interior Points: 50, Boundary Points: 2}"}, 0,
                   1e-8);
}

// All runs have the threads of a rank, since the defect on a flux face is rounding alone.
TEST_F(Ranks, AgreeWithOneForATensorNetwork) {
  auto const words =
      with_settings({"run", "tiny.yaml", "--overwrite"},
                    {"Solver={Method: Majorant, Time Budget: 1e5, Network: {Type: Tensor}}",
                     "Problem/Source=1", "Problem/Boundary={x2 Lower: {Type: Flux, Value: 1}}"});
  expect_with(1, 0, words);
  auto const alone = summary();
  for (int const ranks : {2, 3}) {
    expect_with(ranks, 0, words);
    EXPECT_EQ(summary()["ranks"], ranks);
    expect_figures_near(alone, 1e-8);
  }
}

TEST_F(Ranks, AgreeWithOneForMajorant) {
  expect_agreement({"Solver/Method=Majorant", "Solver/Network/Type=MLP", "Solver/Iteration Limit=8",
                    "Solver/Time Budget=1e5", "Solver/Tolerance=1e-6", "Problem/Source=1",
                    "Problem/Final Time=0.5",
                    "Problem/Boundary={x1: {Value: t*y}, x2 Lower: {Type: Flux, Value: 1}}"},
                   3, 1e-4);
}

TEST_F(Ranks, ACheckpointDoesNotDependOnTheirNumber) {
  expect(0, {"run", "tiny.yaml", "--set", "Solver/Precision=Double"});
  auto const alone = summary();
  expect_with(
      2, 4,
      {"run", "tiny.yaml", "--set", "Solver/Precision=Double", "--overwrite", "--stop-after", "0"});
  expect(4, {"resume", "output/tiny", "--stop-after", "0"});
  expect_with(3, 0, {"resume", "output/tiny"});
  expect_figures_near(alone, 1e-8);
}

TEST_F(Ranks, AFailureOfOneEndsThemAll) {
  auto const bad = expect_with(2, 2, {"run", "tiny.yaml", "--set", "Solver/Sead=1"}).err;
  EXPECT_THAT(bad, HasSubstr("did you mean Seed"));
  EXPECT_EQ(bad.find("did you mean"), bad.rfind("did you mean"));

  // Only the second rank gets the flag, while the first waits for its sums.
  auto const lone = expect_with(1, 2,
                                {"run", "tiny.yaml", ":", "-n", "1", EKELAND_PROGRAM, "run",
                                 "tiny.yaml", "--kokkos-nonsense"});
  EXPECT_THAT(lone.err, HasSubstr("error on rank 1"));

  expect_with(2, 1,
              {"run", "tiny.yaml", "--overwrite", "--set", "Solver/Primal/Learning Rate=1e30"});
  EXPECT_EQ(summary()["status"], "failed");
}

}  // namespace
}  // namespace ekeland
