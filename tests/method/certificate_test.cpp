// The certificate finds what is hidden, or says what it missed, with no help from training.

#include <gmock/gmock.h>

#include <cmath>

#include "ekeland/geometry/uniform_points.hpp"
#include "method/problems.hpp"
#include "method/slab_bench.hpp"

namespace ekeland::majorant {
namespace {

using ::testing::AllOf;
using testing::formula;
using ::testing::HasSubstr;
using testing::heat_problem;

Problem insulated(int dimension, std::string const& initial, std::string const& source = "0") {
  auto problem = heat_problem(dimension, initial, source);
  problem.boundary.assign(2 * static_cast<std::size_t>(dimension), {BoundaryType::flux});
  return problem;
}

Problem in_ball(Problem problem) {
  problem.domain = Domain::ball(std::vector(problem.dimension(), 0.0), 1);
  problem.boundary.resize(1);
  return problem;
}

Certificate certificate_of_constant(SlabBench& bench, double value) {
  SlabProblem const slab_problem = bench.slab_problem(0, 1);
  return bench.certify(slab_problem, SlabBench::constant(slab_problem, value));
}

std::string reasons(Certificate const& certificate) {
  std::string all;
  for (auto const& doubt : certificate.doubts) all += doubt.reason + "\n";
  return all;
}

void expect_found(Certificate const& certificate, Defect defect, double exact) {
  EXPECT_NEAR(certificate.estimates.*defect, exact, 0.15 * exact);
  EXPECT_GE(certificate.upper_limits.*defect, exact);
  EXPECT_EQ(reasons(certificate), "");
}

void expect_found(Problem const& problem, double constant, Defect defect, double exact) {
  SlabBench bench(problem);
  expect_found(certificate_of_constant(bench, constant), defect, exact);
}

// w = activation(weights . inputs), for all time.
SmoothSlab single_unit(SlabProblem const& slab_problem, Activation activation,
                       std::vector<Input> const& inputs, std::vector<double> const& weights) {
  auto network = empty_network(Architecture::mlp, activation, 1, inputs,
                               slab_problem.analysis().dimension(), 1);
  network.layers[0].resize(1, static_cast<int>(inputs.size()));
  std::copy(weights.begin(), weights.end(), network.layers[0].row(0));
  network.output.resize(1, 1);
  network.output.row(0)[0] = 1;
  Ansatz ansatz = slab_problem.ansatz();
  ansatz.amplitude = 1;
  return {slab_problem.context().problem, ansatz, network};
}

TEST(Certificate, FindsASmallDiscOnOneOfManyFaces) {
  for (int const d : {3, 20}) {
    auto problem = insulated(d, "1");
    problem.boundary[0].value = formula("where((x2 - 0.5)^2 + (x3 - 0.5)^2 < 0.035^2, 100, 0)", d);
    expect_found(problem, 1, &Defects::flux, 1e4 * M_PI * 0.035 * 0.035);
  }
}

// The first two coordinates of a point in the ball have the density d / 2 pi at 0.
TEST(Certificate, FindsASpikeAboutAPlaneInABallOfTwentyDimensions) {
  expect_found(in_ball(insulated(20, "1 + 100*exp(-(x1^2 + x2^2)/9e-8)")), 1, &Defects::jump,
               1e4 * M_PI_2 * 9e-8 * 10 / M_PI);
}

TEST(Certificate, FindsAWidePeakOfTinyMeasureOnABackground) {
  expect_found(insulated(20, "0.1*cos(2*pi*x1) + 1e5*exp(-sum(i, (x[i] - 0.5)^2)/0.045)"), 0,
               &Defects::jump, 0.005 + 1e10 * std::pow(M_PI_2 * 0.045, 10));
  // No factor of this one is steep, and it stays within the range of the background.
  expect_found(insulated(5, "2*x1 + prod(i, x[i]^10) - 2*x1*(x2 < 2)"), 0, &Defects::jump,
               std::pow(21.0, -5));
}

TEST(Certificate, FindsTheFlankOfASteepStepInTimeThatReachesIntoASlab) {
  auto const problem = insulated(1, "0", "1 - tanh((t - 0.3)/1e-8)");
  SlabBench bench(problem);
  SlabProblem const slab_problem = bench.slab_problem(0.3, 1);
  expect_found(bench.certify(slab_problem, SlabBench::constant(slab_problem, 0)),
               &Defects::residual, 1e-8 * (2 * std::log(2.0) - 1));
}

// A step of height 2 a and width e has the residual a erf''(x / e) / e^2.
TEST(Certificate, FindsAStepThatTheNetworkHidesInABallOrAtItsPeriodicImage) {
  double const of_one_step = 1e-6 * 2 * std::sqrt(2 / M_PI) / 1e-21;
  auto const residual = [](Problem const& problem, Input const& input) {
    SlabBench bench(problem);
    SlabProblem const slab_problem = bench.slab_problem(0, 1);
    return bench.certify(slab_problem,
                         single_unit(slab_problem, Activation::sine, {input}, {1e-3}));
  };
  expect_found(residual(in_ball(insulated(3, "0")), {Input::Kind::front, 1, 0.5, 1e-7}),
               &Defects::residual, 0.75 * 0.75 * of_one_step);
  auto ring = heat_problem(1, "0");
  ring.boundary = {{BoundaryType::periodic}};
  expect_found(residual(ring, {Input::Kind::front, 0, 0.3, 1e-7, 1}), &Defects::residual,
               2 * of_one_step);
}

TEST(Certificate, FindsAProductOfTheNetworkThatLivesWhereNoDatumDoes) {
  auto problem = heat_problem(40, "0");
  SlabBench bench(problem);
  SlabProblem const slab_problem = bench.slab_problem(0, 1);
  auto weights = slab_problem.lift_alone().weights();
  // The envelope alone: 40 sines, each with a mean square of 1.
  weights.output.row(0)[1] = 1 / slab_problem.ansatz().amplitude;
  auto const found =
      bench.certify(slab_problem, SmoothSlab(bench.device, slab_problem.ansatz(), weights));
  expect_found(found, &Defects::jump, 1);
}

TEST(Certificate, DoubtsAThinFrontThatNoInputForetells) {
  auto const problem = insulated(2, "0");
  SlabBench bench(problem);
  SlabProblem const slab_problem = bench.slab_problem(0, 1);
  auto const reasons_for = [&](double steepness) {
    return reasons(bench.certify(slab_problem,
                                 single_unit(slab_problem, Activation::tanh, slab_problem.inputs(),
                                             {steepness, 0.7 * steepness})));
  };
  EXPECT_THAT(reasons_for(1e7), HasSubstr("steep front"));
  EXPECT_THAT(reasons_for(500), AllOf(HasSubstr("variance"), HasSubstr("near x = (")));
  EXPECT_THAT(reasons_for(40), ::testing::Not(HasSubstr("steep front")));
}

TEST(Certificate, GoesToWhatAnEnclosureRevealsEvenIfTheSurveyFoundNothing) {
  auto const problem = insulated(2, "1 + 1e4*exp(-((x - 0.3)^2 + (y - 0.7)^2)/1e-8)");
  SlabBench bench(problem);
  bench.analysis.survey = {};
  bench.analysis.peaks.clear();
  expect_found(certificate_of_constant(bench, 1), &Defects::jump, M_PI_2);
}

TEST(Certificate, DoubtsAValueThatNoPointSawAndSaysWhere) {
  auto const problem = insulated(1, "0", "x + 1e9*exp(-((t - 0.53)/1e-10)^2)");
  SlabBench bench(problem);
  bench.analysis.survey = {};
  bench.analysis.period_bounds = {0, 1};
  auto const found = certificate_of_constant(bench, 0);
  EXPECT_THAT(reasons(found), AllOf(HasSubstr("the points saw the source"), HasSubstr("t = 0.53")));
  EXPECT_GT(found.doubtful().residual, 1e18 * 1e-10);
}

TEST(Certificate, TakesASampleOfZerosForZeroOnlyWithAProof) {
  auto const doubts_about = [](char const* source) {
    auto const problem = insulated(2, "0", source);
    SlabBench bench(problem);
    auto const found = certificate_of_constant(bench, 0);
    EXPECT_EQ(found.upper_limits.residual, 0);
    return reasons(found);
  };
  EXPECT_EQ(doubts_about("x*(1 - x) > 0.3"), "");
  // True on a curve, to within rounding.
  EXPECT_THAT(doubts_about("x*x + y*y == 0.51"), HasSubstr("cannot rule out 1"));
}

TEST(Certificate, DoubtsAPulseThatASlabSpans) {
  auto const problem = insulated(1, "0", "x + 0.1*(abs(t - 0.53) < 1e-7)");
  SlabBench bench(problem);
  EXPECT_THAT(reasons(certificate_of_constant(bench, 0)),
              HasSubstr("the time from 0.5299999 to 0.5300001"));
}

TEST(Coverage, NamesEachPlaceThatUniformPointsMiss) {
  auto problem = insulated(2, "0");
  problem.boundary[0].value = formula("y + 0.1*exp(-(y - 0.7)^2/1e-10)", 2);
  ProblemAnalysis const analysis(problem);
  DataLandmarks const data(analysis, {Datum::boundary}, {0, 1, 2}, 0, 1);
  Coverage coverage(analysis, data, {{1, 0.25, 1e-6}, {1, 0.5, 0.1}}, nullptr);
  Sample sample;
  sample.resize(2, 1024);
  Sampler(problem.domain).draw(sample, {1, 1}, to_device<int>("test::faces", std::vector{0, 1}));
  auto const points = points_to_host(sample.points);
  coverage.add({sample, 1, sample.phases, 1,
                to_device<double>("test::data", problem.boundary[0].value.tabulate(0, points, 2))});
  std::vector<std::string> missed;
  for (auto const& omission : coverage.omissions(1024)) missed.push_back(omission.reason);
  EXPECT_THAT(missed, ::testing::UnorderedElementsAre(
                          HasSubstr("peak of the boundary value on 'x1 Lower' near x = (0, 0.7"),
                          HasSubstr("spot of the boundary value near x = (0, 0.7"),
                          HasSubstr("layer at x2 = 0.25"), HasSubstr("face 'x2 Lower'")));
}

TEST(Certificate, PoolsAllPointsOfOneNetworkAndNoneOfAnother) {
  auto const problem = insulated(3, "x + y + z < 1");
  SlabBench bench(problem);
  SlabProblem const slab_problem = bench.slab_problem(0, 1);
  Slab const zero = SlabBench::constant(slab_problem, 0);
  Slab const other = single_unit(slab_problem, Activation::sine, slab_problem.inputs(), {1, 1, 1});
  Confidence confidence;
  Sampler const uniform(problem.domain);
  auto const alone = [&](Slab const& slab, std::uint64_t stream) {
    return Certifier(slab_problem.context(), 0, 1, confidence)
        .certify(slab, uniform, {1, stream})
        .estimates.jump;
  };
  ASSERT_NE(alone(zero, 1), alone(zero, 3));
  Certifier certifier(slab_problem.context(), 0, 1, confidence);
  certifier.certify(zero, uniform, {1, 1});
  EXPECT_EQ(certifier.certify(other, uniform, {1, 2}).estimates.jump, alone(other, 2));
  EXPECT_NEAR(certifier.certify(zero, uniform, {1, 3}).estimates.jump,
              0.5 * (alone(zero, 1) + alone(zero, 3)), 1e-14);
}

TEST(Certificate, OffersAPauseBeforeEachScrambling) {
  auto const problem = insulated(1, "x");
  SlabBench bench(problem);
  SlabProblem const slab_problem = bench.slab_problem(0, 1);
  Confidence confidence;
  int pauses = 0;
  Certifier(slab_problem.context(), 0, 1, confidence, [&] {
    ++pauses;
  }).certify(SlabBench::constant(slab_problem, 0), slab_problem.sampler(), {1, 1});
  EXPECT_EQ(pauses, 3 * scramblings);
}

}  // namespace
}  // namespace ekeland::majorant
