#include "tiny_run.hpp"

#include <gmock/gmock.h>
#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkXMLImageDataReader.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <set>
#include <sstream>
#include <utility>

namespace ekeland {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST_F(Program, DescribesItself) {
  EXPECT_THAT(expect(0, {"--help"}).out, AllOf(HasSubstr("run"), HasSubstr("eval")));
  EXPECT_THAT(expect(0, {"run", "--help"}).out, HasSubstr("--overwrite"));
  EXPECT_THAT(expect(0, {"--version"}).out, testing::ContainsRegex("^ekeland [0-9.]+ .Kokkos"));
  EXPECT_THAT(expect(0, {"reference"}).out, HasSubstr("Final Time"));
}

TEST_F(Program, BenchChecksAndTimesEveryKernel) {
  auto const report = nlohmann::json::parse(expect(0, {"bench", "--quick"}).out);
  EXPECT_THAT(report["kokkos_configuration"].get<std::string>(), HasSubstr("Kokkos"));
  std::set<std::string> kernels;
  for (auto const& measurement : report["measurements"]) {
    kernels.insert(measurement["kernel"].get<std::string>());
    EXPECT_LE(measurement["deviation"], measurement["allowed_deviation"]);
    EXPECT_GT(measurement["best_seconds"].get<double>(), 0);
  }
  EXPECT_THAT(kernels,
              testing::ElementsAre("cross_approximation", "fma_peak", "gauss_newton", "gemm",
                                   "loss_and_gradient", "mlp_evaluation", "mlp_solve",
                                   "sobol_sampling", "tensor_contraction", "tensor_evaluation",
                                   "tensor_rounding", "tensor_solve", "uniform_sampling"));
}

TEST_F(Program, AFaultyCommandLineIsNamedBeforeAnyWork) {
  for (auto const& [words, cause] : std::vector<std::pair<Words, std::string>>{
           {{}, "subcommand"},
           {{"solve"}, "solve"},
           {{"run"}, "DECK is required"},
           {{"run", "absent.yaml"}, "absent.yaml"},
           {{"run", "tiny.yaml", "--owerwrite"}, "--owerwrite"},
           {{"run", "tiny.yaml", "--output", ""}, "--output: is empty"},
           {{"run", "tiny.yaml", "--output", "tiny.yaml"}, "not a folder"},
           {{"run", "tiny.yaml", "--kokkos-treads=2"}, "--kokkos-treads"},
           {{"eval", "absent", "--time", "0", "--points", "p.csv"}, "absent is not an output"},
           {{"eval", "absent", "--time", "soon", "--points", "p.csv"}, "soon"},
       }) {
    EXPECT_THAT(expect(2, words).err, HasSubstr(cause));
  }
  EXPECT_FALSE(folder.has("output"));
}

TEST_F(Program, CheckPrintsADeckThatReadsBackTheSame) {
  auto const resolved = expect(0, {"check", "--set", "Solver/Seed=77", "tiny.yaml"}).out;
  EXPECT_THAT(resolved, AllOf(HasSubstr("Seed: 77"), HasSubstr("Penalty: 100")));
  folder.write("tiny.yaml", resolved);
  EXPECT_EQ(expect(0, {"check", "tiny.yaml"}).out, resolved);
  EXPECT_FALSE(folder.has("output"));
}

TEST_F(Program, ABadDeckIsNamedWithFileLineAndRemedy) {
  std::string deck = tiny_deck;
  folder.write("bad.yaml", deck.replace(deck.find("Time Steps"), 10, "Time Stesp"));
  for (auto const* command : {"check", "run"}) {
    EXPECT_THAT(expect(2, {command, "bad.yaml"}).err,
                AllOf(HasSubstr("bad.yaml:9"), HasSubstr("Time Stesp"), HasSubstr("Time Steps")));
  }
  EXPECT_FALSE(folder.has("output"));
}

TEST_F(Program, RunWritesItsFolderAndReportsOnStandardError) {
  auto const outcome = expect(0, {"run", "tiny.yaml", "--kokkos-num-threads=1"});
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("rel. error"), HasSubstr("output/tiny/plane.pvd"),
                                 Not(HasSubstr("\r"))));
  EXPECT_EQ(summary()["status"], "done");
  EXPECT_EQ(summary()["threads"], 1);
  ASSERT_EQ(summary()["outputs"].size(), 3U);
  EXPECT_EQ(summary()["outputs"][2]["time"], 0.01);
  EXPECT_GT(summary()["outputs"][2]["relative_error"], 0);
  EXPECT_THAT(folder.read("output/tiny/history.csv"), HasSubstr("\n2,3,0.01,"));
  EXPECT_EQ(folder.read("output/tiny/deck.yaml"), expect(0, {"check", "tiny.yaml"}).out);
}

TEST_F(Program, TheExampleMeetsItsToleranceAndShowsWhereTheErrorArises) {
  std::string const deck = EKELAND_SOURCE_DIR "/inputs/example.yaml";
  auto const outcome =
      expect(0, {"run", deck, "--output", "output/tiny", "--set", "Solver/Time Budget=1e5"});
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("error bound"), HasSubstr("RMS error")));
  auto const last = summary()["outputs"].back();
  EXPECT_LE(last["error_bound"].get<double>(), 1e-4 * summary()["scale"].get<double>());
  EXPECT_GE(last["error_bound"], std::sqrt(last["mse"].get<double>()));
  EXPECT_LT(last["energy"], summary()["outputs"][0]["energy"]);

  vtkNew<vtkXMLImageDataReader> reader;
  reader->SetFileName((folder / "output/tiny/slice_0010.vti").c_str());
  reader->Update();
  EXPECT_NE(reader->GetOutput()->GetPointData()->GetArray("residual"), nullptr);
  auto const table = eval(0, "0.123", "0.5,0.5\n").out;
  EXPECT_NEAR(std::stod(table.substr(table.rfind(',') + 1)), std::exp(-0.04 * M_PI * M_PI * 0.123),
              1e-3);
}

TEST_F(Program, AMissedToleranceIsExit3WithAllResults) {
  auto const outcome = expect(3, {"run", "tiny.yaml", "--set", "Solver/Method=Majorant", "--set",
                                  "Solver/Tolerance=1e-12", "--set", "Solver/Iteration Limit=2"});
  EXPECT_THAT(outcome.err, HasSubstr("above Tolerance x scale"));
  EXPECT_EQ(summary()["status"], "tolerance missed");
  EXPECT_EQ(summary()["outputs"].back()["time"], 0.01);
}

TEST_F(Program, EvalAgreesWithTheSliceInTheOrderOfTheFile) {
  expect(0, {"run", "tiny.yaml"});
  vtkNew<vtkXMLImageDataReader> reader;
  reader->SetFileName((folder / "output/tiny/plane_0002.vti").c_str());
  reader->Update();
  auto* const u = reader->GetOutput()->GetPointData()->GetArray("u");
  ASSERT_NE(u, nullptr);

  std::istringstream table(eval(0, "0.01", "y;x\n1,5;1\n0;2\n0,5;0,5\n").out);
  std::string line;
  std::getline(table, line);
  EXPECT_EQ(line, "x1,x2,u");
  for (auto const& [point, index] : {std::pair{"1,1.5", 17}, {"2,0", 4}, {"0.5,0.5", 6}}) {
    ASSERT_TRUE(std::getline(table, line));
    auto const comma = line.rfind(',');
    EXPECT_EQ(line.substr(0, comma), point);
    EXPECT_NEAR(std::stod(line.substr(comma + 1)), u->GetTuple1(index), 1e-6);
  }
  EXPECT_FALSE(std::getline(table, line));
}

TEST_F(Program, EvalNamesWhatLiesOutsideTheSolution) {
  expect(0, {"run", "tiny.yaml"});
  EXPECT_EQ(eval(0, "0.010000000000001", "1,1").out, eval(0, "0.01", "1,1").out);
  for (auto const* time : {"0.011", "-0.001", "nan"}) {
    EXPECT_THAT(eval(2, time, "1,1").err, AllOf(HasSubstr(time), HasSubstr("[0, 0.01]")));
  }
  auto const outside = eval(2, "0", "1,1\n1,3\n");
  EXPECT_THAT(outside.err, HasSubstr("p.csv:2: the point is outside"));
  EXPECT_EQ(outside.out, "");
}

TEST_F(Program, EarlierResultsGoOnlyWhenAskedAndForASoundDeck) {
  expect(0, {"run", "tiny.yaml"});
  auto const first = summary();
  EXPECT_THAT(expect(2, {"run", "tiny.yaml"}).err, HasSubstr("--overwrite"));
  expect(2, {"run", "tiny.yaml", "--overwrite", "--set", "Problem/Conductivity=-1"});
  EXPECT_EQ(summary(), first);

  expect(0, {"run", "tiny.yaml", "--overwrite", "--set", "Solver/Time Steps=1"});
  EXPECT_EQ(summary()["outputs"].size(), 2U);
  EXPECT_FALSE(folder.has("output/tiny/plane_0002.vti"));
}

TEST_F(Program, DivergenceFailsWithItsCauseAndKeepsTheFiles) {
  auto const outcome = expect(1, {"run", "tiny.yaml", "--set", "Solver/Primal/Learning Rate=1e30"});
  EXPECT_EQ(summary()["status"], "failed");
  auto const cause = summary()["message"].get<std::string>();
  EXPECT_THAT(cause, HasSubstr("diverge"));
  EXPECT_THAT(outcome.err, HasSubstr(cause));
  EXPECT_TRUE(folder.has("output/tiny/plane_0000.vti"));
  EXPECT_THAT(eval(0, "0", "1,1").out, HasSubstr("\n1,1,"));
  EXPECT_THAT(eval(2, "0.01", "1,1").err, HasSubstr("has not reached 0.01"));
}

}  // namespace
}  // namespace ekeland
