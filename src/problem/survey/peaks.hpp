#pragma once

// What a certificate must know of the data beyond Survey: every feature of small measure, however
// wide it is, and how far the data reach.

#include <optional>
#include <string>
#include <vector>

#include "ekeland/problem/survey.hpp"

namespace ekeland {

// A place where a datum departs from its background, at the time when it does so most.
struct Peak {
  static constexpr int inside = -1;

  Datum datum;
  int face = inside;
  std::vector<double> center{};
  // Half-widths at half height, infinite where it does not fall that far.
  std::vector<double> width{};
  double time = 0;
  double height = 0;
  // For each axis, the squares of the departure on equal cells of the line through the centre.
  // Empty where the peak is too narrow for the cells, or does not depend on the axis.
  std::vector<std::vector<double>> profiles{};
  // Of the departure, if it were the product of its lines.
  double root_mean_square = 0;
  // Of the region, taken along the axes on which it is one hump well within the region.
  double share = 1;
  // The departure is value - background wherever presence is not 0.
  Expression value{0.0};
  Expression background{0.0};
  Expression presence{1.0};
};

struct PeakSurvey {
  std::vector<Peak> peaks;
  // As in Survey.
  std::optional<std::string> unresolved;
};

// One peak for each subexpression that lives on a small share of its region.
PeakSurvey find_peaks(Problem const& problem);

// How far one formula reaches inside the domain or on a face, between two times.
struct Reach {
  // Holds every value.
  Interval enclosure;
  // The values that a search found well beyond the usual ones.
  std::vector<std::pair<double, Peak>> extremes;
};

// The sharers are the formulas that divide the work of one search among them.
Reach reach_of(Problem const& problem, Datum datum, Expression const& expression, int face,
               Interval times, int sharers);

}  // namespace ekeland
