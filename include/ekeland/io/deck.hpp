#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "ekeland/method/options.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland {

// A line, plane or box of the domain, parallel to the axes, on which the solution is written.
struct Slice {
  // Safe as part of a file name, and unique within the deck.
  std::string name;
  // One to three, counted from 0.
  std::vector<int> axes;
  // A point of the slice, with all d coordinates.
  std::vector<double> through;
  // Grid points along each of the axes.
  std::vector<int> resolution;
};

// A point at which the solution is written as a time series.
struct Probe {
  std::string name;
  std::vector<double> point;
};

struct Deck {
  // The stem of the file name.
  std::string name;
  Problem problem;
  SolverOptions solver;
  std::vector<Slice> slices;
  // YAML with every default filled in, which reads back to the same deck bit for bit.
  std::string resolved;
  // Keys that were given but have no effect, each with its file and line.
  std::vector<std::string> warnings;
  std::vector<Probe> probes{};
  int probe_intervals = 100;
  // Seconds of wall time.
  double checkpoint_interval = 60;
};

// Reads YAML or Teuchos XML. An override is "Solver/Tolerance=1e-4", with a value in YAML.
// Throws InputError with file, line, key, cause and remedy unless the deck can be solved.
Deck read_deck(std::filesystem::path const& path, std::vector<std::string> const& overrides = {});
Deck parse_deck(std::string_view bytes, std::string const& file_name,
                std::vector<std::string> const& overrides = {});

// Every key with its type, default and meaning, as Markdown.
std::string deck_reference();

}  // namespace ekeland
