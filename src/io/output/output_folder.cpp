#include "ekeland/io/output_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <iterator>
#include <optional>
#include <system_error>
#include <utility>

#include "checkpoint_file.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/io/archive_file.hpp"
#include "file.hpp"
#include "file_names.hpp"
#include "hdf5_file.hpp"
#include "history.hpp"
#include "manifest.hpp"
#include "probe_table.hpp"
#include "slice_series.hpp"
#include "summary.hpp"
#include "write_queue.hpp"

namespace ekeland {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

std::vector<std::string> planned_files(Deck const& deck) {
  std::vector<std::string> names{file_names::summary,    file_names::history,
                                 file_names::deck,       file_names::solution,
                                 file_names::checkpoint, file_names::previous_checkpoint};
  if (!deck.probes.empty()) names.emplace_back(file_names::probes);
  auto const outputs = output_times(deck.problem, deck.solver).size();
  for (auto const& slice : deck.slices) {
    for (auto const form : SliceSeries::forms_of(slice, deck.problem.domain)) {
      names.push_back(SliceSeries::series_name(slice, form, deck.problem.domain));
      for (std::size_t i = 0; i < outputs; ++i)
        names.push_back(SliceSeries::frame_name(slice, form, i));
    }
  }
  return names;
}

bool is_folder(fs::path const& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

void check_contents(fs::path const& folder, Deck const& deck, EarlierResults earlier) {
  auto const ours = listed_files(folder);
  for (auto const& name : ours) {
    if (earlier == EarlierResults::keep && is_taken(folder / name)) {
      throw InputError(fmt::format(
          "{} holds the results of an earlier run; add --overwrite to replace them, choose "
          "another folder with --output, or go on with `ekeland resume`",
          folder.string()));
    }
  }
  for (auto const& name : planned_files(deck)) {
    if (ours.count(name) == 0 && is_taken(folder / name)) {
      throw InputError(fmt::format(
          "{} is in the way, and ekeland has no record of writing it, so even --overwrite leaves "
          "it alone; move it, or choose another folder with --output",
          (folder / name).string()));
    }
  }
}

// A copy of a folder may have left its hidden list behind, and then nothing in it is known as ours.
void check_resumed_contents(fs::path const& folder) {
  if (listed_files(folder).count(file_names::deck) > 0) return;
  throw InputError(fmt::format("{} lacks its list of files; copy {} too, which is hidden",
                               folder.string(), file_names::manifest));
}

}  // namespace

void check_output_folder(fs::path const& folder, Deck const& deck, EarlierResults earlier) {
  if (folder.empty() || (is_taken(folder) && !is_folder(folder))) {
    throw InputError(
        fmt::format("\"{}\" is not a folder; name one with --output", folder.string()));
  }
  if (is_taken(folder / file_names::manifest)) FolderLock const is_free(folder);
  check_contents(folder, deck, earlier);
}

struct OutputFolder::State {
  State(fs::path path, Restart const& restart, Platform const& platform, bool is_continued)
      : folder(std::move(path)),
        lock(restart.lock),
        deck(restart.deck),
        earlier_seconds(restart.checkpoint.wall_seconds),
        manifest(folder, is_continued),
        history(manifest.claim(file_names::history), term_names(deck.solver.method),
                restart.checkpoint.history_bytes),
        probes(deck),
        times(output_times(deck.problem, deck.solver)) {
    for (auto const& slice : deck.slices) {
      for (auto const form : SliceSeries::forms_of(slice, deck.problem.domain))
        slices.emplace_back(slice, form, deck.problem, manifest, queue);
    }
    summary.method = method_name(deck.solver.method);
    summary.platform = platform;
    summary.notes = restart.checkpoint.notes;
    if (!lock->is_enforced()) {
      add_note("this file system has no locks, so nothing keeps a second run out of the folder");
    }
    replace_file(manifest.claim(file_names::deck), deck.resolved);
  }

  double wall_seconds() const {
    return earlier_seconds + std::chrono::duration<double>(Clock::now() - start).count();
  }

  // A resumed method repeats some of its notes.
  void add_note(std::string const& note) {
    auto& notes = summary.notes;
    if (std::find(notes.begin(), notes.end(), note) == notes.end()) notes.push_back(note);
  }

  void write_summary() {
    summary.wall_seconds = wall_seconds();
    queue.add_in_order(manifest.claim(file_names::summary), summary_json(summary));
  }

  // This one, and those to come that the solution has reached.
  std::vector<double> times_from(double time, Solution const& solution) const {
    std::vector<double> known{time};
    std::copy_if(times.begin(), times.end(), std::back_inserter(known),
                 [&](double later) { return later > time && later <= solution.reached_time(); });
    return known;
  }

  void write_solution(Solution const& solution) {
    if (is_deferring && written_until == solution.reached_time()) return;
    written_until = solution.reached_time();
    auto const path = manifest.claim(file_names::solution);
    queue.add_in_order(path, hdf5_image(path, solution.archive(), {}));
    if (deck.probes.empty()) return;
    probes.extend(solution);
    queue.add_in_order(manifest.claim(file_names::probes), probes.text());
  }

  Clock::time_point start = Clock::now();
  fs::path folder;
  std::shared_ptr<FolderLock> lock;
  Deck deck;
  double earlier_seconds;
  Manifest manifest;
  History history;
  ProbeTable probes;
  std::vector<double> times;
  std::vector<SliceSeries> slices;
  Summary summary;
  double next_checkpoint = 0;
  bool is_deferring = false;
  std::optional<double> written_until;
  // Last, since its threads use the others.
  WriteQueue queue;
};

OutputFolder::OutputFolder(fs::path const& folder, Deck const& deck, Platform const& platform,
                           EarlierResults earlier) {
  check_output_folder(folder, deck, earlier);
  Restart const fresh{std::make_shared<FolderLock>(folder), deck, {{}, {}, deck.warnings}, {}};
  // Another run may have come and gone since.
  check_contents(folder, deck, earlier);
  state_ = std::make_unique<State>(folder, fresh, platform, false);
  OutputFolder::on_checkpoint({});
  state_->write_summary();
}

OutputFolder::OutputFolder(fs::path const& folder, Restart const& restart,
                           Platform const& platform) {
  check_resumed_contents(folder);
  auto const& stored = restart.checkpoint.state;
  auto const outputs = stored_outputs(restart.deck.solver.method, stored);
  auto const solution = outputs.empty() ? nullptr : restore_solution(restart.deck.problem, stored);
  state_ = std::make_unique<State>(folder, restart, platform, true);
  // A damaged checkpoint must not take the place of the sound one.
  if (!restart.fallback.empty()) state_->manifest.remove(file_names::checkpoint);
  state_->next_checkpoint = state_->wall_seconds() + restart.deck.checkpoint_interval;
  state_->summary.outputs = outputs;
  state_->write_summary();
  state_->manifest.remove(file_names::probes);
  solution ? state_->write_solution(*solution) : state_->manifest.remove(file_names::solution);
  std::vector<double> times;
  times.reserve(outputs.size());
  for (auto const& output : outputs) times.push_back(output.time);
  for (auto& slice : state_->slices) slice.take_up(times, solution.get());
}

OutputFolder::~OutputFolder() = default;

void OutputFolder::write_in_background(int threads) {
  state_->is_deferring = true;
  state_->queue.start(threads);
}

void OutputFolder::on_iteration(IterationReport const& report) {
  state_->history.add(report, state_->wall_seconds());
}

// The solution comes first: it took the longest to make, and the slices can be had from it.
void OutputFolder::on_output(OutputReport const& report, Solution const& solution) {
  state_->write_solution(solution);
  state_->summary.outputs.push_back(report);
  for (auto& slice : state_->slices) slice.add(state_->times_from(report.time, solution), solution);
  state_->write_summary();
  state_->next_checkpoint = 0;
}

void OutputFolder::on_note(std::string const& note) {
  state_->add_note(note);
  state_->write_summary();
}

Request OutputFolder::poll() {
  state_->queue.throw_if_failed();
  return state_->wall_seconds() >= state_->next_checkpoint ? Request::checkpoint : Request::proceed;
}

void OutputFolder::on_checkpoint(Archive const& state) {
  write_checkpoint(state_->manifest.claim(file_names::checkpoint),
                   state_->manifest.claim(file_names::previous_checkpoint),
                   {state, state_->deck.resolved, state_->summary.notes, state_->wall_seconds(),
                    state_->history.sync()});
  state_->next_checkpoint = state_->wall_seconds() + state_->deck.checkpoint_interval;
}

void OutputFolder::finish(Status status, double scale) {
  state_->queue.finish();
  state_->summary.status = status_name(status);
  if (status != Status::stopped) state_->summary.scale = scale;
  state_->write_summary();
  state_->queue.finish();
}

void OutputFolder::fail(std::string const& cause) {
  state_->queue.wait();
  state_->summary.status = "failed";
  state_->summary.message = cause;
  state_->write_summary();
  state_->queue.finish();
}

std::vector<fs::path> OutputFolder::time_series() const {
  std::vector<fs::path> paths;
  for (SliceSeries const& series : state_->slices) {
    if (!series.is_empty() && series.is_to_look_at())
      paths.push_back(state_->folder / series.series_name());
  }
  return paths;
}

StoredRun read_output_folder(fs::path const& folder) {
  if (!is_taken(folder / file_names::deck)) {
    throw InputError(fmt::format("{} is not an output folder: {}; name the folder that a run wrote",
                                 folder.string(),
                                 is_folder(folder) ? "it has no deck.yaml" : "no such folder"));
  }
  if (!is_taken(folder / file_names::solution)) {
    throw InputError(fmt::format(
        "{} has no {}; a run writes it at its first output time, and {} tells how far it got",
        folder.string(), file_names::solution, file_names::summary));
  }
  try {
    return {read_deck(folder / file_names::deck), read_archive(folder / file_names::solution)};
  } catch (DamagedFile const& damage) {
    if (!is_taken(folder / file_names::checkpoint)) throw;
    throw InputError(fmt::format("{}; `ekeland resume {}` writes it anew from the checkpoint",
                                 damage.fault(), folder.string()));
  }
}

std::string method_name(Method method) {
  return method == Method::minimax ? "Minimax" : "Majorant";
}

}  // namespace ekeland
