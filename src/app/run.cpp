#include <fmt/core.h>

#include <chrono>
#include <exception>
#include <filesystem>
#include <iostream>

#include "commands.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/runtime.hpp"
#include "ekeland/io/deck.hpp"
#include "ekeland/io/output_folder.hpp"
#include "ekeland/method/solve.hpp"
#include "progress.hpp"
#include "results_table.hpp"
#include "terminal.hpp"

namespace ekeland {
namespace {

namespace fs = std::filesystem;

// Passes each report of the method to the output folder and to the user.
class Reporter : public Observer {
 public:
  explicit Reporter(OutputFolder& files) : files_(files) {}

  void on_iteration(IterationReport const& report) override {
    files_.on_iteration(report);
    progress_.update(report, elapsed_seconds());
  }

  void on_output(OutputReport const& report, Solution const& solution) override {
    outputs_.push_back(report);
    files_.on_output(report, solution);
  }

  void on_note(std::string const& note) override {
    progress_.clear();
    print_message("note", note);
    files_.on_note(note);
  }

  void conclude(char const* outcome, fs::path const& folder) {
    progress_.clear();
    if (!outputs_.empty()) std::cerr << '\n' << results_table(outputs_) << '\n';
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

  OutputFolder& files_;
  Progress progress_{std::cerr, terminal_columns()};
  std::vector<OutputReport> outputs_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

// On a full disk this fails too, and must not hide the first failure.
void record_failure(OutputFolder& files, std::string const& cause) {
  try {
    files.fail(cause);
  } catch (RunError const& error) {
    print_message("warning", fmt::format("the failure is not recorded: {}", error.what()));
  }
}

ExitStatus solve_into(OutputFolder& files, Deck const& deck, fs::path const& folder) {
  Reporter reporter(files);
  try {
    auto const result = solve(deck.problem, deck.solver, reporter);
    files.finish(result.status, result.scale);
    bool const done = result.status == Status::done;
    reporter.conclude(done ? "Done" : "Tolerance missed", folder);
    return done ? ExitStatus::done : ExitStatus::tolerance_missed;
  } catch (std::exception const& error) {
    reporter.conclude("Failed", folder);
    record_failure(files, error.what());
    throw;
  }
}

}  // namespace

// Earlier results go last, once the deck, the folder and the device have all proved sound.
ExitStatus run_command(RunArguments const& arguments,
                       std::vector<std::string> const& kokkos_flags) {
  auto const deck = read_deck(arguments.deck.path, arguments.deck.overrides);
  print_messages("warning", deck.warnings);
  auto const folder =
      arguments.output.empty() ? "output" / fs::path(deck.name) : fs::path(arguments.output);
  auto const earlier = arguments.overwrite ? EarlierResults::overwrite : EarlierResults::keep;
  check_output_folder(folder, deck, earlier);

  Runtime const runtime(kokkos_flags);
  Platform const platform{EKELAND_VERSION, backend_name(), thread_count()};
  OutputFolder files(folder, deck, platform, earlier);
  std::cerr << fmt::format("Solving {} (d = {}) with {} on {}, {} {}\n", deck.name,
                           deck.problem.dimension(), method_name(deck.solver.method),
                           platform.backend, platform.threads,
                           platform.threads == 1 ? "thread" : "threads");
  return solve_into(files, deck, folder);
}

}  // namespace ekeland
