#include "ekeland/io/output_folder.hpp"

#include <fmt/core.h>

#include <chrono>
#include <system_error>

#include "ekeland/core/error.hpp"
#include "ekeland/io/archive_file.hpp"
#include "file.hpp"
#include "history.hpp"
#include "manifest.hpp"
#include "slice_samples.hpp"
#include "summary.hpp"
#include "vtk_files.hpp"

namespace ekeland {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

constexpr char const* summary_name = "summary.json";
constexpr char const* history_name = "history.csv";
constexpr char const* deck_name = "deck.yaml";
constexpr char const* solution_name = "solution.h5";

std::string series_name(Slice const& slice) { return slice.name + ".pvd"; }

std::string frame_name(Slice const& slice, std::size_t output) {
  return fmt::format("{}_{:04}.vti", slice.name, output);
}

std::vector<std::string> planned_files(Deck const& deck) {
  std::vector<std::string> names{summary_name, history_name, deck_name, solution_name};
  auto const outputs = output_times(deck.problem, deck.solver).size();
  for (auto const& slice : deck.slices) {
    names.push_back(series_name(slice));
    for (std::size_t i = 0; i < outputs; ++i) names.push_back(frame_name(slice, i));
  }
  return names;
}

bool is_folder(fs::path const& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

}  // namespace

void check_output_folder(fs::path const& folder, Deck const& deck, EarlierResults earlier) {
  if (folder.empty() || (is_taken(folder) && !is_folder(folder))) {
    throw InputError(
        fmt::format("\"{}\" is not a folder; name one with --output", folder.string()));
  }
  auto const ours = listed_files(folder);
  for (auto const& name : ours) {
    if (earlier == EarlierResults::keep && is_taken(folder / name)) {
      throw InputError(fmt::format(
          "{} holds the results of an earlier run; add --overwrite to replace them, or choose "
          "another folder with --output",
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

struct OutputFolder::State {
  State(fs::path const& folder, Deck const& deck)
      : problem(deck.problem),
        slices(deck.slices),
        frames(slices.size()),
        manifest(folder),
        history(manifest.claim(history_name), term_names(deck.solver.method)) {}

  double wall_seconds() const {
    return std::chrono::duration<double>(Clock::now() - start).count();
  }

  void write_summary() {
    summary.wall_seconds = wall_seconds();
    replace_file(manifest.claim(summary_name), summary_json(summary));
  }

  // The frame comes first, so that the series never lists a file that is not there.
  void write_slice(std::size_t index, double time, Solution const& solution) {
    auto const& slice = slices[index];
    auto const name = frame_name(slice, frames[index].size());
    write_vti(manifest.claim(name), slice, time, sample_slice(slice, problem, solution, time));
    frames[index].push_back({time, name});
    auto const path = manifest.claim(series_name(slice));
    write_pvd(path, frames[index]);
    if (frames[index].size() == 1) series.push_back(path);
  }

  Clock::time_point start = Clock::now();
  Problem problem;
  std::vector<Slice> slices;
  std::vector<std::vector<Frame>> frames;
  std::vector<fs::path> series;
  Manifest manifest;
  History history;
  Summary summary;
};

OutputFolder::OutputFolder(fs::path const& folder, Deck const& deck, Platform const& platform,
                           EarlierResults earlier) {
  check_output_folder(folder, deck, earlier);
  state_ = std::make_unique<State>(folder, deck);
  state_->summary.method = method_name(deck.solver.method);
  state_->summary.platform = platform;
  state_->summary.notes = deck.warnings;
  replace_file(state_->manifest.claim(deck_name), deck.resolved);
  state_->write_summary();
}

OutputFolder::~OutputFolder() = default;

void OutputFolder::on_iteration(IterationReport const& report) {
  state_->history.add(report, state_->wall_seconds());
}

// The solution comes first: it took the longest to make, and the slices can be had from it.
void OutputFolder::on_output(OutputReport const& report, Solution const& solution) {
  write_archive(state_->manifest.claim(solution_name), solution.archive());
  state_->summary.outputs.push_back(report);
  for (std::size_t i = 0; i < state_->slices.size(); ++i) {
    state_->write_slice(i, report.time, solution);
  }
  state_->write_summary();
}

void OutputFolder::on_note(std::string const& note) {
  state_->summary.notes.push_back(note);
  state_->write_summary();
}

void OutputFolder::finish(Status status, double scale) {
  state_->summary.status = status == Status::done ? "done" : "tolerance missed";
  state_->summary.scale = scale;
  state_->write_summary();
}

void OutputFolder::fail(std::string const& cause) {
  state_->summary.status = "failed";
  state_->summary.message = cause;
  state_->write_summary();
}

std::vector<fs::path> OutputFolder::time_series() const { return state_->series; }

StoredRun read_output_folder(fs::path const& folder) {
  if (!is_taken(folder / deck_name)) {
    throw InputError(fmt::format("{} is not an output folder: {}; name the folder that a run wrote",
                                 folder.string(),
                                 is_folder(folder) ? "it has no deck.yaml" : "no such folder"));
  }
  if (!is_taken(folder / solution_name)) {
    throw InputError(fmt::format(
        "{} has no {}; a run writes it at its first output time, and {} tells how far it got",
        folder.string(), solution_name, summary_name));
  }
  return {read_deck(folder / deck_name), read_archive(folder / solution_name)};
}

std::string method_name(Method method) {
  return method == Method::minimax ? "Minimax" : "Majorant";
}

}  // namespace ekeland
