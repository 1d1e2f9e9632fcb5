#include "method/majorant/bound/torsion.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/composite/composite.hpp"

namespace ekeland::majorant {
namespace {

// The slowest mode is taken to have at least this mean, over its root mean square. One that has
// less lives in a nearly sealed pocket of less than the square of this share.
constexpr double least_mean_of_mode = 0.03;
// Above it, even the slowest mode of a ball comes near that.
constexpr int most_dimension = 20;
// For a maximum that the points have narrowly missed.
constexpr double search_margin = 1.1;

}  // namespace

bool needs_torsion(ProblemAnalysis const& analysis) {
  auto const loses_heat = [&](int face) { return analysis.least_transfers[face] > 0; };
  auto const& least = analysis.least_diffusivity;
  return analysis.problem.is_steady && composite_of(analysis.domain()) != nullptr &&
         analysis.dimension() <= most_dimension && analysis.energy->is_quadratic() &&
         analysis.eigenvalue == 0 && analysis.growth >= 0 &&
         *std::min_element(least.begin(), least.end()) > 0 &&
         (!analysis.dirichlet_faces.empty() ||
          std::any_of(analysis.flux_faces.begin(), analysis.flux_faces.end(), loses_heat));
}

Problem torsion_problem(ProblemAnalysis const& analysis) {
  Problem problem;
  problem.domain = analysis.domain();
  problem.is_steady = true;
  problem.source = Expression(1.0);
  problem.conductivity.clear();
  for (double const diffusivity : analysis.least_diffusivity)
    problem.conductivity.emplace_back(diffusivity);
  if (analysis.problem.conductivity.size() == 1)
    problem.conductivity.erase(problem.conductivity.begin() + 1, problem.conductivity.end());
  problem.boundary.clear();
  for (int face = 0; face < problem.domain.face_count(); ++face) {
    BoundaryType const type = analysis.problem.condition_on(face).type;
    bool const stays = type == BoundaryType::dirichlet || type == BoundaryType::periodic;
    problem.boundary.push_back({stays ? type : BoundaryType::robin, Expression(0.0),
                                stays ? 0 : analysis.least_transfers[face]});
  }
  return problem;
}

double eigenvalue_from(TorsionSolution const& torsion) {
  double const kept = 1 - torsion.assumed_eigenvalue * torsion.error_bound / least_mean_of_mode;
  double const largest = search_margin * torsion.largest_value + torsion.error_bound;
  return kept > 0 && largest > 0 ? std::min(torsion.assumed_eigenvalue, kept / largest) : 0;
}

}  // namespace ekeland::majorant
