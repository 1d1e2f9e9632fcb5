#pragma once

#include "method/majorant/bound/problem_analysis.hpp"

namespace ekeland::majorant {

// Where no formula gives the smallest eigenvalue of a domain with holes or parts, its torsion
// function does: the steady temperature under a unit source. docs/bound.md derives it.

// Whether a steady problem has no bound without that, and may get one with it.
bool needs_torsion(ProblemAnalysis const& analysis);

// With the least coefficients of the analysis, so that the eigenvalues are in its units.
Problem torsion_problem(ProblemAnalysis const& analysis);

struct TorsionSolution {
  // The eigenvalue with which the bound was computed. It need not be true.
  double assumed_eigenvalue;
  double error_bound;
  double largest_value;
};

// What the product of the first two should be.
constexpr double torsion_tolerance = 0.0075;

// 0 if the solution is too poor to tell.
double eigenvalue_from(TorsionSolution const& torsion);

}  // namespace ekeland::majorant
