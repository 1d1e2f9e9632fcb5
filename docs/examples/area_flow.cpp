// A new energy through the public headers: the area of the graph, psi(g) = sqrt(1 + g^2).

#include <cmath>
#include <cstdio>
#include <ekeland/method/solve.hpp>
#include <ekeland/problem/energies.hpp>

struct Area {
  static constexpr bool is_quadratic = false;
  static constexpr double flux_limit = 1;

  KOKKOS_FUNCTION static double value(double g) { return sqrt(1 + g * g); }
  KOKKOS_FUNCTION static double derivative(double g) { return g / value(g); }
  KOKKOS_FUNCTION static double second_derivative(double g) { return pow(value(g), -3.0); }
  KOKKOS_FUNCTION static double conjugate(double s) { return -sqrt((1 - s) * (1 + s)); }
  KOKKOS_FUNCTION static double conjugate_derivative(double s) { return -s / conjugate(s); }
  // With g = tan a and s = sin b the gap is (1 - cos(a - b)) / cos a, and a half-angle formula
  // avoids the cancellation.
  KOKKOS_FUNCTION static double gap(double g, double s) {
    double const half_sine = sin(0.5 * (atan(g) - asin(s)));
    return 2 * half_sine * half_sine * value(g);
  }
};

int main(int argc, char** argv) {
  Kokkos::ScopeGuard const kokkos(argc, argv);
  auto const formula = [](char const* text) { return ekeland::Expression::parse(text, {}); };

  // The source is made for the solution exp(-t) sin(pi x) on the unit interval.
  ekeland::Problem problem;
  problem.energy = ekeland::make_energy(Area{});
  problem.conductivity = {ekeland::Expression(0.1)};
  problem.initial_condition = formula("sin(pi*x)");
  problem.source = formula("exp(-t)*sin(pi*x)*(0.1*pi^2/(1 + (pi*exp(-t)*cos(pi*x))^2)^1.5 - 1)");
  problem.exact_solution = formula("exp(-t)*sin(pi*x)");

  ekeland::SolverOptions options;
  options.majorant.tolerance = 1e-3;
  auto const result = ekeland::solve(problem, options);
  bool holds = result.status == ekeland::Status::done;
  for (auto const& output : result.outputs) {
    double const error = std::sqrt(output.errors.value().mse);
    double const bound = output.error_bound.value_or(NAN);
    std::printf("t = %.1f  error %.2e  bound %.2e\n", output.time, error, bound);
    holds = holds && error <= bound;
  }
  return holds ? 0 : 1;
}
