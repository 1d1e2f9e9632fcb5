#include "ekeland/problem/survey.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <sstream>
#include <string>

#include "problem/unit_cube.hpp"

namespace ekeland {
namespace {

using testing::HasSubstr;
using Point = std::vector<double>;

Domain ball(int d) { return Domain::ball(Point(d, 0.0), 1); }

Expression formula(std::string const& text, Domain const& domain) {
  Scope scope;
  scope.dimension = domain.dimension();
  return Expression::parse(text, scope);
}

Survey survey_of(std::string const& text, Domain const& domain, Datum datum = Datum::source) {
  Problem problem;
  problem.domain = domain;
  Expression const expression = formula(text, domain);
  if (datum == Datum::initial_condition) problem.initial_condition = expression;
  if (datum == Datum::conductivity) problem.conductivity = {expression};
  if (datum == Datum::source) problem.source = expression;
  if (datum == Datum::boundary) problem.boundary[0].value = expression;
  return survey(problem);
}

void expect_nothing(std::string const& text, Domain const& domain, Datum datum = Datum::source) {
  Survey const found = survey_of(text, domain, datum);
  EXPECT_EQ(found.spots.size(), 0U) << text;
  EXPECT_EQ(found.breaks.size(), 0U) << text;
  EXPECT_EQ(found.unresolved.value_or(""), "") << text;
}

// The centre and the widths end with time; a width of 0 stands for an infinite one.
bool matches(Spot const& spot, Point const& center, Point const& width) {
  for (std::size_t k = 0; k < center.size(); ++k) {
    bool const is_time = k == spot.center.size();
    double const x = is_time ? spot.time : spot.center[k];
    double const w = is_time ? spot.duration : spot.width[k];
    bool const fits =
        std::abs(x - center[k]) <= 1.5 * width[k] && w > width[k] / 4 && w < 4 * width[k];
    if (width[k] == 0 ? std::isfinite(w) : !fits) return false;
  }
  return true;
}

void expect_spot(std::string const& text, Domain const& domain, Point const& center,
                 Point const& width, Datum datum = Datum::source) {
  Survey const found = survey_of(text, domain, datum);
  EXPECT_EQ(found.unresolved.value_or(""), "") << text;
  ASSERT_EQ(found.spots.size(), 1U) << text;
  Spot const& spot = found.spots[0];
  EXPECT_EQ(spot.datum, datum);
  EXPECT_TRUE(matches(spot, center, width))
      << text << testing::PrintToString(spot.center) << testing::PrintToString(spot.width);
}

void expect_breaks(std::string const& text, Domain const& domain,
                   std::vector<std::pair<int, double>> const& planes, Datum datum = Datum::source) {
  Survey const found = survey_of(text, domain, datum);
  EXPECT_EQ(found.unresolved.value_or(""), "") << text;
  ASSERT_EQ(found.breaks.size(), planes.size()) << text;
  for (std::size_t k = 0; k < planes.size(); ++k) {
    EXPECT_EQ(found.breaks[k].axis, planes[k].first) << text;
    EXPECT_NEAR(found.breaks[k].position, planes[k].second, 1e-14) << text;
  }
}

TEST(Survey, FindsSpikesOfEveryShape) {
  expect_spot("sin(pi*x) + 0.01*exp(-(x-.3)^2/1e-10)", cube(1), {.3, 0}, {1e-5, 0});
  expect_spot("1000 + x + 1e-3*exp(-(x-.3)^2/1e-18)", cube(1), {.3}, {1e-9});
  expect_spot("where(abs(x-.3) < 1e-5, 1e4, 0)", cube(1), {.3}, {1e-5});
  expect_spot("(x > .3)*(x < .30001)", cube(1), {.300005}, {5e-6});
  expect_spot("tanh((x-.3)/1e-6) - tanh((x-.3001)/1e-6)", cube(1), {.30005}, {5e-5});
  expect_spot("1/(1e-10 + (x-.3)^2)", cube(1), {.3}, {1e-5});
  expect_spot("1/cosh((x-.3)/1e-6)^2", cube(1), {.3}, {1e-6});
  expect_spot("sin(pi*x)^100000", cube(1), {.5}, {1e-3});
  expect_spot("(x-.3)*exp(-(x-.3)^2/1e-10)", cube(1), {.3}, {1e-5});
  expect_spot("exp(-(x^2 - .6*x + .09)/1e-10)", cube(1), {.3}, {1e-5});
  expect_spot("exp(-((x-.3)^2 + (y-.7)^2)/1e-8)", cube(2), {.3, .7}, {1e-4, 1e-4});
  expect_spot("exp(-(x-.3)^2/1e-8)*exp(-(y-.7)^2/1e-12)", cube(2), {.3, .7}, {1e-4, 1e-6});
  expect_spot("max(0, 1 - (x^2 + y^2)/1e-6)", ball(2), {0, 0}, {1e-3, 1e-3});
  EXPECT_NEAR(survey_of("x + 0.01*exp(-(x-.3)^2/1e-10)", cube(1)).spots.at(0).height, 0.01, 1e-3);
}

TEST(Survey, FindsWhatStaysWithinTheRangeOfTheBackground) {
  expect_spot("max(sin(pi*x), .5 - 1e10*(x-.01)^2)", cube(1), {.01}, {5e-6});
  expect_spot("9*x + abs(x-.3) - 2*abs(x-.30001) + abs(x-.30002)", cube(1), {.30001}, {5e-6});
  expect_spot("9*x + tanh((x-.3)/1e-6) - tanh((x-.3001)/1e-6)", cube(1), {.30005}, {5e-5});
  expect_spot("where(x < .3, 1, where(x < .30001, 2, 3))", cube(1), {.300005}, {5e-6},
              Datum::conductivity);
  expect_spot("where(abs(x-.3) < 1e-5, where(abs(y-.7) < 1e-5, .5, x), x)", cube(2), {.3, .7},
              {1e-5, 1e-5});
}

TEST(Survey, FindsStripesPulsesCornersAndSmallBalls) {
  expect_spot("exp(-(y-.7)^2/1e-10)*sin(10*pi*x)", cube(2), {0, .7, 0}, {0, 1e-5, 0});
  expect_spot("exp(-(t-.4)^2/1e-12)*sin(pi*x)", cube(1), {0, .4}, {0, 1e-6});
  expect_spot("exp(-(x-.3)^2/1e-8)*(abs(t-.4) < 1e-6)", cube(1), {.3, .4}, {1e-4, 1e-6});
  expect_spot("exp(-x/1e-7)", cube(1), {0}, {1e-7});
  expect_spot("exp(-((x-1)^2 + y^2)/1e-10)", cube(2), {1, 0}, {1e-5, 1e-5});
  expect_spot("exp(-((x-1)^2 + y^2)/1e-10)", ball(2), {1, 0}, {1e-5, 1e-5});
  expect_spot("sum(i, (x[i]-.4)^2) < 1e-4", cube(5), Point(5, .4), Point(5, .01));
  expect_spot("sum(i, (x[i]-.4)^2) < .04", cube(10), Point(10, .4), Point(10, .2));
  expect_spot("exp(-sum(i, (x[i]-.4)^2)/1e-8)", cube(100), Point(100, .4), Point(100, 1e-4));
  expect_spot("max(0, x + y + z - 2.8)", cube(3), {1, 1, 1}, {.1, .1, .1});
  EXPECT_EQ(survey_of("sin(3*pi*x)^100000000", cube(1)).spots.size(), 3U);
}

TEST(Survey, LooksAtBoundaryValuesOnTheirFacesOnly) {
  Datum const boundary = Datum::boundary;
  expect_spot("exp(-(x^2 + (y-.7)^2)/1e-10)", cube(2), {0, .7}, {0, 1e-5}, boundary);
  expect_spot("x*exp(-(t-.4)^2/1e-12)", ball(2), {0, 0, .4}, {0, 0, 1e-6}, boundary);
  expect_spot("exp(-(t-.4)^2/1e-12)", cube(10), Point(10, 0), Point(10, 0), boundary);
  expect_nothing("exp(-((x-.3)^2 + (y-.7)^2)/1e-8)", cube(2), boundary);
  expect_nothing("1/(x^2 + y^2)", ball(2), boundary);
  expect_nothing("where(x < 1e-12, 100, 0)", cube(2), boundary);
  EXPECT_THAT(
      survey_of("exp(-((x-.6)^2 + (y-.8)^2)/1e-8)", ball(2), boundary).unresolved.value_or(""),
      HasSubstr("the boundary value has a narrow feature on the sphere near x = (0.6"));
}

TEST(Survey, AdmitsWhatSpotsCannotCover) {
  for (char const* text :
       {"exp(-(sqrt((x-.5)^2 + (y-.5)^2) - .3)^2/1e-10)", "abs(x + y - 1) < 1e-6",
        "(x + y > 1)*(x + y < 1.00001)", "9*x + tanh((x+y-1)/1e-7) - tanh((x+y-1.0001)/1e-7)",
        "9*x + (x^2 + y^2 < .25) - (x^2 + y^2 < .2501)", "exp(-((x-.2-t/2)^2 + (y-.5)^2)/1e-6)",
        "sin(20*pi*x)^100000000", "1/sqrt(abs(x-.3))"}) {
    EXPECT_THAT(survey_of(text, cube(2)).unresolved.value_or(""), HasSubstr("the source ")) << text;
  }
}

TEST(Survey, AdmitsALayerUnderTheSurfaceOfABall) {
  for (char const* text : {"exp((sum(i, x[i]^2) - 1)/1e-5)", "sum(i, x[i]^2) > .99999"}) {
    for (int d : {2, 3, 10}) {
      EXPECT_THAT(survey_of(text, ball(d)).unresolved.value_or(""), HasSubstr("thin")) << text << d;
    }
  }
}

TEST(Survey, RaisesNoFalseAlarm) {
  for (char const* text :
       {"x - x", "sin(20*pi*x)*sin(pi*y)", "x*log(x)", "sin(x)/x", "sqrt(x*y)", "x + y < 1",
        "(x-.5)^2 + (y-.5)^2 < .04", "tanh((x + y - 1)/1e-6)", "tanh((x-.5)/.02)", "x < t",
        "exp(-((x-.2-t/2)^2 + (y-.5)^2)/.0025)*sin(pi*t)", "exp(-(x-y)^2/1e-4)", "x == .5",
        "exp(40*(x+y-1))/(1 + exp(40*(x+y-1)))", "max(0, x-.5)^3", "(x + y < 1) + (x < y)",
        "max(0, 1 - (x^2 + y^2)^(2/3))^(3/2)", "sum(n, 1, 80, sin(n*pi*x)/n*exp(-n*t/80))"}) {
    expect_nothing(text, cube(2));
  }
  for (int d : {5, 10, 50}) expect_nothing("prod(i, sin(3*pi*x[i]))", cube(d));
  expect_nothing("prod(i, sin(20*pi*x[i]))", cube(10));
  expect_nothing(
      "prod(i, sum(n, -2, 3, exp(-(x[i]-.35-2*n)^2/.045) - exp(-(x[i]+.35-2*n)^2/.045)))", cube(5));
  expect_nothing("exp(-sum(i, (x[i]-.4)^2)/.0225)", cube(5));
  expect_nothing("max(0, 1 - sum(i, x[i]^2))", ball(10));
  expect_nothing("sum(i, x[i]^2) <= 1", ball(5), Datum::boundary);
  expect_nothing("exp(sum(i, x[i]^2)/2 + t)", ball(5));
  expect_nothing("sin(30*t)*sum(i, x[i]^2)", cube(100), Datum::boundary);
  expect_nothing("exp(-t)*cos(sum(i, x[i])/10)", cube(100), Datum::boundary);
}

TEST(Survey, LocatesBreaks) {
  expect_breaks("abs(x-.3) + min(t, .6)", cube(2), {{Break::time, .6}, {0, .3}});
  expect_breaks("(x < .5) + 2*(x >= .5)", cube(1), {{0, .5}});
  expect_breaks("1/(1 + exp((y-.25)/1e-5))", cube(2), {{1, .25}});
  expect_breaks("(x > .2)*(x < .3)*(y > .6)*(y < .7)", cube(2),
                {{0, .2}, {0, .3}, {1, .6}, {1, .7}});
  expect_breaks("max(abs(x-.5), abs(y-.5)) < .1", cube(2), {{0, .4}, {0, .6}, {1, .4}, {1, .6}});
  expect_breaks("(t > .5)*exp(-((x-.3)^2 + (y-.7)^2)/1e-8)", cube(2), {{Break::time, .5}});
  expect_breaks("z > .25", ball(3), {{2, .25}}, Datum::boundary);
  expect_breaks("(x > 0) + (t <= 1) + abs(y - 1)", cube(2), {});
}

TEST(Survey, MeasuresBreaks) {
  Break const jump =
      survey_of("where(x < .5, 1, 3 + 4*x)", cube(1), Datum::conductivity).breaks.at(0);
  EXPECT_EQ(jump.datum, Datum::conductivity);
  EXPECT_EQ(jump.position, 0.5);
  EXPECT_EQ(jump.width, 0);
  EXPECT_NEAR(jump.value_jump, 4, 1e-9);
  EXPECT_NEAR(jump.slope_jump, 4, 1e-9);
  Break const front = survey_of("tanh((x-.5)/1e-6)", cube(1)).breaks.at(0);
  EXPECT_NEAR(front.width, 1e-6, 2e-7);
  EXPECT_NEAR(front.value_jump, 2, 0.05);
}

TEST(Survey, KeepsTheStrongestBreaks) {
  Survey const wave = survey_of("sin(1000*pi*t) > 0", cube(1));
  EXPECT_EQ(wave.breaks.size(), 999U);
  EXPECT_TRUE(wave.spots.empty() && !wave.unresolved);
  Survey const stairs = survey_of("sum(n, 1, 49, n*(x > n/50))", cube(1));
  ASSERT_EQ(stairs.breaks.size(), 32U);
  EXPECT_NEAR(stairs.breaks.front().position, 18.0 / 50, 1e-14);
}

TEST(Survey, JudgesTheConductivity) {
  auto const is_regular = [](char const* text, int d = 2) {
    return survey_of(text, cube(d), Datum::conductivity).conductivity_is_regular;
  };
  for (char const* text : {"2", "1 + x*y", "2 + sin(20*x)", "2 + tanh((x+y-1)/.05)", "1 + x^1.5",
                           "1/(1.01 - x)", "1 + exp(-((x-.3)^2 + y^2)/.01)"}) {
    EXPECT_TRUE(is_regular(text)) << text;
  }
  EXPECT_TRUE(is_regular("1 + exp(-sum(i, (x[i]-.3)^2)/.5)", 20));
  // No sample sees this peak, nor its tails.
  EXPECT_FALSE(is_regular("1 + exp(-sum(i, (x[i]-.3)^2)/.05)", 20));
  for (char const* text : {"1 + sqrt(x)", "1 + x^.99", "1 + abs(x-y)", "2 + tanh((x+y-1)/1e-6)",
                           "2 + x + 1e-4*erf((x^2+y^2-.5)/1e-4)", "1 + exp(-(x-.3)^2/1e-8)",
                           "2 + (x-y)/sqrt((x-y)^2 + 1e-12)", "1 + sqrt((x-.5)^2)"}) {
    EXPECT_FALSE(is_regular(text)) << text;
  }
  Problem periodic;
  periodic.boundary[0].type = BoundaryType::periodic;
  periodic.conductivity = {formula("2 + sin(2*pi*x)", cube(1))};
  EXPECT_TRUE(survey(periodic).conductivity_is_regular);
  periodic.conductivity = {formula("2 + x", cube(1))};
  EXPECT_FALSE(survey(periodic).conductivity_is_regular);
}

TEST(Survey, JudgesTheBoundaryValues) {
  for (char const* text : {"1", "sqrt(x)*sin(9*t)", "(x < .5)*exp(-t)", "1 - exp(-50*t)"}) {
    EXPECT_TRUE(survey_of(text, cube(2), Datum::boundary).boundary_is_regular) << text;
  }
  for (char const* text : {"sqrt(t)", "min(t, .5)", "x < t", "tanh((t-x)/1e-6)", "exp(-t/1e-5)"}) {
    EXPECT_FALSE(survey_of(text, cube(2), Datum::boundary).boundary_is_regular) << text;
  }
}

// Draws from the engine's own bits, which are the same in every standard library.
class RandomData {
 public:
  explicit RandomData(unsigned seed) : engine_(seed) {}

  double uniform(double lower, double upper) {
    return lower + (upper - lower) * engine_() * 0x1p-32;
  }
  int below(int count) { return static_cast<int>(engine_() % count); }

  std::string background(int d) {
    std::ostringstream text;
    text << uniform(-2, 2);
    for (int term = below(3); term >= 0; --term) {
      double const a = uniform(0.5, 4);
      double const b = uniform(0, 1);
      int const axis = 1 + below(d);
      int const kind = below(5);
      if (kind == 0) text << " + prod(i, sin(" << 3 * a << "*x[i] + " << b << "))";
      if (kind == 1) text << " + exp(-" << 10 * a << "/d*sum(i, (x[i] - " << b << ")^2))";
      if (kind == 2) text << " + cos(" << 8 * a << "*x" << axis << " - t)*exp(-" << a << "*t)";
      if (kind == 3) text << " + tanh(" << 5 * a << "*(x" << axis << " - " << b << "*t))";
      if (kind == 4) text << " + " << a << "/(1 + sum(i, x[i]*(x[i] - " << b << ")^2))";
    }
    return text.str();
  }

  std::string spike(Point const& center, Point const& width) {
    std::ostringstream squared;
    squared.precision(17);
    for (std::size_t k = 0; k < center.size(); ++k) {
      if (width[k] == 0) continue;
      std::string const name = k + 1 == center.size() ? "t" : "x" + std::to_string(k + 1);
      squared << "+((" << name << " - " << center[k] << ")/" << width[k] << ")^2";
    }
    std::string const s = "(0" + squared.str() + ")";
    std::string const shapes[] = {"exp(-" + s + ")",
                                  "1/(1 + " + s + ")",
                                  "(" + s + " < 1)",
                                  "max(0, 1 - " + s + ")",
                                  "(1 - tanh(" + s + "))",
                                  "exp(-sqrt(" + s + "))",
                                  "where(" + s + " > 1, 0, -1)"};
    std::string const height = std::to_string(std::pow(10, uniform(-4, 4)));
    return height + "*" + shapes[below(7)];
  }

 private:
  std::mt19937 engine_;
};

TEST(Survey, CoversRandomSpikesAndIgnoresTheirBackgrounds) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    RandomData random(seed);
    int const d = std::vector{1, 2, 3, 5, 10}[random.below(5)];
    Domain const domain = random.below(4) == 0 ? Domain::ball(Point(d, 0.5), 0.5) : cube(d);
    double const spread = domain.shape() == Shape::ball ? 0.5 / std::sqrt(d) : 0.5;
    Point center(d + 1);
    Point width(d + 1);
    int const surely_narrow = random.below(d + 1);
    for (int k = 0; k <= d; ++k) {
      center[k] = 0.5 + random.uniform(-spread, spread);
      if (k == surely_narrow || random.below(3) > 0)
        width[k] = std::pow(10, random.uniform(-9, -3.5));
    }
    std::string const background = random.background(d);
    expect_nothing(background, domain);
    expect_spot(background + " + " + random.spike(center, width), domain, center, width);
  }
}

}  // namespace
}  // namespace ekeland
