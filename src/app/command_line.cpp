#include "command_line.hpp"

#include <fmt/core.h>
#include <CLI/CLI.hpp>

#include <chrono>
#include <exception>
#include <new>
#include <thread>

#include "commands.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/ranks.hpp"
#include "ekeland/core/runtime.hpp"
#include "ekeland/io/deck.hpp"
#include "terminal.hpp"

namespace ekeland {
namespace {

constexpr char const* footer =
    R"(Flags that begin with --kokkos- go to Kokkos, for example --kokkos-num-threads=4.
Exit status: 0 done, 1 failure, 2 bad input, 3 tolerance missed, 4 stopped.)";

// An unset shell variable must not pass for a default, or for the number 0.
std::string refuse_empty(std::string const& value) { return value.empty() ? "is empty" : ""; }

void add_overrides(CLI::App& command, std::vector<std::string>& overrides) {
  command
      .add_option("--set", overrides,
                  "Replace a key of the deck, as in \"Solver/Seed=2\"; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
}

void add_deck_options(CLI::App& command, DeckArguments& arguments) {
  command.add_option("DECK", arguments.path, "The problem, in YAML or Teuchos XML")
      ->type_name("")
      ->required();
  add_overrides(command, arguments.overrides);
}

void add_folder(CLI::App& command, std::string& folder) {
  command.add_option("DIR", folder, "The output folder of a run")
      ->type_name("")
      ->check(refuse_empty)
      ->required();
}

void add_stop_after(CLI::App& command, std::optional<double>& limit) {
  auto const take = [&limit](double seconds) {
    if (!(seconds >= 0)) throw InputError("--stop-after: give seconds, 0 or more");
    limit = seconds;
  };
  command
      .add_option_function<double>("--stop-after", take,
                                   "Write a checkpoint and exit with 4 after this wall time")
      ->type_name("SECONDS")
      ->check(refuse_empty);
}

CLI::App* add_run(CLI::App& app, RunArguments& arguments) {
  auto* const command = app.add_subcommand("run", "Solve a deck and write the results to a folder");
  add_deck_options(*command, arguments.deck);
  command->add_option("--output", arguments.output, "The folder; by default output/<deck name>")
      ->type_name("DIR")
      ->check(refuse_empty);
  command->add_flag("--overwrite", arguments.overwrite, "Replace the results of an earlier run");
  add_stop_after(*command, arguments.stop_after);
  return command;
}

CLI::App* add_resume(CLI::App& app, ResumeArguments& arguments) {
  auto* const command = app.add_subcommand(
      "resume", "Continue a run from its checkpoint, also to a later Final Time");
  add_folder(*command, arguments.folder);
  add_overrides(*command, arguments.overrides);
  add_stop_after(*command, arguments.stop_after);
  return command;
}

CLI::App* add_landscape(CLI::App& app, LandscapeArguments& arguments) {
  auto* const command =
      app.add_subcommand("landscape", "Print a loss of a Minimax run against one weight, as CSV");
  add_folder(*command, arguments.folder);
  command->add_option("--network", arguments.network, "Whose loss and weights")
      ->check(CLI::IsMember({"primal", "dual"}))
      ->capture_default_str();
  command
      ->add_option("--frozen", arguments.frozen,
                   "What the primal loss holds fixed: the number p (default) or the dual network")
      ->check(CLI::IsMember({"p", "dual"}));
  command
      ->add_option("--weight", arguments.weights,
                   "Such as W3[46,60] or b1[60]; may be repeated; by default the paper's three")
      ->type_name("NAME")
      ->allow_extra_args(false);
  auto const add_number = [&](char const* name, auto& number, char const* meaning) {
    return command->add_option(name, number, meaning)->check(refuse_empty)->capture_default_str();
  };
  add_number("--step", arguments.step, "The time step, from 1");
  add_number("--from", arguments.from, "The first value of the weight");
  add_number("--to", arguments.to, "The last value");
  add_number("--count", arguments.count, "The number of values")->check(CLI::Range(2, 100000));
  return command;
}

CLI::App* add_check(CLI::App& app, DeckArguments& arguments) {
  auto* const command =
      app.add_subcommand("check", "Validate a deck and print it with every default filled in");
  add_deck_options(*command, arguments);
  return command;
}

CLI::App* add_eval(CLI::App& app, EvalArguments& arguments) {
  auto* const command =
      app.add_subcommand("eval", "Print a stored solution at your points, as CSV");
  add_folder(*command, arguments.folder);
  command
      ->add_option("--time", arguments.time, "A time that the run has reached, unless it is steady")
      ->type_name("T")
      ->check(refuse_empty);
  command->add_option("--points", arguments.points, "A table with one point in each row")
      ->type_name("FILE.csv")
      ->required();
  return command;
}

CLI::App* add_bench(CLI::App& app, BenchArguments& arguments) {
  auto* const command = app.add_subcommand(
      "bench", "Check the kernels of this back end against the host, time them and print JSON");
  command->add_flag("--quick", arguments.is_quick, "Use sizes that only serve the checks");
  return command;
}

ExitStatus dispatch(std::vector<std::string> const& words) {
  // CLI11 takes its words last first.
  std::vector<std::string> own_words;
  std::vector<std::string> kokkos_flags;
  for (auto const& word : words) {
    if (word.rfind("--kokkos-", 0) == 0) {
      kokkos_flags.push_back(word);
    } else {
      own_words.insert(own_words.begin(), word);
    }
  }

  CLI::App app("Solves gradient flows with neural networks, by the Brezis-Ekeland principle.",
               "ekeland");
  app.footer(footer);
  app.set_version_flag("--version", fmt::format("ekeland {} (Kokkos {}, {})", EKELAND_VERSION,
                                                kokkos_version(), backend_name()));
  app.require_subcommand(0, 1);
  RunArguments run_arguments;
  ResumeArguments resume_arguments;
  LandscapeArguments landscape_arguments;
  BenchArguments bench_arguments;
  DeckArguments check_arguments;
  EvalArguments eval_arguments;
  auto const* const run = add_run(app, run_arguments);
  auto const* const resume = add_resume(app, resume_arguments);
  auto const* const check = add_check(app, check_arguments);
  auto const* const eval = add_eval(app, eval_arguments);
  auto const* const landscape = add_landscape(app, landscape_arguments);
  auto const* const bench = add_bench(app, bench_arguments);
  auto const* const reference = app.add_subcommand("reference", "Describe every key of a deck");

  try {
    app.parse(own_words);
  } catch (CLI::Success const& request) {
    app.exit(request);
    return ExitStatus::done;
  } catch (CLI::ParseError const& error) {
    throw InputError(fmt::format("{}\n\n{}", error.what(), app.help()));
  }

  if (run->parsed()) return run_command(run_arguments, kokkos_flags);
  if (resume->parsed()) return resume_command(resume_arguments, kokkos_flags);
  if (landscape->parsed()) return landscape_command(landscape_arguments, kokkos_flags);
  if (bench->parsed()) return bench_command(bench_arguments, kokkos_flags);
  if (check->parsed()) return check_command(check_arguments);
  if (eval->parsed()) return eval_command(eval_arguments, kokkos_flags);
  if (!reference->parsed()) throw InputError("name a subcommand\n\n" + app.help());
  print_result(deck_reference());
  return ExitStatus::done;
}

// Most failures befall all ranks. The first then reports it and ends the others while they wait.
ExitStatus fail(ExitStatus status, std::string const& cause) {
  if (ranks::is_first()) {
    print_message("error", cause);
  } else {
    std::this_thread::sleep_for(std::chrono::seconds(5));
    print_message(fmt::format("error on rank {}", ranks::index()), cause);
  }
  ranks::abandon(static_cast<int>(status));
  return status;
}

ExitStatus try_to_dispatch(std::vector<std::string> const& words) {
  try {
    return dispatch(words);
  } catch (InputError const& error) {
    return fail(ExitStatus::bad_input,
                error.key().empty() ? error.what() : error.key() + ": " + error.what());
  } catch (std::exception const& error) {
    return fail(ExitStatus::failure, cause_of(error));
  }
}

}  // namespace

ExitStatus run_command_line(std::vector<std::string> const& words) {
  ExitStatus const status = try_to_dispatch(words);
  ranks::leave();
  return status;
}

}  // namespace ekeland
