#pragma once

#include <vector>

#include "ekeland/problem/problem.hpp"
#include "problem/survey/peaks.hpp"

namespace ekeland::majorant {

// Roughly the root mean square of a datum. With its peaks, even if it lives on a tiny share of the
// domain.
double size_of(Problem const& problem, std::vector<Peak> const& peaks, Datum datum);
// Of the solution, within some decades, from all data that drive it.
double size_of_data(Problem const& problem, std::vector<Peak> const& peaks);
// As in ansatz/unit.hpp.
double unit_for(Problem const& problem);

}  // namespace ekeland::majorant
