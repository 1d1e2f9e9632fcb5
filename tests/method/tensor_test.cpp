#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "ekeland/geometry/uniform_points.hpp"
#include "method/majorant/ansatz/tensor_slab.hpp"
#include "method/problems.hpp"
#include "method/slab_bench.hpp"

namespace ekeland::majorant {
namespace {

using testing::formula;
using ::testing::HasSubstr;
using testing::heat_problem;
using ::testing::ThrowsMessage;

SolverOptions tensor_options(Problem const& problem, double tolerance, int iteration_limit = 1000) {
  SolverOptions options;
  options.output_times = {problem.final_time};
  options.majorant.tolerance = tolerance;
  options.majorant.iteration_limit = iteration_limit;
  options.majorant.time_budget = 1e5;
  return options;
}

Result solved_by_tensor(Problem const& problem, double tolerance) {
  testing::Recorder recorder;
  Result result = solve(problem, tensor_options(problem, tolerance), recorder);
  EXPECT_EQ(result.status, Status::done) << recorder.notes;
  EXPECT_THAT(recorder.notes, HasSubstr("Tensor network"));
  auto const& last = result.outputs.back();
  if (last.errors) {
    EXPECT_LE(std::sqrt(last.errors->mse), last.error_bound.value_or(0));
  }
  return result;
}

TEST(TensorNetwork, SolvesAQuenchedCube) {
  auto problem = heat_problem(
      3, "1", "0",
      "prod(i, sum(n, 1, 5, 4/((2*n - 1)*pi)*sin((2*n - 1)*pi*x[i])*exp(-((2*n - 1)*pi)^2*t)))");
  problem.final_time = 0.03;
  solved_by_tensor(problem, 1e-2);
}

// Four such squares, turned, add up to one whose sides are all hot.
TEST(TensorNetwork, SolvesASquareWithOneHotSide) {
  auto problem = heat_problem(2, "0");
  problem.boundary.assign(4, {});
  problem.boundary[2].value = Expression(1.0);
  problem.final_time = 2;
  EXPECT_NEAR(solved_by_tensor(problem, 1e-2).solution->values(2, {0.5, 0.5})[0], 0.25, 1e-4);
}

// In the end the wall carries 30 K over resistances of 1/8 + 0.1/0.5 + 0.2/0.04.
TEST(TensorNetwork, SolvesALayeredWallWithConvectionInSiUnits) {
  auto problem = heat_problem(2, "293");
  problem.domain = Domain::box({0, 0}, {0.3, 2});
  problem.conductivity = {formula("where(x < 0.1, 0.5, 0.04)", 2)};
  problem.capacity = 1e5;
  problem.boundary = {{BoundaryType::robin, Expression(293.0), 8},
                      {BoundaryType::dirichlet, Expression(263.0)},
                      {BoundaryType::periodic},
                      {BoundaryType::periodic}};
  problem.final_time = 1e6;
  EXPECT_NEAR(solved_by_tensor(problem, 1e-4).solution->values(1e6, {0.1, 1})[0],
              293 - 30 * 0.325 / 5.325, 1e-3);
}

TEST(TensorNetwork, SolvesAConductivityThatCouplesTheAxes) {
  auto problem = heat_problem(2, "1 + x*y", "-exp(-t)*(1 + x*y + x^2 + y^2)", "exp(-t)*(1 + x*y)");
  problem.conductivity = {formula("1 + x*y", 2)};
  problem.boundary = {{BoundaryType::dirichlet, *problem.exact_solution}};
  solved_by_tensor(problem, 1e-5);
}

TEST(TensorNetwork, SolvesACoupledConductivityOnATorus) {
  auto problem = heat_problem(2, "sin(2*pi*x)");
  problem.conductivity = {formula("exp(3*sin(2*pi*x)*cos(2*pi*y))", 2)};
  problem.boundary = {{BoundaryType::periodic}};
  problem.final_time = 0.01;
  solved_by_tensor(problem, 1e-2);
}

// Long after the start, all heat that the copper makes leaves through the cooled face.
TEST(TensorNetwork, SolvesACopperViaInABoard) {
  auto problem = heat_problem(2, "25", "where(y > 0.0012, 2e7, 0)");
  problem.domain = Domain::box({0, 0}, {0.005, 0.0016});
  problem.conductivity = {formula("where(y > 0.0012, 390, where(x < 0.001, 390, 0.3))", 2)};
  problem.capacity = 2e6;
  problem.boundary.assign(4, {BoundaryType::flux});
  problem.boundary[2] = {BoundaryType::robin, Expression(25.0), 2000};
  problem.final_time = 100;
  std::vector<double> face;
  for (int i = 0; i < 500; ++i) face.insert(face.end(), {(i + 0.5) * 1e-5, 0});
  auto const values = solve(problem, tensor_options(problem, 1e-2, 12)).solution->values(100, face);
  EXPECT_NEAR(std::accumulate(values.begin(), values.end(), 0.0) / 500, 25 + 2e7 * 0.0004 / 2000,
              0.01);
}

TEST(TensorNetwork, FollowsAFrontOfTheAllenCahnEquation) {
  auto problem = heat_problem(1, "0.5 - 0.5*tanh((x - 0.3)/(0.02*sqrt(2)))", "0",
                              "0.5 - 0.5*tanh((x - 0.3 - 0.01*t/sqrt(2))/(0.02*sqrt(2)))");
  problem.conductivity = {Expression(1e-4)};
  problem.potential = formula("u^4/4 - u^3/3", 1);
  problem.potential_curvature = -0.34;
  problem.boundary = {{BoundaryType::flux}};
  problem.final_time = 5;
  solved_by_tensor(problem, 1e-4);
}

Problem convective_plate() {
  auto problem = heat_problem(2, "0", "50*exp(-((x - 0.2 - 0.6*t)^2 + (y - 0.5)^2)/0.01)");
  problem.conductivity = {Expression(0.05)};
  problem.boundary = {{BoundaryType::dirichlet, Expression(1.0)},
                      {BoundaryType::robin, Expression(0.0), 1},
                      {BoundaryType::flux},
                      {BoundaryType::flux}};
  return problem;
}

std::vector<double> final_values(Result const& result) {
  std::vector<double> points;
  for (int i = 0; i < 400; ++i)
    points.insert(points.end(), {(i % 20 + 0.5) / 20, (std::floor(i / 20.0) + 0.5) / 20});
  return result.solution->values(1, points);
}

TEST(TensorNetwork, GivesNoClearlyWorseAnswerForATighterToleranceOrMoreIterations) {
  auto const problem = convective_plate();
  auto const reference = final_values(solved_by_tensor(problem, 1e-4));
  auto const error = [&](double tolerance, int iterations) {
    auto const values =
        final_values(solve(problem, tensor_options(problem, tolerance, iterations)));
    double square = 0;
    for (std::size_t p = 0; p < values.size(); ++p) square += std::pow(values[p] - reference[p], 2);
    return std::sqrt(square / static_cast<double>(values.size()));
  };
  double const loose = error(1e-1, 1);
  double const tight = error(1e-3, 1);
  EXPECT_LT(tight, 2 * loose);
  EXPECT_LT(error(1e-1, 8), 2 * loose);
  EXPECT_LT(error(1e-3, 8), 2 * tight);
  EXPECT_LT(tight, 1e-2);
}

TEST(TensorNetwork, IsRefusedWhereItCannotSolve) {
  auto problem = heat_problem(2, "1");
  auto options = tensor_options(problem, 1e-3);
  options.majorant.network = NetworkType::tensor;
  problem.exponent = 3;
  EXPECT_THAT([&] { check_solvable(problem, options); },
              ThrowsMessage<InputError>(HasSubstr("exponent 2")));
  problem.exponent = 2;
  problem.domain = Domain::ball({0, 0}, 1);
  EXPECT_THAT([&] { check_solvable(problem, options); },
              ThrowsMessage<InputError>(HasSubstr("needs a box")));
}

// The bound has no term for any of these, so the slab must not rely on training for them.
TEST(TensorSlab, TiesItsEndsAndRefusesKnotsThatAllowAKink) {
  auto problem = heat_problem(2, "0");
  problem.boundary = {{}, {}, {BoundaryType::periodic}, {BoundaryType::periodic}};
  SlabBench const bench(problem);
  SlabProblem slab_problem = bench.slab_problem(0, 1);
  Ansatz ansatz = slab_problem.ansatz();
  ansatz.face_widths.assign(4, 0);
  auto const slab_on = [&](tensor::Knots const& knots) {
    std::vector<double> rising(knots.size());
    for (int i = 0; i < knots.size(); ++i) rising[i] = 1 + i * i;
    tensor::Table const factor = tensor::column_of(rising);
    return TensorSlab(problem, bench.device, ansatz,
                      {{{knots, knots},
                        tensor::product_train(tensor::filled(1, 1, 1), {factor, factor}),
                        {0, 1}}});
  };
  double const h = 1e-7;
  auto const w = slab_problem.values(
      slab_on({3, {0, 0.3, 1}, {4, 2, 4}}), 0.5,
      points_to_device({0, 0.5, 1, 0.5, 0.5, 0, 0.5, 1, 0.5, h, 0.5, 1 - h}, 2));
  EXPECT_EQ(w[0], 0);
  EXPECT_EQ(w[1], 0);
  EXPECT_NEAR(w[2], w[3], 1e-13 * w[2]);
  EXPECT_NEAR(w[4] - w[2], w[3] - w[5], 1e-4 * std::abs(w[4] - w[2]));
  EXPECT_THROW(slab_on({3, {0, 0.3, 1}, {4, 3, 4}}), InputError);
}

// The layers conduct in series along the normal, so u is linear on either side of a slanted
// interface.
TEST(KinkedMlp, SolvesASlantedInterfaceAndIsStored) {
  std::string const exact =
      "y - x + where(x + 0.5*y < 0.7, 4, 1)*(x + 0.5*y - 0.7) + 0.4*(x + 0.5*y - 0.7)";
  auto problem = heat_problem(2, exact, "0", exact);
  problem.conductivity = {formula("where(x + 0.5*y < 0.7, 1, 4)", 2)};
  problem.boundary = {{BoundaryType::dirichlet, *problem.exact_solution}};
  problem.final_time = 0.1;
  auto const result = solve(problem, tensor_options(problem, 2e-2, 25));
  auto const& last = result.outputs.back();
  EXPECT_EQ(result.status, Status::done);
  EXPECT_LE(std::sqrt(last.errors->mse), last.error_bound.value_or(0));
  EXPECT_EQ(restore_solution(problem, result.solution->archive())->values(0.1, {0.8, 0.3}),
            result.solution->values(0.1, {0.8, 0.3}));
}

}  // namespace
}  // namespace ekeland::majorant
