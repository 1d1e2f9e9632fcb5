#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "ekeland/geometry/uniform_points.hpp"
#include "ekeland/problem/energies.hpp"
#include "method/majorant/ansatz/field.hpp"
#include "method/majorant/bound/certifier.hpp"
#include "method/majorant/bound/climb.hpp"
#include "method/majorant/time/run_record.hpp"
#include "method/majorant/training/smooth/trainer.hpp"
#include "method/problems.hpp"
#include "method/random_problems.hpp"
#include "method/slab_bench.hpp"

namespace ekeland::majorant {
namespace {

using testing::heat_problem;

SmoothSlab random_slab(SlabProblem& slab_problem) {
  Ansatz ansatz = slab_problem.ansatz();
  ansatz.degree = 2;
  int const d = slab_problem.analysis().dimension();
  auto weights = empty_network(Architecture::mlp, Activation::sine, 1, slab_problem.inputs(), d,
                               3 * ansatz.fields(d));
  weights.layers[0].resize(3, weights.layers[0].columns);
  weights.output.resize(weights.output.rows, 3);
  std::vector<double> parameters(weights.parameter_count());
  for (std::size_t i = 0; i < parameters.size(); ++i)
    parameters[i] = RandomStream{3, 3}.symmetric(i);
  weights.set_parameters(parameters);
  return {slab_problem.context().problem, ansatz, weights};
}

void expect_jacobian_of_the_rows(SlabProblem& slab_problem, SmoothSlab const& slab) {
  Objective objective(slab_problem.context());
  objective.draw(slab, slab_problem.sampler(), {1, 2}, 64);
  auto const parameters = to_host(slab.parameters());
  Vector<double> const rows("test::rows", objective.row_count());
  auto const rows_at = [&](double shift) {
    auto moved = parameters;
    for (std::size_t i = 0; i < moved.size(); ++i) moved[i] += shift * RandomStream{}.symmetric(i);
    objective.residuals(to_device<double>("test::parameters", moved), rows);
    return to_host(rows);
  };
  auto const here = rows_at(0);
  auto const above = rows_at(1e-6);
  auto const below = rows_at(-1e-6);
  double const size = std::sqrt(objective.first_loss().total());
  double form = 0;
  int seen = 0;
  objective.visit_jacobian(
      slab.parameters(), static_cast<int>(parameters.size()),
      [&](int first, Matrix<double> const& tile) {
        auto const entries = to_host(tile);
        for (std::size_t row = 0; row < tile.extent(1); ++row, ++seen) {
          double slope = 0;
          for (std::size_t i = 0; i < parameters.size(); ++i)
            slope += entries[i * tile.extent(1) + row] * RandomStream{}.symmetric(i);
          form += slope * here[first + row];
          ASSERT_NEAR(slope, (above[first + row] - below[first + row]) / 2e-6, 1e-6 * size)
              << first + row;
        }
      });
  EXPECT_EQ(seen, objective.row_count());

  Vector<double> const product("test::product", parameters.size());
  copy_to_device(rows, here);
  objective.pull_back(slab.parameters(), rows, product);
  auto const pulled = to_host(product);
  for (std::size_t i = 0; i < pulled.size(); ++i) form -= pulled[i] * RandomStream{}.symmetric(i);
  EXPECT_NEAR(form, 0, 1e-10 * size * size);
}

// The lift and the envelope must give the Dirichlet data wherever the bound has no term for them.
void expect_built_in_values(SlabProblem& slab_problem, Slab const& slab) {
  auto const& problem = slab_problem.analysis().problem;
  if (!slab_problem.analysis().has_built_in_dirichlet()) return;
  Sample sample;
  sample.resize(problem.dimension(), 64);
  slab_problem.sampler().draw(
      sample, {1, 4}, to_device<int>("test::faces", slab_problem.analysis().dirichlet_faces));
  auto const values = slab_problem.values(slab, slab_problem.plan().end, sample.points);
  auto const points = points_to_host(sample.points);
  auto const faces = to_host(sample.faces);
  for (std::size_t p = 0; p < values.size(); ++p) {
    double const given = problem.condition_on(static_cast<int>(faces[p]))
                             .value(slab_problem.plan().end, &points[p * problem.dimension()]);
    ASSERT_NEAR(values[p], given, 1e-9 * slab_problem.ansatz().amplitude + 1e-14 * std::abs(given));
  }
}

TEST(MajorantTerms, HaveTheJacobianOfTheirRowsAndExactBuiltInValuesOnRandomProblems) {
  for (std::uint64_t number = 0; number < 40; ++number) {
    auto const drawn = testing::random_problem({5, number});
    SCOPED_TRACE(drawn.description);
    SlabBench bench(drawn.problem);
    double const end = 0.01 * drawn.problem.final_time;
    SlabProblem slab_problem = bench.slab_problem(
        0, end, nullptr, bench.error_bound.norms_for(0, end, drawn.problem.final_time, true));
    auto const slab = random_slab(slab_problem);
    expect_jacobian_of_the_rows(slab_problem, slab);
    expect_built_in_values(slab_problem, slab);
  }
}

std::vector<double> flux_and_divergence(SiteView const& view) {
  Vector<double> const numbers("test::numbers", 5);
  Kokkos::parallel_for(
      "test::flux", Range(0, 1), KOKKOS_LAMBDA(int p) {
        Field const field(view, p, 0);
        numbers(0) = field.value();
        for (int axis = 0; axis < 3; ++axis) numbers(1 + axis) = field.flux(axis);
        numbers(4) = field.divergence();
      });
  return to_host(numbers);
}

Problem with_inclusion(int dimension) {
  auto problem = heat_problem(dimension, "x");
  problem.conductivity = {testing::formula("where(sum(i, (x[i] - 0.4)^2) < 0.1, 5, 1)", dimension)};
  problem.boundary.assign(2 * static_cast<std::size_t>(dimension),
                          {BoundaryType::robin, Expression(1.0), 2});
  return problem;
}

TEST(MajorantTerms, HaveTheJacobianOfTheirRowsAtACurvedInterface) {
  for (int const d : {2, 3}) {
    auto const problem = with_inclusion(d);
    SlabBench const bench(problem);
    ASSERT_EQ(bench.analysis.kink_heights.size(), 1U);
    SlabProblem slab_problem = bench.slab_problem(0, 0.1);
    expect_jacobian_of_the_rows(slab_problem, random_slab(slab_problem));
  }
}

// The bound integrates by parts, so the divergence must be that of the flux, with nothing on the
// interface.
TEST(MajorantSlab, HasAFluxThatJumpsAlongACurvedInterfaceAndNotAcrossIt) {
  auto const problem = with_inclusion(3);
  SlabBench const bench(problem);
  SlabProblem slab_problem = bench.slab_problem(0, 0.1);
  auto const slab = random_slab(slab_problem);
  // The value, the three components of the flux, and its divergence.
  auto const at = [&](std::vector<double> const& x) {
    Sites sites;
    sites.place(bench.device, slab.ansatz(), slab.network(), points_to_device(x, 3),
                Order::gradient, TimeRule::instant(0.03));
    sites.evaluate(slab.network());
    return flux_and_divergence(sites.view());
  };
  std::vector<double> const normal{2.0 / 7, 3.0 / 7, 6.0 / 7};
  auto const at_radius = [&](double r) {
    return at({0.4 + r * normal[0], 0.4 + r * normal[1], 0.4 + r * normal[2]});
  };
  auto const inner = at_radius(std::sqrt(0.1) - 1e-10);
  auto const outer = at_radius(std::sqrt(0.1) + 1e-10);
  double across = 0;
  double along = 0;
  double divergence = 0;
  std::vector<double> const point{0.8, 0.7, 0.2};
  for (int axis = 0; axis < 3; ++axis) {
    across += normal[axis] * (outer[1 + axis] - inner[1 + axis]);
    along = std::hypot(along, outer[1 + axis] - inner[1 + axis]);
    for (double const step : {-1e-5, 1e-5}) {
      auto moved = point;
      moved[axis] += step;
      divergence += at(moved)[1 + axis] / (2 * step);
    }
  }
  EXPECT_NEAR(outer[0], inner[0], 1e-7);
  EXPECT_LT(std::abs(across), 1e-6 * along);
  EXPECT_NEAR(at(point)[4], divergence, 1e-6 * std::abs(divergence));
}

TEST(MajorantSlab, GivesTheSameValuesForSeveralTimesAtOnce) {
  for (std::uint64_t number = 0; number < 8; ++number) {
    auto const drawn = testing::random_problem({5, number});
    SCOPED_TRACE(drawn.description);
    SlabBench bench(drawn.problem);
    double const end = drawn.problem.final_time;
    SlabProblem slab_problem = bench.slab_problem(0, end);
    auto const slab = random_slab(slab_problem);
    // More than fit into the work space.
    auto const points = slab_problem.points().draw(2304, {1, 5}).points;
    std::vector<double> const times{end, 0, 0.3 * end};
    Sites sites;
    auto const values = slab.values(times, points, sites);
    ASSERT_EQ(values.size(), times.size());
    for (std::size_t i = 0; i < times.size(); ++i) {
      EXPECT_EQ(to_host(values[i]), slab_problem.values(slab, times[i], points)) << times[i];
    }
  }
}

Problem decaying_sine() {
  auto problem = heat_problem(1, "sin(x)");
  problem.domain = Domain::box({0}, {M_PI});
  return problem;
}

// w = a(t) sin x with a = 1.1 - 0.4 t, and the flux -a'(t) cos x that leaves no residual. The gap
// is then the Brezis-Ekeland functional, and all three norms of sin x agree.
TEST(MajorantTerms, TheGapSatisfiesTheErrorIdentity) {
  auto const problem = decaying_sine();
  SlabBench bench(problem);
  bench.analysis.network_flux = true;
  SlabProblem slab_problem = bench.slab_problem(0, 1);
  Ansatz ansatz = slab_problem.ansatz();
  ansatz.degree = 1;
  ansatz.amplitude = M_SQRT1_2;
  ansatz.flux_scale = 1;
  auto weights = empty_network(Architecture::mlp, Activation::sine, 1, slab_problem.inputs(), 1, 4);
  weights.layers[0].resize(1, 1);
  weights.output.resize(4, 1);
  weights.set_parameters({0, 0.9, 0, -0.2, 0.4, 0, 0, 0, -M_PI_2, 0});
  Confidence confidence;
  auto const found =
      Certifier(slab_problem.context(), 0, 1, confidence)
          .certify(SmoothSlab(bench.device, ansatz, weights), slab_problem.sampler(), {1, 1})
          .estimates;

  auto const error = [](double t) { return 1.1 - 0.4 * t - std::exp(-t); };
  double left = error(1) * error(1);
  for (int i = 0; i < 1000; ++i) {
    double const t = (i + 0.5) / 1000;
    left += (error(t) * error(t) + std::pow(std::exp(-t) - 0.4, 2)) / 1000;
  }
  EXPECT_NEAR(found.residual, 0, 1e-25);
  EXPECT_NEAR(found.jump + 2 * found.gap, 0.5 * left, 2e-3 * left);
}

// The envelope alone is the exact shape, so the error is that of time alone.
double error_in_time(int degree, int slabs) {
  auto const problem = decaying_sine();
  SlabBench bench(problem);
  std::optional<Slab> previous;
  auto const middle = points_to_device({M_PI_2}, 1);
  double worst = 0;
  for (int n = 0; n < slabs; ++n) {
    SlabProblem slab_problem =
        bench.slab_problem(1.0 * n / slabs, (n + 1.0) / slabs, previous ? &*previous : nullptr);
    auto const untrained = slab_problem.lift_alone().with_degree(degree);
    Objective objective(slab_problem.context());
    objective.draw(untrained, slab_problem.sampler(), {1, 1}, 16384);
    double damping = 1e-14;
    auto const parameters = untrained.parameters();
    LevenbergMarquardt().step(objective, parameters, untrained.kernels().output_parameter_count(),
                              damping, false);
    Slab const slab = untrained.with_parameters(parameters);
    for (int i = 0; i <= 10; ++i) {
      double const time = (n + 0.1 * i) / slabs;
      worst =
          std::max(worst, std::abs(slab_problem.values(slab, time, middle)[0] - std::exp(-time)));
    }
    previous = slab;
  }
  return worst;
}

TEST(MajorantTerms, ConvergeInTimeWithTheOrderOfTheirPolynomials) {
  for (int const degree : {1, 2, 3}) {
    EXPECT_NEAR(std::log2(error_in_time(degree, 2) / error_in_time(degree, 4)), degree + 1, 0.35)
        << degree;
  }
}

TEST(SlabProblem, AdaptsItsPointsToAProductOfThirtySines) {
  auto const problem = heat_problem(30, "prod(i, sin(2*pi*x[i]))");
  SlabBench bench(problem);
  SlabProblem slab_problem = bench.slab_problem(0, 1);
  double const exact = std::pow(0.5, 30);
  for (std::uint64_t stream = 0; stream < 4; ++stream) {
    Sample const sample = slab_problem.points().draw(4096, {2, stream});
    EXPECT_NEAR(mean_square(slab_problem.start_values(sample.points), to_host(sample.weights)),
                exact, 0.2 * exact);
  }
}

TEST(ProblemAnalysis, BoundsTheSmallestEigenvalueClosely) {
  auto problem = heat_problem(1, "1");
  problem.boundary = {{BoundaryType::flux}, {BoundaryType::robin, Expression(0.0), 2}};
  EXPECT_NEAR(ProblemAnalysis(problem).eigenvalue, std::pow(1.076873986312, 2), 1e-9);
  problem.domain = Domain::ball({0, 0, 0}, 2);
  problem.boundary = {{}};
  EXPECT_LT(ProblemAnalysis(problem).eigenvalue, M_PI * M_PI / 4);
  EXPECT_GT(ProblemAnalysis(problem).eigenvalue, 0.95 * M_PI * M_PI / 4);
}

TEST(MajorantCertificate, AscentFindsAMaximumThatSamplesMissInHighDimension) {
  auto const cube = Domain::box(std::vector(100, -1.0), std::vector(100, 1.0));
  FacePoints start{std::vector(100, 0.1), {1}};
  start.points[0] = 1;
  double const highest = climb(cube, start, [](FacePoints const& at) {
    std::vector<double> sums(at.faces.size());
    for (std::size_t i = 0; i < at.points.size(); ++i) sums[i / 100] += at.points[i] * (1 + i % 2);
    return sums;
  });
  EXPECT_NEAR(highest, 150, 1e-9);
}

TEST(MajorantCertificate, LimitsWidenAsMoreAreGiven) {
  std::vector<double> estimates(16, 0.9);
  std::fill_n(estimates.begin(), 8, 1.1);
  Confidence confidence;
  // Student's t with 15 degrees of freedom exceeds 5.239 with probability 5e-5.
  double const first = confidence.upper_limit(estimates);
  EXPECT_NEAR(first, 1 + 5.239 * 0.1 / std::sqrt(15.0), 1e-4);
  EXPECT_GT(confidence.upper_limit(estimates), first);
}

TEST(RunRecord, RefusesASlabThatIsNotFiniteAtEitherEnd) {
  for (auto const* const value : {"sqrt(0.9 - t)", "sqrt(t - 0.1)"}) {
    auto const problem = heat_problem(1, "sin(pi*x)");
    SlabBench bench(problem);
    SlabProblem slab_problem = bench.slab_problem(0, 1);
    auto spoilt = problem;
    spoilt.boundary.assign(2, {BoundaryType::dirichlet, testing::formula(value, 1)});
    DeviceProblem const device(spoilt);
    auto const sound = random_slab(slab_problem);
    SmoothSlab const slab(device, sound.ansatz(), sound.weights());

    Observer observer;
    RunRecord record(std::make_unique<SlabSolution>(bench.analysis.problem, 1, 1), bench.analysis,
                     {0, 1}, {}, observer);
    SolutionMeter meter(problem, slab_problem.points().draw_shared(64, {1, 6}));
    EXPECT_THAT(
        [&] {
          record.accept({0, 1, {}, {}, 0}, slab, {}, meter);
        },
        ::testing::ThrowsMessage<RunError>(::testing::HasSubstr("diverged")))
        << value;
    EXPECT_TRUE(record.solution().slabs().empty());
  }
}

TEST(RunRecord, WithdrawsTheBoundForTheGravestDoubtIfDoubtMatters) {
  auto const problem = heat_problem(1, "sin(pi*x)");
  SlabBench bench(problem);
  SlabProblem slab_problem = bench.slab_problem(0, 1);
  auto const record_with = [&](double doubtful) {
    Certificate certificate{{1, 1, 0, 0, 0, 1}, {}, {}};
    certificate.doubts = {{{0, 1e-9}, "a trifle"}, {{0, doubtful}, "the reason"}};
    testing::Recorder recorder;
    RunRecord record(std::make_unique<SlabSolution>(bench.analysis.problem, 1, 1), bench.analysis,
                     {1}, {}, recorder);
    SolutionMeter meter(problem, slab_problem.points().draw_shared(64, {1, 6}));
    record.accept({0, 1, {}, {}, 0}, random_slab(slab_problem), certificate, meter);
    return recorder;
  };
  EXPECT_TRUE(record_with(1e-6).outputs.at(0).error_bound);
  for (double const doubtful : {1e-2, HUGE_VAL}) {
    EXPECT_FALSE(record_with(doubtful).outputs.at(0).error_bound);
    EXPECT_EQ(record_with(doubtful).notes, "no error bound: the reason\n");
  }
}

TEST(Energies, ThePLaplaceGapIsTheFenchelYoungGapWithoutCancellation) {
  for (double const p : {1.2, 1.8, 3.0, 6.0}) {
    PLaplace const psi{p};
    double const s = psi.derivative(2);
    for (double const g : {0.0, 1.0, 1.99, 2.02, 5.0}) {
      EXPECT_NEAR(psi.gap(g, s), psi.value(g) + psi.conjugate(s) - g * s,
                  1e-14 * (psi.value(g) + s * 2));
    }
    EXPECT_NEAR(psi.gap(2 + 1e-9, s) / (0.5 * psi.second_derivative(2) * 1e-18), 1, 1e-4);
    EXPECT_EQ(psi.gap(0, 0), 0);
    EXPECT_NEAR(psi.derivative(2), (psi.value(2 + 1e-6) - psi.value(2 - 1e-6)) / 2e-6, 1e-7 * s);
    EXPECT_NEAR(psi.conjugate_derivative(s), 2, 1e-12);
  }
}

TEST(Trainer, TrainsWithoutAMatrixAlmostAsWellAsWithOne) {
  auto const problem = heat_problem(3, "sin(pi*x)*sin(2*pi*y)*z*(1 - z)");
  auto const gain_with = [&](int dense_limit) {
    SlabBench bench(problem);
    SlabProblem slab_problem = bench.slab_problem(0, 0.01);
    LevenbergMarquardt optimizer(dense_limit);
    Workspace workspace{slab_problem, Objective(slab_problem.context()), optimizer};
    Trainer trainer(workspace, {Architecture::mlp, Activation::tanh, 2}, 3);
    trainer.begin_equation();
    double const before = trainer.loss();
    for (int iteration = 0; iteration < 6; ++iteration) trainer.iterate();
    return before / trainer.loss();
  };
  double const dense = gain_with(6000);
  EXPECT_GT(dense, 10);
  EXPECT_GT(gain_with(0), std::pow(dense, 0.6));
}

}  // namespace
}  // namespace ekeland::majorant
