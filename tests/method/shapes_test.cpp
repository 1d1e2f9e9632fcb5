#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "ekeland/geometry/uniform_points.hpp"
#include "geometry/composite/composite.hpp"
#include "method/majorant/ansatz/spline_slab.hpp"
#include "method/majorant/bound/error_bound.hpp"
#include "method/majorant/bound/torsion.hpp"
#include "method/majorant/training/spline/symmetry.hpp"
#include "method/problems.hpp"

namespace ekeland::majorant {
namespace {

using testing::formula;
using ::testing::HasSubstr;
using Coordinates = std::vector<double>;

BoundaryCondition const no_flux{BoundaryType::flux};
BoundaryCondition held_at(double value) { return {BoundaryType::dirichlet, Expression(value)}; }

Problem steady_on(Domain const& domain, std::vector<BoundaryCondition> boundary) {
  Problem problem;
  problem.domain = domain;
  problem.is_steady = true;
  problem.boundary = std::move(boundary);
  return problem;
}

Domain shell(int dimension, double inner) {
  Coordinates const center(dimension);
  return Domain::ball(center, 1).with({{"core", Domain::ball(center, inner)}}, {});
}

Domain drilled_plate(double radius = 0.2) {
  return Domain::box({0, 0}, {1, 1}).with({{"drill", Domain::ball({0.5, 0.5}, radius)}}, {});
}

double eigenvalue_of(Problem problem) {
  problem.is_steady = false;
  return ProblemAnalysis(problem).eigenvalue;
}

Result solved(Problem const& problem, double tolerance, testing::Recorder& recorder,
              NetworkType network = NetworkType::automatic, int iterations = 200) {
  SolverOptions options;
  options.majorant.tolerance = tolerance;
  options.majorant.time_budget = 1e5;
  options.majorant.iteration_limit = iterations;
  options.majorant.network = network;
  return solve(problem, options, recorder);
}

void expect_solved(Problem const& problem, double tolerance,
                   NetworkType network = NetworkType::automatic) {
  testing::Recorder recorder;
  auto const result = solved(problem, tolerance, recorder, network);
  EXPECT_EQ(result.status, Status::done) << recorder.notes;
  OutputReport const& last = result.outputs.back();
  EXPECT_LT(std::sqrt(last.errors.value_or(Errors{HUGE_VAL, 0, {}}).mse),
            last.error_bound.value_or(0));
}

TEST(ShapeConstants, EigenvaluesAreBelowAndNearTheKnownOnes) {
  auto const expect_near_below = [](double bound, double exact) {
    EXPECT_LE(bound, exact);
    EXPECT_GE(bound, 0.7 * exact);
  };
  // In three dimensions the modes of a shell are sin(k (r - a)) / r. An insulated outside has
  // tan(k (1 - a)) = k, and an insulated inside tan(k (1 - a)) = -k a.
  expect_near_below(eigenvalue_of(steady_on(shell(3, 0.5), {held_at(0)})), 4 * M_PI * M_PI);
  expect_near_below(eigenvalue_of(steady_on(shell(3, 0.5), {no_flux, held_at(0)})),
                    std::pow(2.33112, 2));
  expect_near_below(eigenvalue_of(steady_on(shell(3, 0.5), {held_at(0), no_flux})),
                    std::pow(4.05752, 2));
  Domain const cylinder = Domain::cylinder(2, {0, 0, 0}, 1, 0, 2);
  expect_near_below(eigenvalue_of(steady_on(cylinder, {held_at(0)})),
                    std::pow(2.404826, 2) + M_PI * M_PI / 4);
  // An insulated hole can lower the eigenvalue of the plate, so that of the box must not be used.
  EXPECT_NEAR(eigenvalue_of(steady_on(drilled_plate(), {held_at(0)})), 2 * M_PI * M_PI, 1e-9);
  EXPECT_EQ(eigenvalue_of(steady_on(drilled_plate(),
                                    {held_at(0), held_at(0), held_at(0), held_at(0), no_flux})),
            0);
  // So can a part.
  Domain const clamped =
      Domain::box({0, 0}, {1, 1}).with({}, {{"gap", "x1 Lower", formula("y < 0.9", 2)}});
  EXPECT_NEAR(
      eigenvalue_of(steady_on(clamped, {held_at(0), held_at(0), no_flux, no_flux, no_flux})),
      M_PI * M_PI / 4, 1e-9);
}

// For V = exp(-k (r - a)) around the core of a shell, a layer attains the inequality but for the
// directions that are lost.
TEST(ShapeConstants, TheTraceInequalityAlongChordsHoldsAndIsNotWide) {
  for (int const d : {2, 3, 6}) {
    for (double const inner : {0.3, 0.95}) {
      Problem problem = steady_on(shell(d, inner), {no_flux});
      problem.is_steady = false;
      ProblemAnalysis const analysis(problem);
      DeviceProblem const on_device(analysis.problem);
      auto const context = ErrorBound(analysis).context_for({0, 1, {}, {}, 0}, on_device, nullptr);
      Sample sample;
      sample.resize(d, 4096);
      Sampler(problem.domain)
          .draw(sample, {1, 0}, to_device<int>("ekeland::test::faces", std::vector{0, 1}));
      auto const weights = to_host(sample.weights);
      auto const of_trace = to_host(trace_weights(context, sample));
      auto const faces = to_host(sample.faces);
      double sharpest = 0;
      for (double const k : {0.0, 3.0, 30.0, 1000.0}) {
        double on_faces = 0;
        for (std::size_t p = 0; p < weights.size(); ++p) {
          on_faces += weights[p] * of_trace[p] *
                      problem.domain.face_area_over_volume(static_cast<int>(faces[p])) *
                      (faces[p] == 0 ? std::exp(-2 * k * (1 - inner)) : 1);
        }
        double mass = 0;
        for (int i = 0; i < 100000; ++i) {
          double const r = inner + (1 - inner) * (i + 0.5) / 100000;
          mass += std::exp(-2 * k * (r - inner)) * d * std::pow(r, d - 1) * (1 - inner) / 100000 /
                  (1 - std::pow(inner, d));
        }
        auto const [area, resistance] = analysis.trace.value_or(TraceConstants{0, 0});
        sharpest = std::max(sharpest, on_faces / (mass * (area + 2 * k * std::sqrt(resistance))));
      }
      EXPECT_LE(sharpest, 1) << d << " " << inner;
      EXPECT_GE(sharpest, 0.6) << d << " " << inner;
    }
  }
}

TEST(ShapeConstants, HardysWeightSeesTheDirichletFacesAlongTheAxes) {
  Problem problem = steady_on(drilled_plate(), {held_at(0), no_flux, no_flux, no_flux, no_flux});
  problem.is_steady = false;
  auto const discounts = [&] {
    ProblemAnalysis const analysis(problem);
    DeviceProblem const on_device(analysis.problem);
    auto const context =
        ErrorBound(analysis).context_for({0, 1, {0.01}, {}, 0}, on_device, nullptr);
    Sample sample;
    sample.resize(2, tile_points);
    sample.points = points_to_device(
        {0.8, 0.5, 0.8, 0.9, 0.5, 0.75, 0.1, 0.5, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1}, 2);
    fill(sample.weights, 1.0);
    fill(sample.phases, 0.5);
    auto const tree = std::make_shared<CellTree const>(
        problem.domain, Chart{{0, 1}, {0, 0}}, std::vector(2, MeshAxis{{0, 1}, {true, true}}));
    Ansatz ansatz;
    ansatz.face_widths.resize(5);
    SplineSlab const slab(on_device, ansatz, tree, HierarchicalBasis(*tree, 2, false), {});
    auto const term = interior_term(context, Purpose::certificate);
    term->place(slab, sample, 1);
    return to_host(term->discounts());
  };
  auto const weight = [](double closeness) {
    return ::testing::DoubleNear(1 / (1 + 0.01 * closeness), 1e-12);
  };
  // The first point is in the shadow of the hole.
  auto all = discounts();
  all.resize(4);
  EXPECT_THAT(all, ::testing::ElementsAre(weight(0), weight(1 / 0.64), weight(4), weight(100)));
  problem.boundary[4] = held_at(0);
  all = discounts();
  all.resize(4);
  EXPECT_THAT(all,
              ::testing::ElementsAre(weight(100), weight(1 / 0.64), weight(4 + 400), weight(100)));
}

TEST(ShapeConstants, APoorTorsionFunctionGivesNoEigenvalue) {
  EXPECT_NEAR(eigenvalue_from({100, 0, 0.1}), 1 / 0.11, 1e-12);
  EXPECT_EQ(eigenvalue_from({2, 0, 0.1}), 2);
  EXPECT_LT(eigenvalue_from({10, 1e-3, 0.1}), 0.7 / 0.11);
  EXPECT_EQ(eigenvalue_from({10, 1e-2, 0.1}), 0);
}

// With any coefficients, across edges between levels, interfaces and a periodic seam.
TEST(SplineNetwork, TheSolutionAndTheNormalFluxAreContinuous) {
  for (bool const has_flux : {false, true}) {
    Problem problem = steady_on(drilled_plate(0.05), {no_flux});
    DeviceProblem const on_device{Equation(problem)};
    MeshAxis const periodic{{0, 0.25, 0.375, 0.75, 1}, {true, false, true, false, true}, true};
    auto tree = std::make_shared<CellTree>(
        problem.domain, Chart{{0, 1}, {0, 0}},
        std::vector{periodic, MeshAxis{periodic.edges, periodic.is_interface}});
    for (int round = 0; round < 3; ++round) tree->refine_around(tree->cell_at({0.01, 0.3, 0}));
    HierarchicalBasis const basis(*tree, 3, has_flux);
    std::vector<double> coefficients(basis.unit_count());
    for (std::size_t i = 0; i < coefficients.size(); ++i)
      coefficients[i] = RandomStream{5, 0}.symmetric(i);
    Ansatz ansatz;
    ansatz.network_flux = has_flux;
    ansatz.face_widths.resize(5);
    SplineSlab const slab(on_device, ansatz, tree, basis, coefficients);
    for (int axis = 0; axis < 2; ++axis) {
      Coordinates points;
      for (int edge = axis; edge < 64; ++edge) {
        for (double const side : {edge == 0 ? 1 - 1e-11 : -1e-11, 1e-11}) {
          points.insert(points.end(), {0.013, 0.3013});
          points[points.size() - 2 + axis] = edge / 64.0 + side;
        }
      }
      Sites sites;
      sites.place(on_device, ansatz, slab.network(), points_to_device(points, 2), Order::gradient,
                  TimeRule::instant(0));
      sites.evaluate(slab.network());
      Tiled const& outputs = sites.view().outputs;
      auto host = to_host(Vector<double>(outputs.data, static_cast<std::size_t>(outputs.rows) *
                                                           round_up(sites.count(), tile_points)));
      Tiled const rows{host.data(), outputs.rows};
      double largest = 0;
      for (int p = 0; p < sites.count(); p += 2) {
        for (int const row : {0, has_flux ? 3 * (1 + axis) : 1 + axis})
          EXPECT_NEAR(rows(row, p), rows(row, p + 1), 1e-6) << axis << " " << p << " " << row;
        largest = std::max(largest, std::abs(rows(0, p)));
      }
      EXPECT_GT(largest, 0.1);
    }
  }
}

TEST(SplineNetwork, SymmetryLeavesTheCoordinatesThatMatter) {
  auto const coordinates = [](Problem const& problem) {
    return symmetric_chart(problem).value_or(Chart{}).coordinate_of;
  };
  Problem problem =
      steady_on(Domain::cylinder(1, Coordinates(5), 1, 0, 1), {held_at(0), no_flux, no_flux});
  EXPECT_EQ(coordinates(problem), (std::vector{0, -1, 0, 0, 0}));
  problem.source = formula("x2*(x1^2 + x4^2 + x5^2) + x3", 5);
  EXPECT_EQ(coordinates(problem), (std::vector{0, 1, 2, 0, 0}));
  problem.source = formula("x1 + x2 + x3 + x4 + x5", 5);
  EXPECT_THAT(coordinates(problem), ::testing::IsEmpty());
}

TEST(Shapes, AShellInSixDimensionsIsSolvedByBothNetworks) {
  Problem problem = steady_on(shell(6, 0.4), {held_at(0), held_at(1)});
  problem.exact_solution = formula("(sum(i, x[i]^2)^-2 - 1)/(0.4^-4 - 1)", 6);
  expect_solved(problem, 1e-4);
  expect_solved(problem, 3e-2, NetworkType::mlp);
}

TEST(Shapes, APipeOfTwoMaterialsHasItsResistancesInSeries) {
  Coordinates const center(3);
  Problem problem = steady_on(Domain::cylinder(2, center, 2, 0, 1)
                                  .with({{"bore", Domain::cylinder(2, center, 0.5, 0, 1)}}, {}),
                              {held_at(0), no_flux, no_flux, held_at(1.1)});
  problem.conductivity = {formula("where(x^2 + y^2 < 1, 10, 1)", 3)};
  problem.exact_solution = formula("1 - log(x^2 + y^2)/log(4)*where(x^2 + y^2 < 1, 0.1, 1)", 3);
  expect_solved(problem, 1e-4);
}

TEST(Shapes, AnInsulatedHoleTakesItsEigenvalueFromTheTorsionFunction) {
  auto const flow = formula("(x - 0.5)*(1 + 0.04/((x - 0.5)^2 + (y - 0.5)^2))", 2);
  Problem problem =
      steady_on(drilled_plate(), std::vector(4, BoundaryCondition{BoundaryType::dirichlet, flow}));
  problem.boundary.push_back(no_flux);
  problem.exact_solution = flow;
  expect_solved(problem, 1e-3);
}

TEST(Shapes, ASealedPieceGetsNoSteadyBound) {
  Domain const cut =
      Domain::box({0, 0}, {1, 1}).with({{"slot", Domain::box({0.9, 0}, {0.95, 1})}}, {});
  Problem problem = steady_on(cut, std::vector(cut.face_count(), no_flux));
  problem.boundary[0] = held_at(1);
  SolverOptions options;
  options.majorant.time_budget = 3;
  testing::Recorder recorder;
  EXPECT_FALSE(solve(problem, options, recorder).outputs.back().error_bound);
  EXPECT_THAT(recorder.notes, HasSubstr("sealed"));
}

// A contact of the width 2e-4 carries a good part of what the whole face would. A solver that
// missed it would return 0.
TEST(Shapes, ATinyPartOrHoleIsNotOverlooked) {
  Domain const square = Domain::box({0, 0}, {1, 1});
  for (Domain const& domain :
       {square.with({}, {{"wire", "x1 Lower", formula("abs(y - 0.3) < 1e-4", 2)}}),
        square.with({{"wire", Domain::ball({0.1, 0.3}, 1e-4)}}, {})}) {
    Problem const problem = steady_on(domain, {no_flux, held_at(0), no_flux, no_flux, held_at(1)});
    testing::Recorder recorder;
    auto const splines = solved(problem, 0.05, recorder);
    EXPECT_EQ(splines.status, Status::done) << recorder.notes;
    EXPECT_GT(splines.scale, 0.1);
    auto const early = solved(problem, 0.05, recorder, NetworkType::mlp, 3);
    EXPECT_GE(early.outputs.back().error_bound.value_or(HUGE_VAL),
              std::abs(early.scale - splines.scale));
  }
}

// All the heat leaves through the cooled face, which fixes the mean temperature there.
TEST(Shapes, AFluxThatJumpsAlongACurvedFaceKeepsItsHeat) {
  Domain const ring = shell(2, 0.5);
  BoundaryCondition const cooled{BoundaryType::robin, Expression(0.0), 1};
  auto const arc = formula("x > 0.49", 2);
  for (Problem const& problem :
       {steady_on(ring, {cooled, {BoundaryType::flux, arc}}),
        steady_on(Domain::ball({0, 0}, 1).with({{"core", Domain::ball({0, 0}, 0.5)}},
                                               {{"arc", "core", arc}}),
                  {cooled, no_flux, {BoundaryType::flux, Expression(1.0)}})}) {
    testing::Recorder recorder;
    auto const result = solved(problem, 3e-3, recorder, NetworkType::automatic, 12);
    EXPECT_EQ(result.status, Status::done) << recorder.notes;
    Coordinates points;
    for (int k = 0; k < 64; ++k)
      points.insert(points.end(), {std::cos(k * M_PI / 32), std::sin(k * M_PI / 32)});
    auto const values = result.solution->values(1, points);
    EXPECT_NEAR(2 * M_PI * std::reduce(values.begin(), values.end()) / 64, std::acos(0.98), 2e-4);
  }
}

TEST(Shapes, PartsOfTheSameTypeKeepTheTensorNetwork) {
  Problem problem = steady_on(
      Domain::box({0, 0}, {1, 1}).with({}, {{"heater", "x1 Lower", formula("y < 0.5", 2)}}),
      {no_flux, held_at(0), no_flux, no_flux, {BoundaryType::flux, Expression(2.0)}});
  testing::Recorder recorder;
  auto const result = solved(problem, 1e-2, recorder);
  EXPECT_THAT(recorder.notes, HasSubstr("Tensor network"));
  // On the middle line, the two halves of the face add up to a uniform flux of 1.
  EXPECT_NEAR(restore_solution(problem, result.solution->archive())->values(1, {0.25, 0.5})[0],
              0.75, 1e-3);
}

}  // namespace
}  // namespace ekeland::majorant
