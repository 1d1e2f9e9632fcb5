#include <cmath>
#include <csignal>
#include <filesystem>
#include <random>
#include <thread>

#include "tiny_run.hpp"

namespace ekeland {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

Words const run{"run", "tiny.yaml"};
Words const resume{"resume", "output/tiny"};
Words const resume_briefly{"resume", "output/tiny", "--stop-after", "0"};

class Restart : public Program {
 protected:
  // All that must not depend on interruptions, which is all but the clock.
  Words results() const {
    Words all{file("solution.h5"), file("plane.pvd"), file("plane_0002.vti"),
              summary()["outputs"].dump(), summary()["scale"].dump()};
    for (auto const& row : split_at('\n', file("history.csv"))) {
      auto cells = split_at(',', row);
      cells.erase(cells.begin() + 3);
      all.insert(all.end(), cells.begin(), cells.end());
    }
    return all;
  }

  Words uninterrupted_results(Words const& settings = {}) const {
    expect(0, with_settings(run, settings));
    auto all = results();
    fs::remove_all(folder / "output");
    return all;
  }

  void await_row(Process& process, std::size_t size_before = 0) const {
    auto const has_row = [&] { return split_at('\n', file("history.csv")).size() > 1; };
    while (!process.has_ended() && !(has_row() && file("history.csv").size() > size_before)) {
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
  }

  void cut_short(std::string const& name) const {
    fs::resize_file(folder / ("output/tiny/" + name), file(name).size() / 2);
  }

  void expect_true_bounds() const {
    auto const outputs = summary()["outputs"];
    for (std::size_t i = 1; i < outputs.size(); ++i) {
      EXPECT_GT(outputs[i]["time"], outputs[i - 1]["time"]);
      EXPECT_GE(outputs[i]["error_bound"].get<double>(),
                std::sqrt(outputs[i]["mse"].get<double>()));
    }
  }
};

TEST_F(Restart, MinimaxStoppedAfterEveryEpochGivesTheSameBits) {
  Words const settings{"Solver/Initial Fit/Epochs=3", "Solver/Outer Iterations=2",
                       "Solver/Primal/Epochs=2", "Solver/Dual/Epochs=2"};
  auto const expected = uninterrupted_results(settings);
  expect(4, with_settings({"run", "tiny.yaml", "--stop-after", "0"}, settings));
  EXPECT_EQ(summary()["status"], "stopped");
  int stops = 1;
  while (stops < 100 && run_program(folder, resume_briefly).status == 4) ++stops;
  // One for each epoch, and one between the steps.
  EXPECT_EQ(stops, 3 + 2 * 2 * 4 + 2);
  EXPECT_EQ(summary()["status"], "done");
  EXPECT_TRUE(results() == expected);
}

TEST_F(Restart, MinimaxKilledAtAnyMomentGivesTheSameBits) {
  // Most of the time then goes into writing checkpoints, which is where a kill could do harm.
  Words const settings{"Output/Checkpoint Interval=0", "Solver/Outer Iterations=8"};
  auto const expected = uninterrupted_results(settings);
  std::mt19937 random(1);
  int kills = 0;
  for (Words words = with_settings(run, settings); kills < 12; words = resume) {
    auto const size_before = file("history.csv").size();
    Process process(folder, words);
    await_row(process, size_before);
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 10000));
    process.send(SIGKILL);
    if (process.wait().status != 128 + SIGKILL) break;
    ++kills;
    if (!summary()["outputs"].empty()) eval(0, "0", "1,1");
  }
  EXPECT_GT(kills, 0);
  expect(0, resume);
  EXPECT_TRUE(results() == expected);
}

TEST_F(Restart, SignalsStopARunThatHasTheFolderToItself) {
  Words const endless{"Solver/Outer Iterations=1e6"};
  Words words = with_settings(run, endless);
  for (auto const& [signal, name] :
       {std::pair{SIGINT, "SIGINT"}, {SIGTERM, "SIGTERM"}, {SIGUSR1, "SIGUSR1"}}) {
    auto const size_before = file("history.csv").size();
    Process process(folder, words);
    await_row(process, size_before);
    EXPECT_THAT(expect(2, {"run", "tiny.yaml", "--overwrite"}).err, HasSubstr("another run"));
    EXPECT_THAT(expect(2, resume).err, HasSubstr("another run"));
    process.send(signal);
    auto const outcome = process.wait();
    EXPECT_EQ(outcome.status, 4);
    EXPECT_THAT(outcome.err, HasSubstr(std::string("Stopped by ") + name));
    EXPECT_EQ(summary()["status"], "stopped");
    words = resume;
  }
  expect(0, with_settings(resume, {"Solver/Outer Iterations=1"}));
}

TEST_F(Restart, AFullDiskLosesNothingThatWasComplete) {
  auto const expected = uninterrupted_results();
  expect(0, run);
  auto const largest = file("checkpoint.h5").size();
  fs::remove_all(folder / "output");
  auto const outcome = Process(folder, run, largest - 500).wait();
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("cannot write output/tiny/checkpoint.h5"));
  eval(0, "0.005", "1,1");
  expect(0, resume);
  EXPECT_TRUE(results() == expected);
}

TEST_F(Restart, FilesThatWereCutShortAreMended) {
  expect(0, run);
  auto const expected = results();
  auto const first_frame = file("plane_0000.vti");
  cut_short("solution.h5");
  EXPECT_THAT(eval(2, "0", "1,1").err, HasSubstr("ekeland resume output/tiny"));
  for (auto const* name : {"checkpoint.h5", "summary.json", "plane_0000.vti", "plane.pvd"}) {
    cut_short(name);
  }
  EXPECT_THAT(expect(0, resume).err, HasSubstr("goes on from checkpoint.previous.h5"));
  EXPECT_TRUE(results() == expected);
  EXPECT_EQ(file("plane_0000.vti"), first_frame);

  cut_short("history.csv");
  fs::remove(folder / "output/tiny/deck.yaml");
  expect(0, resume);
  EXPECT_EQ(file("history.csv").back(), '\n');
  EXPECT_EQ(file("deck.yaml"), expect(0, {"check", "tiny.yaml"}).out);

  cut_short("checkpoint.h5");
  cut_short("checkpoint.previous.h5");
  EXPECT_THAT(expect(2, resume).err, HasSubstr("truncated"));
  EXPECT_EQ(file("solution.h5"), expected.front());
}

TEST_F(Restart, MinimaxGoesOnToALaterTimeWithStepsOfTheSameLength) {
  auto const expected = uninterrupted_results({"Problem/Final Time=0.02", "Solver/Time Steps=4"});
  expect(0, run);
  expect(0, with_settings(resume, {"Problem/Final Time=0.02"}));
  EXPECT_TRUE(results() == expected);

  expect(0, with_settings(resume, {"Problem/Final Time=0.027"}));
  expect(0, with_settings(resume, {"Problem/Final Time=0.1", "Solver/Time Steps=2"}));
  std::vector<double> times;
  auto const outputs = summary()["outputs"];
  for (auto const& output : outputs) times.push_back(output["time"]);
  EXPECT_THAT(times, testing::Pointwise(testing::DoubleNear(1e-15),
                                        {0.0, 0.005, 0.01, 0.015, 0.02, 0.025, 0.027, 0.05, 0.1}));
}

TEST_F(Restart, MajorantGoesOnWithinASlabAndToALaterTimeUnderATrueBound) {
  expect(4, with_settings(
                {"run", "tiny.yaml", "--stop-after", "0"},
                {"Solver/Method=Majorant", "Solver/Time Budget=1e5", "Solver/Network/Type=MLP",
                 "Problem/Initial Condition=sin(2*pi*x)*sin(pi*y)",
                 "Problem/Exact Solution=exp(-5*pi^2*t)*sin(2*pi*x)*sin(pi*y)"}));
  for (int stop = 0; stop < 2; ++stop) expect(4, resume_briefly);
  auto const rows = split_at('\n', file("history.csv"));
  ASSERT_EQ(rows.size(), 4U);
  // Each iteration of one training lowers the functional, where new starts would not.
  EXPECT_LT(std::stod(split_at(',', rows[3])[4]), 0.5 * std::stod(split_at(',', rows[1])[4]));

  int stops = 0;
  while (stops < 100 && run_program(folder, resume_briefly).status == 4) ++stops;
  ASSERT_EQ(summary()["status"], "done");
  auto const earlier = summary()["outputs"];
  auto const value = eval(0, "0.007", "0.5,0.3").out;
  expect(0, with_settings(resume, {"Problem/Final Time=0.04"}));
  auto const outputs = summary()["outputs"];
  ASSERT_EQ(outputs.size(), 11U + 8U);
  EXPECT_TRUE(std::equal(earlier.begin(), earlier.end(), outputs.begin()));
  EXPECT_EQ(eval(0, "0.007", "0.5,0.3").out, value);
  EXPECT_THAT(file("plane.pvd"), HasSubstr("plane_0018.vti"));
  expect_true_bounds();
}

TEST_F(Restart, ATensorNetworkGetsOnWhenStoppedAtEveryChance) {
  expect(4, with_settings({"run", "tiny.yaml", "--stop-after", "0"},
                          {"Solver={Method: Majorant, Time Budget: 1e5, Tolerance: 1e-5}",
                           "Problem/Source=where(t > 0.005, 10*sin(pi*x)*sin(pi*y), 0)",
                           "Problem/Exact Solution=exp(-1.25*pi^2*t)*sin(pi*x/2)*sin(pi*y) + "
                           "5/pi^2*(1 - exp(-2*pi^2*max(t - 0.005, 0)))*sin(pi*x)*sin(pi*y)"}));
  int stops = 0;
  while (stops < 30 && run_program(folder, resume_briefly).status == 4) ++stops;
  EXPECT_GT(stops, 0);
  ASSERT_EQ(summary()["status"], "done");
  EXPECT_THAT(summary()["notes"].dump(), HasSubstr("Tensor network"));
  auto const value = eval(0, "0.007", "0.5,0.3").out;
  expect(0, with_settings(resume, {"Problem/Final Time=0.04"}));
  EXPECT_EQ(summary()["outputs"].back()["time"], 0.04);
  EXPECT_EQ(eval(0, "0.007", "0.5,0.3").out, value);
  expect_true_bounds();
}

// If the earlier slabs were forgotten, the later bound would be below the error that they left.
TEST_F(Restart, TheBoundRemembersAPoorStart) {
  expect(3, with_settings(run, {"Solver/Method=Majorant", "Solver/Iteration Limit=0",
                                "Solver/Tolerance=1e-6", "Solver/Time Budget=1e5"}));
  double const poor = summary()["outputs"].back()["error_bound"];
  expect(3, with_settings(resume, {"Problem/Final Time=0.011", "Solver/Iteration Limit=30"}));
  EXPECT_GT(summary()["outputs"].back()["error_bound"], 0.9 * poor);
  expect_true_bounds();
}

TEST_F(Restart, WhatARunCannotFollowIsRefusedAndChangesNothing) {
  EXPECT_THAT(expect(2, resume).err, HasSubstr("not an output folder"));
  EXPECT_THAT(expect(2, {"run", "tiny.yaml", "--stop-after", "-1"}).err, HasSubstr("--stop-after"));
  expect(0, run);
  auto const before = summary();
  for (std::string const setting :
       {"Problem/Source=1", "Problem/Final Time=0.005", "Solver/Seed=2", "Solver/Primal/Width=9",
        "Problem/Potential Curvature=0", "Output/Slices/plane/Resolution=7"}) {
    EXPECT_THAT(expect(2, with_settings(resume, {setting})).err,
                HasSubstr(setting.substr(0, setting.find('='))));
  }
  std::string deck = file("deck.yaml");
  folder.write("output/tiny/deck.yaml", deck.replace(deck.find("Capacity: 1"), 11, "Capacity: 2"));
  EXPECT_THAT(expect(2, resume).err, HasSubstr("leave it at 1"));
  EXPECT_EQ(summary(), before);
}

TEST_F(Restart, NeedsNoFileOfATableAndASteadyRunNoTime) {
  folder.write("heat.txt", "x,f\n0,0\n1,6\n");
  folder.write(
      "tiny.yaml",
      "Problem:\n  Dimension: 1\n  Domain: {Lower: 0, Upper: 1}\n  Steady: true\n"
      "  Tables: {f: {File: heat.txt}}\n  Source: f(x)\nOutput: {Probes: {middle: 0.5}}\n");
  EXPECT_THAT(expect(0, run).err, HasSubstr("steady"));
  fs::remove(folder / "heat.txt");
  fs::rename(folder / "output/tiny", folder / "moved");
  expect(0, {"resume", "moved"});
  folder.write("p.csv", "0.5");
  auto const table = expect(0, {"eval", "moved", "--points", "p.csv"}).out;
  EXPECT_NEAR(std::stod(table.substr(table.rfind(',') + 1)), 0.375, 1e-6);
  EXPECT_EQ(split_at('\n', folder.read("moved/probes.csv")).size(), 2U);
}

// The folders in format1/ and its successors must never be written anew. Each holds what eval
// printed for it.
class StoredFolder : public Restart, public testing::WithParamInterface<char const*> {};

TEST_P(StoredFolder, StillOpens) {
  fs::create_directory(folder / "output");
  fs::copy(fs::path(EKELAND_SOURCE_DIR "/tests/app") / GetParam(), folder / "output/tiny");
  auto const expect_stored_value = [&] {
    auto const value = [](std::string const& table) {
      return std::stod(table.substr(table.rfind(',') + 1));
    };
    auto const table = file("eval.csv");
    auto const row = table.find('\n') + 1;
    auto const point = table.substr(row, table.rfind(',') - row);
    EXPECT_NEAR(value(eval(0, "0.004", point).out), value(table), 1e-12 * std::abs(value(table)));
  };
  expect_stored_value();
  if (!folder.has("output/tiny/checkpoint.h5")) {
    EXPECT_THAT(expect(2, resume).err, HasSubstr("no checkpoint.h5"));
    return;
  }
  auto const first_output = summary()["outputs"][0];
  expect(0, resume);
  EXPECT_EQ(summary()["outputs"][0], first_output);
  EXPECT_EQ(summary()["outputs"].back()["time"], 0.01);
  expect_stored_value();
}

INSTANTIATE_TEST_SUITE_P(, StoredFolder,
                         testing::Values("format1/minimax", "format1/majorant",
                                         "format1/without-checkpoint", "format2/tensor",
                                         "format2/kinked", "format3/reordered", "format4/terms",
                                         "format5/splines", "format5/hole"));

}  // namespace
}  // namespace ekeland
