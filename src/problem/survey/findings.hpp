#pragma once

#include <optional>
#include <string>
#include <vector>

#include "field.hpp"
#include "outline.hpp"

namespace ekeland::surveying {

// A Break across any variable.
struct Plane {
  int variable;
  double position;
  double width;
  double value_jump = 0;
  double slope_jump = 0;
  // The jumps relative to the datum; 0 if they are rounding.
  double strength = 0;
  // Where they are strongest.
  Point point{};
};

// What one datum holds, gathered over its faces or entries.
struct Findings {
  // Does nothing if a known spot covers this one, and then returns false.
  bool add_spot(Region const& region, Outline const& spot);
  // Keeps the first cause.
  void give_up(std::string const& cause, Point const& point);
  bool is_in_a_spot(Point const& point) const;

  // How many spots the other data have left for this one.
  std::size_t room = 0;
  bool mentions_time = false;
  std::vector<Outline> spots{};
  std::vector<Plane> planes{};
  // Continues a sentence about the datum.
  std::optional<std::string> unresolved{};
};

constexpr std::size_t most_spots = 8;
// Of the extent; a smooth feature that is wider along every variable is no spot.
constexpr double narrow_width = 1.0 / 25;

// Peaks and pits of single parts.
void find_spots(Field const& field, Findings& findings);
// Planes, and the thin layers between them or between curved jumps. Call find_spots first.
void find_breaks(Field const& field, std::vector<Plane> const& of_tables, Findings& findings);
// Where an argument of a table, if it has one variable, passes a knot.
std::vector<Plane> table_planes(Field const& field, Expression const& expression);
// Sorts the planes and joins those that coincide.
void merge_planes(Region const& region, std::vector<Plane>& planes);
// True if the datum provably has no jump, kink or steep stretch along these variables.
bool is_regular_along(Field const& field, std::vector<int> const& variables);

}  // namespace ekeland::surveying
