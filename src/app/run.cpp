#include <fmt/core.h>

#include <chrono>
#include <exception>
#include <filesystem>
#include <iostream>

#include "commands.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/ranks.hpp"
#include "ekeland/core/runtime.hpp"
#include "ekeland/io/deck.hpp"
#include "ekeland/io/output_folder.hpp"
#include "ekeland/method/solve.hpp"
#include "other_ranks.hpp"
#include "process.hpp"
#include "progress.hpp"
#include "recorded_solve.hpp"
#include "results_table.hpp"
#include "stop.hpp"
#include "terminal.hpp"

namespace ekeland {
namespace {

namespace fs = std::filesystem;

// Shows each report of the method to the user.
class Reporter : public Observer {
 public:
  Reporter(OutputFolder const& files, StopWatch const& stop, Deck const& deck,
           Archive const& checkpoint)
      : files_(files),
        stop_(stop),
        deck_(deck),
        progress_(std::cerr, terminal_columns(), !checkpoint.empty()),
        outputs_(stored_outputs(deck.solver.method, checkpoint)) {}

  void on_iteration(IterationReport const& report) override {
    progress_.update(report, elapsed_seconds());
  }

  void on_output(OutputReport const& report, Solution const& /*solution*/) override {
    outputs_.push_back(report);
  }

  void on_note(std::string const& note) override {
    progress_.clear();
    print_message("note", note);
  }

  Request poll() override { return stop_.cause().empty() ? Request::proceed : Request::stop; }

  void conclude(std::string const& outcome, fs::path const& folder) {
    progress_.clear();
    if (!outputs_.empty())
      std::cerr << '\n'
                << results_table(outputs_, deck_.solver.majorant, deck_.problem.is_steady) << '\n';
    std::cerr << fmt::format("{} after {}. The results are in {}\n", outcome,
                             format_duration(elapsed_seconds()), folder.string());
    for (auto const& path : files_.time_series()) {
      print_message("Open in ParaView", fs::absolute(path).lexically_normal().string());
    }
  }

 private:
  double elapsed_seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  OutputFolder const& files_;
  StopWatch const& stop_;
  Deck const& deck_;
  Progress progress_;
  std::vector<OutputReport> outputs_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

ExitStatus solve_into(OutputFolder& files, Deck const& deck, Archive const& checkpoint,
                      StopWatch const& stop, fs::path const& folder, int writers) {
  Reporter reporter(files, stop, deck, checkpoint);
  files.write_in_background(writers);
  try {
    auto const result = solve_and_record(deck, checkpoint, files, reporter);
    if (result.status == Status::stopped) {
      auto const cause = stop.cause();
      reporter.conclude("Stopped by " + (cause.empty() ? "another rank" : cause), folder);
      print_message("To go on", "ekeland resume " + folder.string());
    } else {
      reporter.conclude(result.status == Status::done ? "Done" : "Tolerance missed", folder);
    }
    return exit_status_of(result.status);
  } catch (std::exception const&) {
    reporter.conclude("Failed", folder);
    throw;
  }
}

void announce(std::string const& task, Deck const& deck) {
  Platform const platform = this_platform();
  std::cerr << fmt::format("{} (d = {}) with {} on {}, {}{} {}\n", task, deck.problem.dimension(),
                           method_name(deck.solver.method), platform.backend,
                           platform.ranks > 1 ? fmt::format("{} ranks of ", platform.ranks) : "",
                           platform.threads, platform.threads == 1 ? "thread" : "threads");
}

}  // namespace

// Earlier results go last, once the deck, the folder and the device have all proved sound.
ExitStatus run_command(RunArguments const& arguments,
                       std::vector<std::string> const& kokkos_flags) {
  ranks::join();
  StopWatch const stop(arguments.stop_after);
  if (!ranks::is_first()) return assist_first_rank(stop, kokkos_flags);
  print_messages("warning", ranks::warnings());
  auto const deck = read_deck(arguments.deck.path, arguments.deck.overrides);
  print_messages("warning", deck.warnings);
  auto const folder =
      arguments.output.empty() ? "output" / fs::path(deck.name) : fs::path(arguments.output);
  auto const earlier = arguments.overwrite ? EarlierResults::overwrite : EarlierResults::keep;
  check_output_folder(folder, deck, earlier);
  brief_other_ranks(deck, {});

  Runtime const runtime(kokkos_flags);
  int const writers = writer_threads();
  check_device(deck.problem, deck.solver);
  OutputFolder files(folder, deck, this_platform(), earlier);
  announce("Solving " + deck.name, deck);
  return solve_into(files, deck, {}, stop, folder, writers);
}

ExitStatus resume_command(ResumeArguments const& arguments,
                          std::vector<std::string> const& kokkos_flags) {
  ranks::join();
  StopWatch const stop(arguments.stop_after);
  if (!ranks::is_first()) return assist_first_rank(stop, kokkos_flags);
  print_messages("warning", ranks::warnings());
  auto const restart = read_restart(arguments.folder, arguments.overrides);
  print_messages("warning", restart.deck.warnings);
  if (!restart.fallback.empty()) print_message("warning", restart.fallback);
  brief_other_ranks(restart.deck, restart.checkpoint.state);

  Runtime const runtime(kokkos_flags);
  int const writers = writer_threads();
  check_device(restart.deck.problem, restart.deck.solver);
  OutputFolder files(arguments.folder, restart, this_platform());
  announce("Resuming " + arguments.folder, restart.deck);
  return solve_into(files, restart.deck, restart.checkpoint.state, stop, arguments.folder, writers);
}

}  // namespace ekeland
