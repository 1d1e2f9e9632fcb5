// A program written against release 0.1. It must keep compiling and passing as it stands.

#include <cmath>
#include <cstdio>
#include <exception>
#include <string>
#include <vector>

#include "ekeland/bench/bench.hpp"
#include "ekeland/core/archive.hpp"
#include "ekeland/core/dense.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/peak.hpp"
#include "ekeland/core/random.hpp"
#include "ekeland/core/ranks.hpp"
#include "ekeland/core/runtime.hpp"
#include "ekeland/core/spelling.hpp"
#include "ekeland/core/tiled.hpp"
#include "ekeland/core/views.hpp"
#include "ekeland/expression/code.hpp"
#include "ekeland/expression/device_expression.hpp"
#include "ekeland/expression/expression.hpp"
#include "ekeland/expression/interpreter.hpp"
#include "ekeland/expression/interval.hpp"
#include "ekeland/expression/jet.hpp"
#include "ekeland/expression/real.hpp"
#include "ekeland/geometry/clusters.hpp"
#include "ekeland/geometry/density.hpp"
#include "ekeland/geometry/device_domain.hpp"
#include "ekeland/geometry/domain.hpp"
#include "ekeland/geometry/sampler.hpp"
#include "ekeland/geometry/sobol.hpp"
#include "ekeland/geometry/tails.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "ekeland/io/archive_file.hpp"
#include "ekeland/io/deck.hpp"
#include "ekeland/io/folder_lock.hpp"
#include "ekeland/io/output_folder.hpp"
#include "ekeland/io/points.hpp"
#include "ekeland/io/restart.hpp"
#include "ekeland/io/text.hpp"
#include "ekeland/method/landscape.hpp"
#include "ekeland/method/observer.hpp"
#include "ekeland/method/options.hpp"
#include "ekeland/method/solution.hpp"
#include "ekeland/method/solve.hpp"
#include "ekeland/network/growth.hpp"
#include "ekeland/network/inputs.hpp"
#include "ekeland/network/leaky_mlp.hpp"
#include "ekeland/network/smooth_network.hpp"
#include "ekeland/network/smooth_weights.hpp"
#include "ekeland/optimize/adam.hpp"
#include "ekeland/optimize/least_squares.hpp"
#include "ekeland/optimize/levenberg_marquardt.hpp"
#include "ekeland/problem/curvature.hpp"
#include "ekeland/problem/energies.hpp"
#include "ekeland/problem/energy.hpp"
#include "ekeland/problem/problem.hpp"
#include "ekeland/problem/range.hpp"
#include "ekeland/problem/survey.hpp"

namespace {

using namespace ekeland;

void expect(bool holds, std::string const& what) {
  if (!holds) throw RunError("failed: " + what);
}

// Stops after the first iteration, and keeps the checkpoint.
struct Interrupter : Observer {
  void on_iteration(IterationReport const& report) override {
    has_iterated = term_value(report.terms, "jump").has_value();
  }
  Request poll() override { return has_iterated ? Request::stop : Request::proceed; }
  void on_checkpoint(Archive const& checkpoint) override { state = checkpoint; }

  bool has_iterated = false;
  Archive state;
};

void use_geometry() {
  Domain const ball = Domain::ball({0, 0, 0}, 2);
  expect(ball.shape() == Shape::ball && ball.face_count() == 1, "a ball has one face");
  expect(Domain().shape() == Shape::box && Domain().face_name(1) == "x1 Upper", "the default box");
  expect(std::abs(normal_quantile(0.975) - 1.959964) < 1e-6, "the normal quantile");

  Sampler sampler(ball);
  sampler.set_densities({AxisDensity({1.0, 3.0})}, {});
  Sample sample;
  sample.resize(3, 32 * Sampler::granule);
  sampler.draw(sample, {1, 2});
  double total = 0;
  for (double const weight : to_host(sample.weights)) total += weight;
  expect(std::abs(total - 1) < 0.02, "weights add up to 1");
  expect(ball.contains(points_to_host(uniform_points(ball, 8, 0, {1, 3})).data()), "points inside");
}

Problem rod() {
  Scope scope;
  scope.numbers["amplitude"] = 3;
  Problem problem;
  problem.domain = Domain::box({0}, {M_PI});
  problem.initial_condition = Expression::parse("amplitude*(sin(x/2) + sin(3*x/2))", scope);
  problem.boundary = {{BoundaryType::dirichlet, Expression(0.0)}, {BoundaryType::flux}};
  problem.energy = make_energy(Heat{});
  return problem;
}

void use_solver() {
  Problem const problem = rod();
  validate(problem);
  expect(survey(problem).spots.empty(), "smooth data have no spots");
  SolverOptions options;
  options.output_times = {0.5};
  options.majorant = {1e-4, 60, NetworkType::mlp, 1000};
  check_solvable(problem, options);

  Interrupter first;
  expect(solve(problem, options, first).status == Status::stopped, "a run stops on request");
  Observer silent;
  Result const result = resume(problem, options, first.state, silent);
  expect(result.status == Status::done && result.outputs.back().error_bound, "it resumes");
  auto const solution = restore_solution(problem, result.solution->archive());
  double const exact = 3 * (std::exp(-0.25) - std::exp(-2.25));
  expect(std::abs(solution->fields(1, {M_PI}).u.at(0) - exact) < 1e-2, "the stored solution");
  expect(term_names(Method::majorant) ==
             std::vector<std::string>{"jump", "residual", "gap", "boundary"},
         "the names of the terms");
}

void use_decks() {
  std::string const text =
      "Problem: {Dimension: 1, Domain: {Shape: Box, Lower: 0, Upper: 1}, "
      "Initial Condition: x, Final Time: 1}";
  Deck const deck = parse_deck(text, "rod.yaml", {"Solver/Tolerance=0.25"});
  expect(deck.solver.majorant.tolerance == 0.25, "an override");
  expect(parse_points("0.5\n", "points.csv", deck.problem.domain).coordinates.at(0) == 0.5,
         "points");
  bool is_refused = false;
  try {
    parse_deck(text, "rod.yaml", {"Problem/Final Time=-1"});
  } catch (InputError const&) {
    is_refused = true;
  }
  expect(is_refused, "bad input is an InputError");
}

}  // namespace

int main() try {
  Runtime const kokkos;
  use_geometry();
  use_solver();
  use_decks();
  return 0;
} catch (std::exception const& error) {
  std::puts(error.what());
  return 1;
}
