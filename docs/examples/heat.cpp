// The heat equation on the unit square, solved to a tolerance.

#include <cstdio>
#include <ekeland/core/runtime.hpp>
#include <ekeland/method/solve.hpp>

int main() {
  ekeland::Runtime const kokkos;

  ekeland::Scope scope;
  scope.dimension = 2;
  ekeland::Problem problem;
  problem.domain = ekeland::Domain::box({0, 0}, {1, 1});
  problem.conductivity = {ekeland::Expression(0.05)};
  problem.initial_condition = ekeland::Expression::parse("sin(pi*x)*sin(pi*y)", scope);
  problem.final_time = 0.5;

  ekeland::SolverOptions options;
  options.majorant.tolerance = 1e-3;
  auto const result = ekeland::solve(problem, options);

  std::printf("u at the centre: %.6f\n", result.solution->values(0.5, {0.5, 0.5})[0]);
  if (auto const bound = result.outputs.back().error_bound) {
    std::printf("error bound: %.1e\n", *bound);
  }
  return result.status == ekeland::Status::done ? 0 : 1;
}
