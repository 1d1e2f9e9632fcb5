// Each term of the bound, and each integral that enters one, against a value from elsewhere: a
// solution that attains it, or its definition evaluated by brute force.

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "method/majorant/ansatz/tensor_slab.hpp"
#include "method/problems.hpp"
#include "method/slab_bench.hpp"

namespace ekeland::majorant {
namespace {

using testing::formula;
using testing::heat_problem;
using Function = std::function<double(double)>;

double integral(double from, double to, Function const& function) {
  constexpr int cells = 10000;
  double sum = 0;
  for (int cell = 0; cell < cells; ++cell)
    sum += function(from + (to - from) * (cell + 0.5) / cells);
  return sum * (to - from) / cells;
}

double largest_from(double least, Function const& function) {
  double largest = 0;
  for (int step = 0; step < 20000; ++step)
    largest = std::max(largest, function(least * std::pow(1.001, step)));
  return largest;
}

// Of a mode with eigenvalue a, between two ages.
double dissipated(double a, double early, double late) {
  return 0.5 * (std::exp(-2 * a * early) - std::exp(-2 * a * late));
}

// The heat that has entered a rod through an end held at 1, by the method of images. The other
// end, at distance 1, is held at 0 or insulated.
double entered(double fourier_number, bool is_insulated) {
  double const spread = 2 * std::sqrt(fourier_number);
  return integral(0, 1, [&](double x) {
    double sum = 0;
    for (int n = 0; n < 20; ++n) {
      double const image = std::erfc((2 * n + 2 - x) / spread);
      sum += (is_insulated && n % 2 == 1 ? -1 : 1) *
             (std::erfc((2 * n + x) / spread) + (is_insulated ? image : -image));
    }
    return sum;
  });
}

// Of length 2 and diffusivity 1/2, between cold ends.
Problem rod() {
  auto problem = heat_problem(1, "0");
  problem.domain = Domain::box({1}, {3});
  problem.conductivity = {Expression(1.5)};
  problem.capacity = 3;
  return problem;
}
constexpr double rod_eigenvalue = 0.5 * M_PI * M_PI / 4;

// With a growth rate of 2.
Problem with_potential(Problem problem) {
  problem.potential = formula("-3*u^2", problem.dimension());
  problem.potential_curvature = -6;
  return problem;
}

// For a slab from 0.1 to 0.3, in which one defect is 4. At time 0.5 its ages are 0.2 to 0.4.
void expect_term(Problem const& problem, Defect defect, double time, double factor,
                 Norms const& norms = {}) {
  ProblemAnalysis const analysis(problem);
  ErrorBound error_bound(analysis);
  SlabDefects entry{0.1, 0.3, norms, {}, 0};
  entry.defects.*defect = 4;
  error_bound.append(entry);
  EXPECT_NEAR(error_bound.bound(time), 2 * factor, 1e-4 * factor) << "at time " << time;
}

TEST(BoundTerms, AJumpDecaysLikeTheSlowestMode) {
  expect_term(rod(), &Defects::jump, 0.5, std::exp(-0.4 * rod_eigenvalue));
  expect_term(with_potential(rod()), &Defects::jump, 0.5, std::exp(0.4 * (2 - rod_eigenvalue)));
  double const energy =
      largest_from(rod_eigenvalue, [](double a) { return a * std::exp(-2 * a * 0.1); });
  expect_term(with_potential(rod()), &Defects::jump, 0.2,
              std::exp(0.2) * std::sqrt(std::exp(-0.2 * rod_eigenvalue) + 4 * 0.7 * energy),
              {0, 0.7, 0});
}

// The worst residual is the slowest mode, times the share of it that survives.
TEST(BoundTerms, AResidualAddsWhatTheWorstOfItsSizeWould) {
  auto const mass = [](double rate, double early, double late) {
    return integral(early, late, [&](double age) { return std::exp(2 * rate * age); });
  };
  expect_term(rod(), &Defects::residual, 0.5, std::sqrt(mass(-rod_eigenvalue, 0.2, 0.4)));
  expect_term(rod(), &Defects::residual, 0.2, std::sqrt(mass(-rod_eigenvalue, 0, 0.1)));
  double const energy =
      largest_from(rod_eigenvalue, [](double a) { return dissipated(a, 0.2, 0.4); });
  expect_term(with_potential(rod()), &Defects::residual, 0.5,
              std::sqrt(mass(2 - rod_eigenvalue, 0.2, 0.4) + 4 * 0.7 * std::exp(1.6) * energy),
              {0.7, 0, 0});
}

TEST(BoundTerms, AGapAddsWhatTheWorstModeDissipates) {
  // The error identity gives e^2 <= 2 G / 2 within the slab.
  expect_term(rod(), &Defects::gap, 0.3, 1);
  double const energy =
      largest_from(rod_eigenvalue, [](double a) { return dissipated(a, 0.2, 0.4); });
  expect_term(rod(), &Defects::gap, 0.5, std::sqrt(2 * energy));
  // A linear reaction only scales the adjoint solution.
  auto problem = with_potential(rod());
  expect_term(problem, &Defects::gap, 0.5, std::exp(2 * 0.4) * std::sqrt(2 * energy));
  // One whose rate varies by 0.1 feeds all modes, and Duhamel's formula sums their gradients.
  problem.potential = formula("-2.925*u^2 + 0.15*sin(u)", 1);
  double const steepest = largest_from(1e-3, [](double a) { return std::sqrt(a) * std::exp(-a); });
  double const fed = integral(
      0.2, 0.4, [&](double age) { return std::pow(0.1 * steepest * 2 * std::sqrt(age), 2); });
  expect_term(problem, &Defects::gap, 0.5,
              std::exp(2 * 0.4) * M_SQRT2 * (std::sqrt(energy) + std::sqrt(fed)));
  problem.potential = formula("u^4 - 3*u^2", 1);
  auto const square = [](double age) { return std::exp(2 * (2 - rod_eigenvalue) * age); };
  expect_term(problem, &Defects::gap, 0.5,
              std::sqrt(2 * (0.5 * square(0.2) + 2 * integral(0.2, 0.4, square))));
}

// Nothing decays between insulated faces, so M is the slab's length and D is 1/2.
TEST(BoundTerms, AFluxDefectIsChargedThroughTheTraceInequality) {
  auto problem = heat_problem(2, "0");
  problem.domain = Domain::box({0, 0}, {2, 5});
  problem.conductivity = {Expression(0.5), Expression(4.0)};
  problem.boundary = {{BoundaryType::flux}};
  auto const factor = [](double c0, double c1_squared, double discount) {
    return std::sqrt(c0 * 0.2 + 2 * std::sqrt(c1_squared * 0.2 * 0.5) + discount * 0.5);
  };
  expect_term(problem, &Defects::flux, 0.3, factor(2.0 / 2 + 2.0 / 5, 2 + 0.25, 0));
  problem.domain = Domain::ball({0, 0}, 4);
  expect_term(problem, &Defects::flux, 0.3, factor(2.0 / 4, 2, 3), {0, 0, 3});
}

TEST(BoundTerms, AMismatchAddsTheHeatThatItsFaceLetsIn) {
  auto problem = heat_problem(2, "0");
  problem.domain = Domain::box({0, 0}, {2, 1});
  problem.conductivity = {Expression(0.5)};
  problem.boundary.assign(4, {BoundaryType::flux});
  problem.boundary[0] = {BoundaryType::dirichlet, formula("y", 2)};
  expect_term(problem, &Defects::mismatch, 0.11, std::sqrt(entered(0.01 / 8, true)));
  expect_term(problem, &Defects::mismatch, 4.3,
              std::sqrt(entered(4.2 / 8, true) - entered(4.0 / 8, true)));
  problem.boundary[1] = problem.boundary[0];
  problem.capacity = 3;
  problem.conductivity = {Expression(1.5)};
  expect_term(with_potential(problem), &Defects::mismatch, 1.3,
              std::exp(2 * 1.2) * std::sqrt(entered(1.2 / 8, false) - entered(1.0 / 8, false)));
  // A large ball takes in what a half-space does, and a small one cannot pass the mismatch itself.
  problem.boundary.resize(1);
  problem.domain = Domain::ball({0, 0}, 50);
  expect_term(problem, &Defects::mismatch, 0.3, std::sqrt(2 * entered(0.1 / 2500, false)));
  problem.domain = Domain::ball({0, 0}, 0.01);
  expect_term(problem, &Defects::mismatch, 0.3, 1);
}

TEST(BoundTerms, AMismatchCountsInFullWhereTheConductivityVaries) {
  auto problem = heat_problem(2, "0");
  problem.capacity = 3;
  problem.conductivity = {formula("1 + x", 2)};
  problem.boundary = {{BoundaryType::dirichlet, formula("y", 2)}};
  expect_term(problem, &Defects::mismatch, 0.5, 1);
  expect_term(with_potential(problem), &Defects::mismatch, 0.5, std::exp(2 * 0.4));
}

// On the diagonal, where it is largest: of a line, and at the end of an insulated rod by its modes.
double kernel_of_line(double spread) { return 1 / std::sqrt(4 * M_PI * spread); }
double kernel_of_insulated_rod(double spread, double length) {
  double sum = 1;
  for (int n = 1; n < 2000; ++n) sum += 2 * std::exp(-spread * std::pow(n * M_PI / length, 2));
  return sum / length;
}

// A plate of 2 by 1 with diffusivity 1/2, cold at both ends of its first axis.
Problem plate() {
  auto problem = heat_problem(2, "0");
  problem.domain = Domain::box({0, 0}, {2, 1});
  problem.conductivity = {Expression(0.5)};
  problem.boundary.assign(4, {BoundaryType::flux});
  problem.boundary[0] = problem.boundary[1] = {BoundaryType::dirichlet, formula("y", 2)};
  return problem;
}

// For a slab that ends at 0.3, with a narrow norm of 1 and a square too large to compete.
double narrow_term(Problem const& problem, Defect defect, NarrowNorm narrow, double start,
                   double time) {
  ProblemAnalysis const analysis(problem);
  ErrorBound error_bound(analysis);
  SlabDefects entry{start, 0.3, {}, {}, 0};
  entry.defects.*defect = 1e20;
  entry.defects.narrow.*narrow = 1;
  error_bound.append(entry);
  return error_bound.bound(time);
}

// The worst defect of a given integral is a point source.
TEST(BoundTerms, ANarrowDefectAddsWhatAPointSourceLeaves) {
  double const age = 1e-3;
  double const left = std::sqrt(2 * kernel_of_line(age) * kernel_of_insulated_rod(age, 1));
  for (double const term :
       {narrow_term(plate(), &Defects::jump, &NarrowNorms::jump, 0.2999, 0.2999 + age),
        narrow_term(plate(), &Defects::residual, &NarrowNorms::residual, 0.1, 0.3 + age),
        narrow_term(plate(), &Defects::flux, &NarrowNorms::flux, 0.1, 0.3 + age)}) {
    EXPECT_GE(term, left);
    EXPECT_LE(term, 1.05 * left);
  }
  auto layered = plate();
  layered.conductivity = {formula("1 + x", 2)};
  EXPECT_GT(narrow_term(layered, &Defects::jump, &NarrowNorms::jump, 0.1, 0.31), 1e6);
}

// Nothing decays between insulated faces. Each axis adds the root of its diffusivity over its
// length.
TEST(BoundTerms, ALayeredDefectIsChargedThroughTheTraceOnItsPlane) {
  auto problem = heat_problem(2, "0");
  problem.domain = Domain::box({0, 0}, {2, 5});
  problem.conductivity = {formula("where(x < 1, 4, 7)", 2), Expression(25.0)};
  problem.boundary = {{BoundaryType::flux}};
  ProblemAnalysis const analysis(problem);
  auto const term = [&](Defect defect, NarrowNorm layered, double time) {
    ErrorBound error_bound(analysis);
    SlabDefects entry{0.1, 0.3, {0, 0, 0, 3}, {}, 0};
    entry.defects.*defect = 1e20;
    entry.defects.narrow.*layered = 4;
    error_bound.append(entry);
    return error_bound.bound(time);
  };
  double const rate = largest_from(1e-3, [](double a) { return a * std::exp(-2 * a * 0.4); });
  EXPECT_NEAR(term(&Defects::jump, &NarrowNorms::layered_jump, 0.5),
              2 * std::sqrt(1 + 3 * (2 + 2 * std::sqrt(2 * rate))), 1e-4);
  EXPECT_NEAR(term(&Defects::residual, &NarrowNorms::layered_residual, 0.3),
              2 * std::sqrt(0.2 + 3 * (2 * 0.2 + 2 * std::sqrt(2 * 0.2 * 0.5))), 1e-4);
}

// A line source on the face x = 0 enters as the derivative in time of erfc, and spreads along y.
TEST(BoundTerms, ANarrowMismatchAddsWhatALineOnItsFaceLetsIn) {
  double const expected = integral(1e-3, 3e-3, [](double age) {
    // The square of d/dt erfc(x / sqrt(2 t)), integrated over x.
    double const across = 1 / (4 * std::sqrt(4 * M_PI * std::pow(age, 3)));
    return std::sqrt(across * kernel_of_insulated_rod(age, 1));
  });
  double const term =
      narrow_term(plate(), &Defects::mismatch, &NarrowNorms::mismatch, 0.298, 0.301);
  EXPECT_GE(term, expected);
  EXPECT_LE(term, 1.2 * expected);
}

// From d/dt E^2 / 2 = dG/dt + |r| E, with one of the two at a time.
TEST(BoundTerms, WithAnyConvexEnergyNothingDecays) {
  auto problem = rod();
  problem.exponent = 3;
  expect_term(problem, &Defects::jump, 0.5, 1);
  expect_term(problem, &Defects::gap, 0.5, std::sqrt(2.0));
  expect_term(problem, &Defects::residual, 0.5, std::sqrt(0.2));
  expect_term(with_potential(problem), &Defects::jump, 0.5, std::exp(2 * 0.4));
}

TEST(BoundTerms, SlabsAddUpAndTimeZeroHasTheJumpAndRoundingAlone) {
  auto const problem = rod();
  ProblemAnalysis const analysis(problem);
  ErrorBound error_bound(analysis);
  error_bound.append({0, 1, {}, {4, 0, 0, 0, 0, 9}, 0});
  error_bound.append({1, 2, {}, {1, 0, 0, 0, 0, 1}, 0});
  EXPECT_EQ(error_bound.bound(0), 3);
  EXPECT_NEAR(error_bound.bound(2), 2 * std::exp(-2 * rod_eigenvalue) + std::exp(-rod_eigenvalue),
              1e-12);
  ErrorBound exact(analysis);
  exact.append({0, 1, {}, {}, 1024});
  EXPECT_EQ(exact.bound(1), 64 * (std::nextafter(1024.0, 2048.0) - 1024));
}

TEST(BoundTerms, TheEigenvalueOfARobinBallLiesJustBelowTheTrueOne) {
  auto problem = heat_problem(3, "0");
  problem.domain = Domain::ball({0, 0, 0}, 2);
  problem.boundary = {{BoundaryType::robin, Expression(0.0), 0.5}};
  // With a Biot number of 1, the slowest mode is sin(k r) / r with k R = pi / 2.
  EXPECT_LT(ProblemAnalysis(problem).eigenvalue, M_PI * M_PI / 16);
  EXPECT_GT(ProblemAnalysis(problem).eigenvalue, 0.8 * M_PI * M_PI / 16);
}

// Of w = 0 on a slab of length 2.
Certificate certificate_of_zero(Problem problem, Norms const& norms = {}) {
  problem.final_time = 2;
  SlabBench bench(problem);
  SlabProblem const slab_problem = bench.slab_problem(0, 2, nullptr, norms);
  return bench.certify(slab_problem, SlabBench::constant(slab_problem, 0));
}

void expect_integral(Certificate const& certificate, Defect defect, double exact) {
  EXPECT_NEAR(certificate.estimates.*defect, exact, 0.01 * exact);
  EXPECT_GE(certificate.upper_limits.*defect, exact * (1 - 1e-6));
  EXPECT_LE(certificate.upper_limits.*defect, 1.1 * exact);
  EXPECT_TRUE(certificate.doubts.empty());
}

TEST(BoundIntegrals, OfTheJumpAndTheResidualWithHardysWeight) {
  auto problem = rod();
  problem.initial_condition = formula("x", 1);
  problem.source = formula("6*t*x", 1);
  auto const weighted = [](double discount) {
    return 0.5 * integral(1, 3, [&](double x) {
             double const time_to_face = std::pow(1 - std::abs(x - 2), 2) / 0.5;
             return x * x * time_to_face / (time_to_face + discount);
           });
  };
  auto const found = certificate_of_zero(problem, {0.3, 0.7, 0});
  expect_integral(found, &Defects::plain_jump, 13.0 / 3);
  expect_integral(found, &Defects::jump, weighted(0.7));
  expect_integral(found, &Defects::residual, 4 * 8.0 / 3 * weighted(0.3));

  problem.domain = Domain::ball({2}, 1);
  expect_integral(certificate_of_zero(problem, {0.3, 0, 0}), &Defects::residual,
                  4 * 8.0 / 3 * weighted(0.3));
}

TEST(BoundIntegrals, OfAbsoluteValues) {
  auto problem = plate();
  problem.capacity = 2;
  problem.initial_condition = formula("x - 1", 2);
  problem.source = formula("6*t*(y - 0.5)", 2);
  problem.boundary[3].value = formula("10*(x - 1)", 2);
  auto const found = certificate_of_zero(problem);
  for (auto const& [narrow, exact] :
       {std::pair(&NarrowNorms::jump, 0.5), std::pair(&NarrowNorms::residual, 1.5),
        std::pair(&NarrowNorms::flux, 5.0)}) {
    EXPECT_GE(found.upper_limits.narrow.*narrow, exact * (1 - 1e-6));
    EXPECT_LE(found.upper_limits.narrow.*narrow, 1.1 * exact);
  }
}

// The Tensor network 0, with the given cells along the first axis of the plate.
TensorSlab zero_train(SlabBench const& bench, SlabProblem const& slab_problem, double middle_edge) {
  Ansatz ansatz = slab_problem.ansatz();
  ansatz.offset = 0;
  tensor::Table const ones = tensor::filled(5, 1, 1);
  return {bench.analysis.problem,
          bench.device,
          ansatz,
          {{{{3, {0, middle_edge, 2}, {4, 1, 4}}, {3, {0, 0.5, 1}, {4, 1, 4}}},
            tensor::product_train(tensor::filled(1, 1, 0), {ones, ones}),
            {0, 1}}}};
}

TEST(BoundIntegrals, OfTheJumpAndTheResidualOverTheDensityOfTheCells) {
  auto problem = plate();
  problem.initial_condition = Expression(3.0);
  problem.source = Expression(5.0);
  SlabBench bench(problem);
  bench.analysis.count_mismatch();
  SlabProblem const slab_problem = bench.slab_problem(0, 0.01, nullptr, {0.3, 0.7, 0, 2});
  auto const found = bench.certify(slab_problem, zero_train(bench, slab_problem, 0.2)).upper_limits;
  // Nine tenths of the density go to the cells by the inverses of their widths.
  auto const weighted = [](double discount) {
    return 0.5 * integral(0, 2, [&](double x) {
             double const density = 0.9 * (x < 0.2 ? 0.9 / 0.2 : 0.1 / 1.8) + 0.1 / 2;
             double const time_to_face = std::pow(1 - std::abs(x - 1), 2) / 0.5;
             return 1 / (1 + discount / time_to_face + 2 * std::sqrt(0.5) * (density + 1));
           });
  };
  for (auto const& [limit, exact] :
       {std::pair(found.narrow.layered_jump, 9 * weighted(0.7)),
        std::pair(found.narrow.layered_residual, 0.25 * weighted(0.3))}) {
    EXPECT_GE(limit, exact * (1 - 1e-6));
    EXPECT_LE(limit, 1.1 * exact);
  }
}

// On equal cells the density along each face is 1 over its length, which is 1.
TEST(BoundIntegrals, OfTheMismatchOverTheDensityOfTheCells) {
  auto problem = plate();
  problem.boundary[1].value = Expression(3.0);
  SlabBench bench(problem);
  bench.analysis.count_mismatch();
  SlabProblem const slab_problem = bench.slab_problem(0, 1);
  auto const zero = zero_train(bench, slab_problem, 1);
  double const exact = (std::sqrt(1.0 / 3 / 2) + std::sqrt(9.0 / 2)) / std::cos(M_PI / 7);
  double const limit = bench.certify(slab_problem, zero).upper_limits.narrow.mismatch;
  EXPECT_GE(limit, exact * (1 - 1e-6));
  EXPECT_LE(limit, 1.1 * exact);
}

TEST(BoundIntegrals, OfTheGapForHeatAndAnotherExponent) {
  // The lift is w = 3 (x - 1), and the flux of its empty network is 0.
  auto problem = rod();
  problem.conductivity = {formula("where(x < 2, 1.5, 4.5)", 1)};
  problem.boundary = {{}, {BoundaryType::dirichlet, Expression(6.0)}};
  expect_integral(certificate_of_zero(problem), &Defects::gap, 2 * 9.0 / 2);
  problem.exponent = 4;
  expect_integral(certificate_of_zero(problem), &Defects::gap, 2 * 81.0 / 4);
}

TEST(BoundIntegrals, OfFluxAndRobinFacesByTheirAreas) {
  auto problem = heat_problem(2, "0");
  problem.domain = Domain::box({0, 0}, {2, 5});
  problem.capacity = 3;
  problem.boundary.assign(4, {BoundaryType::flux});
  problem.boundary[1].value = formula("3*t*y", 2);
  expect_integral(certificate_of_zero(problem), &Defects::flux, 8.0 / 3 * 125 / 3 / 10);
  problem.boundary[1] = {BoundaryType::robin, Expression(5.0), 6};
  expect_integral(certificate_of_zero(problem, {0, 0, 4}), &Defects::flux,
                  2 * 100.0 / (1 + 4 * 2) * 5 / 10);
  problem.domain = Domain::ball({0, 0}, 4);
  problem.boundary = {{BoundaryType::flux, formula("3*x", 2)}};
  expect_integral(certificate_of_zero(problem), &Defects::flux, 2 * 8.0 * 2 / 4);
}

TEST(BoundIntegrals, OfTheMismatchAtItsLargestInTime) {
  auto problem = heat_problem(2, "0");
  problem.boundary.assign(4, {});
  problem.boundary[0].value = formula("t*y", 2);
  problem.boundary[3].value = Expression(3.0);
  // A slab of degree 0 has 8 nodes, and allows for two more modes.
  double const between_nodes = 1 / std::pow(std::cos(M_PI / 7), 2);
  expect_integral(certificate_of_zero(problem), &Defects::mismatch, between_nodes * (4.0 / 3 + 9));
  problem.conductivity = {formula("1 + x", 2)};
  problem.boundary[0].value = formula("4*t*y", 2);
  expect_integral(certificate_of_zero(problem), &Defects::mismatch, between_nodes * 1.21 * 64);
}

}  // namespace
}  // namespace ekeland::majorant
