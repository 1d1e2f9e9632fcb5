#include <numeric>

#include "bench/kernels.hpp"
#include "core/vendor_lapack.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "ekeland/optimize/levenberg_marquardt.hpp"
#include "method/majorant/bound/error_bound.hpp"
#include "method/majorant/time/schedule.hpp"
#include "method/majorant/training/slab_problem.hpp"
#include "method/majorant/training/smooth/objective.hpp"

namespace ekeland::bench {
namespace {

using majorant::Objective;
using majorant::SmoothSlab;
using Numbers = std::vector<double>;

constexpr int degree = 5;
constexpr int rows_per_parameter = 4;
// Large enough for the first attempt of a step to succeed.
constexpr double damping = 0.1;

Numbers random_numbers(std::size_t count, double scale) {
  Numbers numbers(count);
  for (std::size_t i = 0; i < count; ++i) numbers[i] = scale * RandomStream{1, 4}.symmetric(i);
  return numbers;
}

// Heat in the unit cube between cold walls, with unit conductivity.
Problem heat_problem(int dimension) {
  Scope scope;
  scope.dimension = dimension;
  Problem problem;
  problem.domain = Domain::box(Numbers(dimension, 0.0), Numbers(dimension, 1.0));
  problem.initial_condition = Expression::parse("prod(i, 4*x[i]*(1 - x[i]))", scope);
  problem.final_time = 0.1 / dimension;
  return problem;
}

SmoothSlab random_slab(majorant::SlabProblem const& slab_problem, int width) {
  auto ansatz = slab_problem.ansatz();
  ansatz.degree = degree;
  auto weights = empty_network(Architecture::mlp, Activation::sine, 2, slab_problem.inputs(),
                               slab_problem.analysis().dimension(), ansatz.modes());
  weights.layers[0].resize(width, weights.layers[0].columns);
  weights.layers[1].resize(width, width);
  weights.output.resize(ansatz.modes(), width);
  weights.set_parameters(random_numbers(weights.parameter_count(), 1 / std::sqrt(width)));
  return {slab_problem.context().problem, ansatz, weights};
}

double value_on_host(majorant::Ansatz const& ansatz, SmoothWeights const& weights, double time,
                     Numbers signal) {
  double factor = ansatz.amplitude;
  for (double& x : signal) {
    factor *= M_SQRT2 * std::sin(M_PI * x);
    x = 2 * x - 1;
  }
  auto const affine = [&](Affine const& map, int row) {
    return std::inner_product(signal.begin(), signal.end(), map.row(row),
                              map.row(row)[map.columns]);
  };
  for (auto const& layer : weights.layers) {
    Numbers next(layer.rows);
    for (int row = 0; row < layer.rows; ++row) next[row] = std::sin(affine(layer, row));
    signal = next;
  }
  double sum = 0;
  for (int k = 0; k <= degree; ++k) {
    sum += std::legendre(k, 2 * time / ansatz.end - 1) * affine(weights.output, k);
  }
  return factor * sum;
}

// The residual of the equation against finite differences on the host.
double deviation_of_residuals(SmoothSlab const& slab, Problem const& problem) {
  constexpr int count = 16;
  constexpr double step = 1e-4;
  int const d = problem.dimension();
  double const time = 0.3 * problem.final_time;
  auto const points = uniform_points(problem.domain, count, 0, {1, 5});
  Vector<double> const residuals("ekeland::bench::residuals", count);
  majorant::Sites sites;
  slab.evaluate(time, points, {{}, {}, residuals}, sites);
  auto const computed = to_host(residuals);
  auto const coordinates = points_to_host(points);
  auto const& weights = slab.weights();
  Deviation deviation;
  for (std::size_t p = 0; p < count; ++p) {
    auto const moved = [&](double later, int axis, double further) {
      Numbers x(coordinates.data() + p * d, coordinates.data() + (p + 1) * d);
      x[axis] += further;
      return value_on_host(slab.ansatz(), weights, time + later, x);
    };
    double expected = (moved(step * time, 0, 0) - moved(-step * time, 0, 0)) / (2 * step * time);
    for (int axis = 0; axis < d; ++axis) {
      expected -=
          (moved(0, axis, step) - 2 * moved(0, 0, 0) + moved(0, axis, -step)) / (step * step);
    }
    deviation.add(computed[p], expected);
  }
  return deviation.relative();
}

// The gradient against differences of the loss, and the factorised solve against the Jacobian.
double deviation_of_step(Objective& objective, Vector<double> const& parameters) {
  constexpr double step = 1e-6;
  auto const start = to_host(parameters);
  auto const direction = random_numbers(start.size(), 1);
  Vector<double> const rows("ekeland::bench::rows", objective.row_count());
  auto const loss_at = [&](double distance) {
    Numbers moved = start;
    for (std::size_t i = 0; i < moved.size(); ++i) moved[i] += distance * direction[i];
    objective.residuals(to_device<double>("ekeland::bench::parameters", moved), rows);
    auto const values = to_host(rows);
    return 0.5 * std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
  };
  double const slope = (loss_at(step) - loss_at(-step)) / (2 * step);

  objective.residuals(parameters, rows);
  Vector<double> const solution("ekeland::bench::solution", start.size());
  Vector<double> const image("ekeland::bench::image", start.size());
  NormalEquations equations(objective.row_count());
  equations.linearize(objective, parameters, rows, solution);
  auto const gradient = to_host(solution);
  if (!equations.prepare(damping)) return HUGE_VAL;
  equations.solve_in_place(solution);
  equations.apply(solution, image);
  auto const reproduced = to_host(image);
  Deviation of_solve;
  for (std::size_t i = 0; i < gradient.size(); ++i) of_solve.add(reproduced[i], gradient[i]);
  Deviation of_gradient;
  of_gradient.add(std::inner_product(gradient.begin(), gradient.end(), direction.begin(), 0.0),
                  slope);
  return worst_of({of_solve.relative(), of_gradient.relative()});
}

// One rank-k update with the whole Jacobian, and one factorisation.
class BlasAlone {
 public:
  BlasAlone(int size, int rows)
      : size_(size),
        rows_(rows),
        jacobian_(to_device<double>("ekeland::bench::jacobian",
                                    random_numbers(static_cast<std::size_t>(size) * rows, 1))),
        matrix_("ekeland::bench::matrix", static_cast<std::size_t>(size) * size) {}

  double seconds() {
    fill(matrix_, 0.0);
    auto const status = unset_vector<int>("ekeland::bench::status", 1);
    double const seconds = seconds_of([&] {
      vendor::rank_update(size_, rows_, jacobian_.data(), matrix_.data());
      vendor::cholesky(size_, matrix_.data(), status.data());
    });
    if (to_host(status)[0] != 0) throw RunError("LAPACK refused a sound matrix");
    return seconds;
  }

 private:
  int size_;
  int rows_;
  Vector<double> jacobian_;
  Vector<double> matrix_;
};

}  // namespace

Measurement gauss_newton(Case const& size) {
  Problem const problem = heat_problem(size.dimension);
  majorant::ProblemAnalysis const analysis(problem);
  majorant::DeviceProblem const on_device(problem);
  majorant::Schedule schedule(analysis);
  schedule.fit_to(HUGE_VAL, HUGE_VAL, {problem.final_time});
  auto const plan = schedule.rest_of_run(0);
  majorant::SlabProblem const slab_problem(
      majorant::ErrorBound(analysis).context_for({0, problem.final_time, {}, {}, 0}, on_device,
                                                 nullptr),
      plan, schedule.layers_of(plan), majorant::AdaptiveSampler(analysis), {1, 6});
  SmoothSlab const slab = random_slab(slab_problem, size.width);
  auto const parameters = slab.parameters();
  auto const start = to_host(parameters);
  int const count = parameters.extent_int(0);
  Objective objective(slab_problem.context());
  auto const draw = [&] {
    objective.draw(slab, slab_problem.sampler(), {1, 7}, rows_per_parameter * count);
  };
  draw();

  int const rows = objective.row_count();
  Measurement measurement{"gauss_newton", "double", size.dimension, size.width, rows, count};
  measurement.deviation =
      worst_of({deviation_of_residuals(slab, problem), deviation_of_step(objective, parameters)});
  measurement.allowed_deviation = 1e-5;
  measurement.flops = (rows + count / 3.0) * count * count;
  LevenbergMarquardt optimizer;
  BlasAlone blas(count, rows);
  double blas_seconds = HUGE_VAL;
  measurement = timed(measurement, size.seconds, [&] {
    blas_seconds = std::min(blas_seconds, blas.seconds());
    copy_to_device(parameters, start);
    return seconds_of([&] {
      double present = damping;
      draw();
      optimizer.step(objective, parameters, count, present);
    });
  });
  if (measurement.best_seconds) measurement.blas_seconds = blas_seconds;
  return measurement;
}

}  // namespace ekeland::bench
