#pragma once

#include <cstdint>
#include <vector>

#include "ekeland/expression/expression.hpp"
#include "ekeland/geometry/domain.hpp"

namespace ekeland {

// The minimum lies between proven and attained, which is the value at point.
struct Minimum {
  double proven;
  double attained;
  std::vector<double> point;
};

// In interpreted instructions rather than seconds, so that every machine gives the same answer.
constexpr std::int64_t search_work = 5'000'000;

// Searches the closed domain until the formula is proven positive, a value of at most 0 is found,
// or the work is spent.
Minimum search_sign(Expression const& expression, Domain const& domain, std::int64_t work);

// Where a formula in t, x and u is searched.
struct SearchRegion {
  static constexpr int inside = -1;

  Domain const& domain;
  Interval times;
  // Of u. Its ends may be infinite.
  Interval values{};
  int face = inside;
};

// The formula on the flat face, or else as it is.
Expression on_face(Expression const& expression, Domain const& domain, int face);
std::vector<Interval> bounding_box(Domain const& domain);

// Until the two values are within 2% or `enough` of each other, or the work is spent. A ball counts
// for its surface, and for a formula in t or u its bounding box counts for it.
Minimum least_value(Expression const& expression, SearchRegion const& region, double enough = 0);
// Its `proven` is then an upper bound.
Minimum greatest_value(Expression const& expression, SearchRegion const& region, double enough = 0);

}  // namespace ekeland
