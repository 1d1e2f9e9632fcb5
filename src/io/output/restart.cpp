#include "ekeland/io/restart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string_view>

#include "checkpoint_file.hpp"

#include "file_names.hpp"
#include "hdf5_file.hpp"
#include "io/deck/file.hpp"
#include "io/deck/node.hpp"
#include "manifest.hpp"

namespace ekeland {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;
using Values = std::map<std::string, std::string>;

// The starts of the keys that affect neither the problem nor the shape of the stored state.
constexpr std::array<std::string_view, 17> changeable{"Solver/Absolute Tolerance",
                                                      "Problem/Final Time",
                                                      "Solver/Tolerance",
                                                      "Solver/Time Budget",
                                                      "Solver/Iteration Limit",
                                                      "Solver/Time Steps",
                                                      "Solver/Outer Iterations",
                                                      "Solver/Termination",
                                                      "Solver/Stagnation/",
                                                      "Solver/Initial Fit/",
                                                      "Solver/Primal/Learning Rate",
                                                      "Solver/Primal/Schedule",
                                                      "Solver/Dual/Learning Rate",
                                                      "Solver/Dual/Schedule",
                                                      "Output/Times",
                                                      "Output/Probe",
                                                      "Output/Checkpoint Interval"};

void add_values(deck::Node const& node, std::string const& path, Values& values) {
  if (node.kind != deck::Node::Kind::sublist) {
    Words items;
    for (auto const& item : node.children) items.push_back(item.text);
    values[path] = items.empty() ? node.text : fmt::format("[{}]", fmt::join(items, ", "));
    return;
  }
  for (auto const& child : node.children) {
    add_values(child, path.empty() ? child.name : path + "/" + child.name, values);
  }
}

Values values_of(Deck const& deck) {
  Values values;
  add_values(deck::parse_yaml(deck.resolved), "", values);
  return values;
}

void check_changes(Deck const& before, Deck const& now) {
  if (now.problem.final_time < before.problem.final_time) {
    throw InputError("Problem/Final Time",
                     fmt::format("a resumed run cannot end earlier; give at least {}",
                                 before.problem.final_time));
  }
  auto old_values = values_of(before);
  auto new_values = values_of(now);
  for (auto const& entry : old_values) new_values.insert({entry.first, {}});
  for (auto const& entry : new_values) {
    auto const& key = entry.first;
    auto const starts_key = [&](std::string_view start) { return key.rfind(start, 0) == 0; };
    auto const& old = old_values[key];
    if (entry.second == old || std::any_of(changeable.begin(), changeable.end(), starts_key))
      continue;
    throw InputError(key, fmt::format("a resumed run cannot change this; {}, or start a new run",
                                      old.empty() ? "leave it out" : "leave it at " + old));
  }
}

// Further steps are as long as the last one.
std::string steps_until(double final_time, Deck const& deck) {
  constexpr double rounding = 1e-9;
  auto const& options = deck.solver.minimax;
  double const reached = deck.problem.final_time;
  auto ends = options.step_times;
  double const length =
      ends.size() > 1 ? reached - ends[ends.size() - 2] : reached / options.time_steps;
  double const count = final_time / length;
  if (ends.empty() && std::abs(count - std::round(count)) < rounding * count) {
    return fmt::format("{:.0f}", count);
  }
  for (int n = 1; options.step_times.empty() && n <= options.time_steps; ++n) {
    ends.push_back(reached * n / options.time_steps);
  }
  // The deck refuses a list that reaches the limit.
  for (int n = 1; ends.size() <= deck::max_nodes; ++n) {
    if (reached + n * length > final_time * (1 - rounding)) break;
    ends.push_back(reached + n * length);
  }
  return fmt::format("[{}, {}]", fmt::join(ends, ", "), final_time);
}

// A later override wins, so the user's own Time Steps do.
Deck continued_deck(std::string const& text, std::string const& name, Words overrides) {
  Deck deck = parse_deck(text, name);
  if (overrides.empty()) return deck;
  if (deck.solver.method == Method::minimax) {
    Words any_steps = overrides;
    any_steps.emplace_back("Solver/Time Steps=1");
    double const final_time = parse_deck(text, name, any_steps).problem.final_time;
    if (final_time > deck.problem.final_time) {
      overrides.insert(overrides.begin(), "Solver/Time Steps=" + steps_until(final_time, deck));
    }
  }
  return parse_deck(text, name, overrides);
}

// A run that was killed before its first checkpoint has done nothing, and starts anew.
void read_newest(fs::path const& folder, Restart& restart) {
  auto const newest = folder / file_names::checkpoint;
  auto const previous = folder / file_names::previous_checkpoint;
  if (!is_taken(newest) && !is_taken(previous)) {
    if (!is_taken(folder / file_names::solution)) return;
    throw InputError(
        fmt::format("{} has results but no {}; to repeat the run, give its {} to "
                    "`ekeland run`",
                    folder.string(), file_names::checkpoint, file_names::deck));
  }
  try {
    restart.checkpoint = read_checkpoint(newest);
  } catch (DamagedFile const& damage) {
    if (!is_taken(previous)) throw;
    restart.checkpoint = read_checkpoint(previous);
    restart.fallback =
        fmt::format("{}, so the run goes on from {}",
                    is_taken(newest) ? damage.fault() : newest.string() + " is missing",
                    file_names::previous_checkpoint);
  }
}

}  // namespace

Restart read_restart(fs::path const& folder, Words const& overrides) {
  auto const deck_path = folder / file_names::deck;
  if (!is_taken(deck_path) && !is_taken(folder / file_names::checkpoint)) {
    throw InputError(
        fmt::format("{} is not an output folder: it has no {}; name the folder that a "
                    "run wrote",
                    folder.string(), file_names::checkpoint));
  }
  Restart restart;
  restart.lock = std::make_shared<FolderLock>(folder);
  read_newest(folder, restart);
  auto const& stored = restart.checkpoint.deck;
  auto const text = is_taken(deck_path) ? read_bytes(deck_path, deck::max_deck_bytes) : stored;
  Deck const before = parse_deck(stored.empty() ? text : stored, file_names::checkpoint);
  restart.deck = continued_deck(text, deck_path.string(), overrides);
  check_changes(before, restart.deck);
  return restart;
}

}  // namespace ekeland
