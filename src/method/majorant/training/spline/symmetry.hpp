#pragma once

#include <optional>
#include <vector>

#include "ekeland/problem/problem.hpp"
#include "geometry/mesh/chart.hpp"

namespace ekeland::majorant {

// The coordinates on which the solution depends, if they are three at most. An axis drops out if
// nothing varies along it, and axes about which all is round become one radius. The data are only
// probed, also at the given points; a wrong guess costs accuracy, which the certificate sees.
std::optional<Chart> symmetric_chart(Problem const& problem,
                                     std::vector<std::vector<double>> const& landmarks = {});

// An axis along which neither the shape nor the data vary, so that only its two ends make the
// solution do so.
std::optional<int> extruded_axis(Problem const& problem, Chart const& chart);

// The radii at which a formula switches branch, for a chart with a radial coordinate.
std::vector<double> radial_breaks(Expression const& formula, Domain const& domain,
                                  Chart const& chart);

}  // namespace ekeland::majorant
