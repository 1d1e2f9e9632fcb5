#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "ekeland/geometry/uniform_points.hpp"
#include "ekeland/problem/energies.hpp"
#include "method/majorant/accounts.hpp"
#include "method/majorant/bound/certifier.hpp"
#include "method/majorant/bound/climb.hpp"
#include "method/majorant/contender.hpp"
#include "method/problems.hpp"
#include "method/random_problems.hpp"
#include "method/slab_bench.hpp"

namespace ekeland::majorant {
namespace {

using testing::heat_problem;

Slab random_slab(Stage& stage) {
  Ansatz ansatz = stage.ansatz();
  ansatz.degree = 2;
  int const d = stage.model().dimension();
  auto weights = empty_network(Architecture::mlp, Activation::sine, 1, stage.inputs(), d,
                               3 * ansatz.fields(d));
  weights.layers[0].resize(3, weights.layers[0].columns);
  weights.output.resize(weights.output.rows, 3);
  std::vector<double> parameters(weights.parameter_count());
  for (std::size_t i = 0; i < parameters.size(); ++i)
    parameters[i] = RandomStream{3, 3}.symmetric(i);
  weights.set_parameters(parameters);
  return {stage.setting().problem, ansatz, weights};
}

void expect_jacobian_of_the_rows(Stage& stage, Slab const& slab) {
  Objective objective(stage.setting());
  objective.draw(slab, stage.focus().sampler(), {1, 2}, 64);
  auto const parameters = to_host(slab.network().parameters());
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
      slab.network().parameters(), static_cast<int>(parameters.size()),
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
  objective.pull_back(slab.network().parameters(), rows, product);
  auto const pulled = to_host(product);
  for (std::size_t i = 0; i < pulled.size(); ++i) form -= pulled[i] * RandomStream{}.symmetric(i);
  EXPECT_NEAR(form, 0, 1e-10 * size * size);
}

// The lift and the envelope must give the Dirichlet data wherever the bound has no term for them.
void expect_built_in_values(Stage& stage, Slab const& slab) {
  auto const& problem = stage.model().problem;
  if (!stage.model().has_built_in_dirichlet()) return;
  Sample sample;
  sample.resize(problem.dimension(), 64);
  stage.focus().sampler().draw(sample, {1, 4},
                               to_device<int>("test::faces", stage.model().dirichlet_faces));
  auto const values = stage.values(slab, stage.plan().end, sample.points);
  auto const points = points_to_host(sample.points);
  auto const faces = to_host(sample.faces);
  for (std::size_t p = 0; p < values.size(); ++p) {
    double const given = problem.condition_on(static_cast<int>(faces[p]))
                             .value(stage.plan().end, &points[p * problem.dimension()]);
    ASSERT_NEAR(values[p], given, 1e-9 * stage.ansatz().amplitude + 1e-14 * std::abs(given));
  }
}

TEST(MajorantTerms, HaveTheJacobianOfTheirRowsAndExactBuiltInValuesOnRandomProblems) {
  for (std::uint64_t number = 0; number < 40; ++number) {
    auto const drawn = testing::random_problem({5, number});
    SCOPED_TRACE(drawn.description);
    Bench bench(drawn.problem);
    double const end = 0.01 * drawn.problem.final_time;
    Stage stage = bench.stage(0, end, nullptr,
                              bench.ledger.norms_for(0, end, drawn.problem.final_time, true));
    Slab const slab = random_slab(stage);
    expect_jacobian_of_the_rows(stage, slab);
    expect_built_in_values(stage, slab);
  }
}

TEST(MajorantSlab, GivesTheSameValuesForSeveralTimesAtOnce) {
  for (std::uint64_t number = 0; number < 8; ++number) {
    auto const drawn = testing::random_problem({5, number});
    SCOPED_TRACE(drawn.description);
    Bench bench(drawn.problem);
    double const end = drawn.problem.final_time;
    Stage stage = bench.stage(0, end);
    Slab const slab = random_slab(stage);
    // More than fit into the work space.
    auto const points = stage.focus().draw(2304, {1, 5}).points;
    std::vector<double> const times{end, 0, 0.3 * end};
    Sites sites;
    auto const values = slab.values(times, points, sites);
    ASSERT_EQ(values.size(), times.size());
    for (std::size_t i = 0; i < times.size(); ++i) {
      EXPECT_EQ(to_host(values[i]), stage.values(slab, times[i], points)) << times[i];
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
  Bench bench(problem);
  bench.model.network_flux = true;
  Stage stage = bench.stage(0, 1);
  Ansatz ansatz = stage.ansatz();
  ansatz.degree = 1;
  ansatz.amplitude = M_SQRT1_2;
  ansatz.flux_scale = 1;
  auto weights = empty_network(Architecture::mlp, Activation::sine, 1, stage.inputs(), 1, 4);
  weights.layers[0].resize(1, 1);
  weights.output.resize(4, 1);
  weights.set_parameters({0, 0.9, 0, -0.2, 0.4, 0, 0, 0, -M_PI_2, 0});
  Confidence confidence;
  auto const found = Certifier(stage.setting(), 0, 1, confidence)
                         .certify({bench.device, ansatz, weights}, bench.focus.sampler(), {1, 1})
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
  Bench bench(problem);
  std::optional<Slab> previous;
  auto const middle = points_to_device({M_PI_2}, 1);
  double worst = 0;
  for (int n = 0; n < slabs; ++n) {
    Stage stage = bench.stage(1.0 * n / slabs, (n + 1.0) / slabs, previous ? &*previous : nullptr);
    Slab const slab = stage.lift_alone().with_degree(degree);
    Objective objective(stage.setting());
    objective.draw(slab, bench.focus.sampler(), {1, 1}, 16384);
    double damping = 1e-14;
    LevenbergMarquardt().step(objective, slab.network().parameters(),
                              slab.network().output_parameter_count(), damping, false);
    for (int i = 0; i <= 10; ++i) {
      double const time = (n + 0.1 * i) / slabs;
      worst = std::max(worst, std::abs(stage.values(slab, time, middle)[0] - std::exp(-time)));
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

TEST(MajorantStage, FocusesOnAProductOfThirtySines) {
  auto const problem = heat_problem(30, "prod(i, sin(2*pi*x[i]))");
  Bench bench(problem);
  Stage stage = bench.stage(0, 1);
  double const exact = std::pow(0.5, 30);
  for (std::uint64_t stream = 0; stream < 4; ++stream) {
    Sample const sample = bench.focus.draw(4096, {2, stream});
    EXPECT_NEAR(mean_square(stage.start_values(sample.points), to_host(sample.weights)), exact,
                0.2 * exact);
  }
}

TEST(MajorantModel, BoundsTheSmallestEigenvalueClosely) {
  auto problem = heat_problem(1, "1");
  problem.boundary = {{BoundaryType::flux}, {BoundaryType::robin, Expression(0.0), 2}};
  EXPECT_NEAR(Model(problem).eigenvalue, std::pow(1.076873986312, 2), 1e-9);
  problem.domain = Domain::ball({0, 0, 0}, 2);
  problem.boundary = {{}};
  EXPECT_LT(Model(problem).eigenvalue, M_PI * M_PI / 4);
  EXPECT_GT(Model(problem).eigenvalue, 0.95 * M_PI * M_PI / 4);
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

TEST(MajorantAccounts, RefuseASlabThatIsNotFiniteAtEitherEnd) {
  for (auto const* const value : {"sqrt(0.9 - t)", "sqrt(t - 0.1)"}) {
    auto const problem = heat_problem(1, "sin(pi*x)");
    Bench bench(problem);
    Stage stage = bench.stage(0, 1);
    auto spoilt = problem;
    spoilt.boundary.assign(2, {BoundaryType::dirichlet, testing::formula(value, 1)});
    DeviceProblem const device(spoilt);
    Slab const sound = random_slab(stage);
    Slab const slab(device, sound.ansatz(), sound.weights());

    Observer observer;
    Accounts accounts(bench.model, {0, 1}, {}, observer);
    Allowance const allowance(bench.model, accounts.ledger(), {stage.plan()}, {1});
    Gauge gauge(problem, bench.focus.draw_shared(64, {1, 6}));
    EXPECT_THAT([&] { accounts.accept(slab, {}, allowance, gauge, 1); },
                ::testing::ThrowsMessage<RunError>(::testing::HasSubstr("diverged")))
        << value;
    EXPECT_TRUE(accounts.solution().slabs().empty());
  }
}

TEST(MajorantAccounts, WithdrawTheBoundForTheGravestDoubtIfDoubtMatters) {
  auto const problem = heat_problem(1, "sin(pi*x)");
  Bench bench(problem);
  Stage stage = bench.stage(0, 1);
  auto const record_with = [&](double doubtful) {
    Certificate certificate{{1, 1, 0, 0, 0, 1}, {}, {}};
    certificate.doubts = {{{0, 1e-9}, "a trifle"}, {{0, doubtful}, "the reason"}};
    testing::Recorder recorder;
    Accounts accounts(bench.model, {1}, {}, recorder);
    Gauge gauge(problem, bench.focus.draw_shared(64, {1, 6}));
    accounts.accept(random_slab(stage), certificate,
                    {bench.model, accounts.ledger(), {stage.plan()}, {1}}, gauge, 1);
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

TEST(Contender, TrainsWithoutAMatrixAlmostAsWellAsWithOne) {
  auto const problem = heat_problem(3, "sin(pi*x)*sin(2*pi*y)*z*(1 - z)");
  auto const gain_with = [&](int dense_limit) {
    Bench bench(problem);
    Stage stage = bench.stage(0, 0.01);
    LevenbergMarquardt optimizer(dense_limit);
    Workshop workshop{stage, Objective(stage.setting()), optimizer};
    Contender contender(workshop, {Architecture::mlp, Activation::tanh, 2}, 3);
    contender.begin_equation();
    double const before = contender.loss();
    for (int iteration = 0; iteration < 6; ++iteration) contender.iterate();
    return before / contender.loss();
  };
  double const dense = gain_with(6000);
  EXPECT_GT(dense, 10);
  EXPECT_GT(gain_with(0), std::pow(dense, 0.6));
}

}  // namespace
}  // namespace ekeland::majorant
