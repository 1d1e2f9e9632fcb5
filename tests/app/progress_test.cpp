#include "app/progress.hpp"

#include <gmock/gmock.h>

#include <sstream>

#include "app/results_table.hpp"

namespace ekeland {
namespace {

IterationReport const report{3, 10, 42, 0.3, 0.25, 1.5e-3, {}, Errors{4e-4, 0.1, 0.05}};

TEST(Progress, ALogGetsAPlainLineNowAndThen) {
  std::ostringstream log;
  Progress progress(log, 0);
  for (double const elapsed : {100.0, 101.0, 2000.0}) progress.update(report, elapsed);
  progress.clear();
  EXPECT_EQ(log.str(),
            "step 3/10 k=42  functional 1.50e-03  rel. error 5.00e-02  5 min 00 s left\n"
            "step 3/10 k=42  functional 1.50e-03  rel. error 5.00e-02  1 h 40 min left\n");
}

TEST(Progress, ATerminalGetsOneLineThatNeverWraps) {
  std::ostringstream terminal;
  Progress progress(terminal, 10);
  progress.update(report, 1);
  progress.update(report, 1.5);
  progress.clear();
  EXPECT_EQ(terminal.str(), "\r\033[Kstep 3/10\r\033[Kstep 3/10\r\033[K");
}

TEST(ResultsTable, SetsTheBoundBesideTheErrorAndOmitsEmptyColumns) {
  EXPECT_EQ(results_table({{0, {}, {}, {}, 1, Errors{0, 0, {}}},
                           {0.5, {}, {}, 0.1, 2, Errors{4e-4, 1, 0.01}}},
                          {1e-3}),
            "         time     RMS of u  error bound    RMS error   rel. error\n"
            "            0    1.000e+00            -    0.000e+00            -\n"
            "          0.5    2.000e+00    1.000e-01    2.000e-02    1.000e-02\n");
}

TEST(ResultsTable, SaysThatTheToleranceDoesNotHoldAtTimeZero) {
  std::vector<OutputReport> const outputs{{0, {}, {}, 0.03, 1, {}}, {0.5, {}, {}, 0.001, 2, {}}};
  EXPECT_THAT(
      results_table(outputs, {0.01}),
      testing::EndsWith("above Tolerance x scale = 0.02, which applies after time 0 only.\n"));
  EXPECT_THAT(results_table(outputs, {0.02}), testing::EndsWith("1.000e-03\n"));
}

}  // namespace
}  // namespace ekeland
