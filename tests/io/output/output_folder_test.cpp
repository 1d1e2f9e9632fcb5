#include <gmock/gmock.h>
#include <sys/resource.h>
#include <nlohmann/json.hpp>

#include <csignal>
#include <limits>

#include "ekeland/core/error.hpp"
#include "ekeland/io/archive_file.hpp"
#include "fake_run.hpp"
#include "temporary_folder.hpp"

namespace ekeland {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::ThrowsMessage;

// Makes writes fail as they do on a full disk.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    rlimit const limit{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FileSizeLimit() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  void (*handler_)(int);
  rlimit before_{};
};

class Files : public testing::Test {
 protected:
  OutputFolder open(EarlierResults earlier = EarlierResults::keep) const {
    return {folder.path(), deck, {"1.2.3", "OpenMP", 4}, earlier};
  }
  json summary() const { return json::parse(folder.read("summary.json")); }

  TemporaryFolder folder;
  Deck deck = fake_deck(Domain(), {"line", {0}, {0.5}, {3}});
  FakeSolution solution{Domain()};
};

TEST_F(Files, TheSummaryHasEveryFigureOrNull) {
  auto files = open();
  auto first = output_at(0);
  first.functional = std::numeric_limits<double>::infinity();
  files.on_output(first, solution);
  files.on_output({1, 0.1, {{"gap", 0.2}}, 0.3, 0.4, Errors{0.5, 0.6, 1.0 / 3}, 7.0}, solution);
  files.on_note("a \"note\"");
  EXPECT_EQ(summary()["status"], "running");
  files.finish(Status::tolerance_missed, 2);

  auto written = summary();
  EXPECT_GT(written["wall_seconds"], 0);
  written.erase("wall_seconds");
  EXPECT_EQ(written, json::parse(R"({
    "format": 1, "version": "1.2.3", "status": "tolerance missed", "message": null,
    "method": "Minimax", "backend": "OpenMP", "threads": 4, "ranks": 1, "scale": 2,
    "notes": ["a \"note\""],
    "outputs": [
      {"time": 0, "functional": null, "error_bound": null, "mse": null, "max_error": null,
       "relative_error": null, "rms": 0, "energy": null, "terms": {}},
      {"time": 1, "functional": 0.1, "error_bound": 0.3, "mse": 0.5, "max_error": 0.6,
       "relative_error": 0.3333333333333333, "rms": 0.4, "energy": 7, "terms": {"gap": 0.2}}]})"));
}

TEST_F(Files, AFailureKeepsWhatWasWritten) {
  auto files = open();
  files.on_output(output_at(0), solution);
  files.fail("cannot write caf\xe9");
  EXPECT_EQ(summary()["status"], "failed");
  EXPECT_EQ(summary()["message"], "cannot write caf\uFFFD");
  EXPECT_EQ(summary()["outputs"].size(), 1U);
  EXPECT_EQ(folder.read("deck.yaml"), deck.resolved);
  EXPECT_EQ(read_archive(folder / "solution.h5"), solution.archive());
}

TEST_F(Files, TheHistoryGrowsAsTheRunGoesWithEmptyCellsForWhatIsAbsent) {
  auto const names = term_names(Method::minimax);
  ASSERT_GE(names.size(), 2U);
  std::string header = "step,iteration,time,wall_seconds,functional";
  for (auto const& name : names) header += "," + name;
  std::string const commas(names.size() - 2, ',');

  auto files = open();
  files.on_iteration({0, 2, 1, 0, 0.1, {}, {}, {}});
  files.on_iteration({1, 2, 7, 0.5, 0.2, -3.0, {{names[1], 4}}, Errors{5, 6, {}}, 8.0});
  auto const text = folder.read("history.csv");
  header += ",mse,max_error,relative_error,energy\n";
  EXPECT_EQ(text.substr(0, header.size()), header);
  EXPECT_THAT(text.substr(header.size()),
              testing::MatchesRegex("0,1,0,[0-9.]+,,," + commas + ",,,,\n" +  //
                                    "1,7,0\\.5,[0-9.]+,-3,,4" + commas + ",5,6,,8\n"));
}

TEST_F(Files, OverwritingMustBeAskedForAndRemovesOnlyOurFiles) {
  folder.write("mine.vti", "mine");
  open().on_output(output_at(0), solution);
  EXPECT_THAT([&] { open(); }, ThrowsMessage<InputError>(HasSubstr("--overwrite")));
  EXPECT_TRUE(folder.has("line_0000.vti"));

  deck.slices[0].name = "renamed";
  open(EarlierResults::overwrite);
  for (auto const* name : {"line_0000.vti", "line.pvd", "solution.h5"}) {
    EXPECT_FALSE(folder.has(name)) << name;
  }
  EXPECT_EQ(folder.read("mine.vti"), "mine");
}

TEST_F(Files, AUsersFileWithOneOfOurNamesIsNeverReplaced) {
  for (auto const* name : {"deck.yaml", "line.pvd", "line_0001.vti"}) {
    folder.write(name, "mine");
    EXPECT_THAT([&] { open(EarlierResults::overwrite); },
                ThrowsMessage<InputError>(HasSubstr(name)));
    EXPECT_EQ(folder.read(name), "mine");
    std::filesystem::remove(folder / name);
  }
}

TEST_F(Files, AFailedWriteNamesTheFileAndLeavesItWhole) {
  auto files = open();
  files.on_output(output_at(0), solution);
  auto const history = folder.read("history.csv");
  auto const limited = [&](auto const& write) {
    return [&history, write] {
      FileSizeLimit const limit(history.size() + 3);
      write();
    };
  };
  EXPECT_THAT(limited([&] { files.on_output(output_at(1), solution); }),
              ThrowsMessage<RunError>(HasSubstr("solution.h5")));
  EXPECT_THAT(limited([&] { files.on_iteration({}); }),
              ThrowsMessage<RunError>(HasSubstr("history.csv")));
  EXPECT_EQ(read_archive(folder / "solution.h5"), solution.archive());
  EXPECT_EQ(folder.read("history.csv"), history);
  EXPECT_FALSE(folder.has("solution.h5.partial"));
}

TEST_F(Files, AnArchiveReadsBackExactly) {
  Archive const archive{{"empty", {}},
                        {"steps/1/weights", {1.0 / 3, -1e-310, 1e300}},
                        {"steps/2/weights", std::vector<double>(100000, 0.1)}};
  write_archive(folder / "a.h5", archive);
  EXPECT_TRUE(read_archive(folder / "a.h5") == archive);
}

TEST_F(Files, ADamagedArchiveIsRefused) {
  Archive const archive{{"weights", std::vector<double>(100, 0.1)}};
  write_archive(folder / "a.h5", archive);
  ASSERT_EQ(read_archive(folder / "a.h5"), archive);
  auto const whole = folder.read("a.h5");
  auto changed = whole;
  changed.at(whole.find("\x9a\x99\x99\x99")) ^= 1;
  for (auto const& bytes : {whole.substr(0, whole.size() - 9), changed, std::string("text")}) {
    folder.write("b.h5", bytes);
    EXPECT_THAT([&] { read_archive(folder / "b.h5"); },
                ThrowsMessage<InputError>(HasSubstr("b.h5")));
  }
}

}  // namespace
}  // namespace ekeland
