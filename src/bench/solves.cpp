// Whole solves with their bounds, and without files. The host checks each by finite differences.

#include "bench/kernels.hpp"
#include "core/tensor/contraction_meter.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "ekeland/method/solve.hpp"

namespace ekeland::bench {
namespace {

// The clock must not end a solve, or a slow machine would do less work.
constexpr double unlimited_seconds = 1e9;

Expression formula(char const* text, int dimension) {
  Scope scope;
  scope.dimension = dimension;
  return Expression::parse(text, scope);
}

SolverOptions options_for(NetworkType network, double tolerance) {
  SolverOptions options;
  options.output_times = {1};
  options.majorant = {tolerance, unlimited_seconds, network};
  // A wrong kernel must not keep it going.
  options.majorant.iteration_limit = 200;
  return options;
}

// The larger of the misfit at time 0 and that of the equation in the middle of the run, each over
// the size of u.
double deviation_of(Problem const& problem, Solution const& solution) {
  constexpr int count = 200;
  constexpr double step = 1e-3;
  std::size_t const d = problem.dimension();
  // Their neighbours must lie in the domain too.
  auto points = points_to_host(uniform_points(problem.domain, count, 0, {1, 7}));
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i] += 4 * step * (problem.domain.center(static_cast<int>(i % d)) - points[i]);
  auto const moved = [&](std::size_t axis, double by) {
    auto others = points;
    for (std::size_t i = axis; i < others.size(); i += d) others[i] += by;
    return others;
  };

  double const time = 0.5 * problem.final_time;
  auto const u = solution.values(time, points);
  auto const later = solution.values(time + step, points);
  auto const earlier = solution.values(time - step, points);
  std::vector<double> residuals(count);
  for (int p = 0; p < count; ++p) residuals[p] = (later[p] - earlier[p]) / (2 * step);
  for (std::size_t axis = 0; axis < d; ++axis) {
    for (double const by : {-step, step}) {
      auto const neighbours = solution.values(time, moved(axis, by));
      auto const conductivities =
          problem.conductivity[0].tabulate(time, moved(axis, by / 2), problem.dimension());
      for (int p = 0; p < count; ++p)
        residuals[p] -= conductivities[p] * (neighbours[p] - u[p]) / (step * step);
    }
  }
  auto const start = solution.values(0, points);
  auto const initial = problem.initial_condition.tabulate(0, points, problem.dimension());
  Deviation at_start;
  Deviation of_equation;
  for (int p = 0; p < count; ++p) {
    at_start.add(start[p], initial[p]);
    of_equation.add(u[p] + problem.final_time * residuals[p], u[p]);
  }
  return worst_of({at_start.relative(), of_equation.relative()});
}

int largest_stored_rank(Solution const& solution) {
  std::string const suffix = "/ranks";
  double rank = 0;
  for (auto const& [name, numbers] : solution.archive()) {
    if (name.size() > suffix.size() && name.substr(name.size() - suffix.size()) == suffix)
      rank = std::max(rank, numbers.back());
  }
  return static_cast<int>(rank);
}

// A first solve is checked, and has its products timed, whose waits would slow the second.
Measurement whole_solve(char const* kernel, Problem const& problem, SolverOptions const& options) {
  // The bound limits the error, which is smoother than the residual.
  constexpr double residual_over_tolerance = 30;
  Measurement measurement{kernel, "double", problem.dimension()};
  measurement.allowed_deviation = residual_over_tolerance * options.majorant.tolerance;
  {
    tensor::ContractionMeter const meter;
    auto const result = solve(problem, options);
    measurement.rank = largest_stored_rank(*result.solution);
    if (measurement.rank > 0) measurement.contraction_rate = meter.operations() / meter.seconds();
    measurement.deviation =
        result.status == Status::done ? deviation_of(problem, *result.solution) : HUGE_VAL;
  }
  if (measurement.is_correct())
    measurement.best_seconds = measurement.median_seconds =
        seconds_of([&] { solve(problem, options); });
  return measurement;
}

}  // namespace

// A warm spot off the centre of a ball with a cold wall.
Measurement mlp_solve(Sizes sizes) {
  int const d = sizes == Sizes::quick ? 2 : 4;
  Problem problem;
  problem.domain = Domain::ball(std::vector(d, 0.0), 1);
  problem.conductivity = {Expression(0.02)};
  problem.initial_condition = formula("(1 - sum(i, x[i]^2))^3*(1 + x1)", d);
  return whole_solve("mlp_solve", problem,
                     options_for(NetworkType::mlp, sizes == Sizes::quick ? 3e-3 : 1e-3));
}

// A chain of angles whose conductivity is coupled too, which takes ranks of about a hundred.
Measurement tensor_solve(Sizes sizes) {
  int const d = sizes == Sizes::quick ? 2 : 6;
  Problem problem;
  problem.domain = Domain::box(std::vector(d, 0.0), std::vector(d, 2 * M_PI));
  problem.conductivity = {formula("0.05*(1 + 0.1*sum(i, 1, d - 1, cos(x[i] - x[i + 1])))", d)};
  problem.initial_condition = formula("exp(0.5*sum(i, 1, d - 1, cos(x[i] - x[i + 1])))", d);
  problem.boundary = {{BoundaryType::periodic}};
  return whole_solve("tensor_solve", problem,
                     options_for(NetworkType::tensor, sizes == Sizes::quick ? 1e-4 : 1e-5));
}

}  // namespace ekeland::bench
