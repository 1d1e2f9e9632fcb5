#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <iterator>
#include <random>

#include "ekeland/core/error.hpp"
#include "formulas.hpp"

namespace ekeland::test {
namespace {

// A formula as text and, independently of the parser, as a function of (x, y, z, t).
struct Sample {
  std::string text;
  std::function<double(double const*)> value;
  // 0 for a comparison, 1 a sum, 2 a product, 3 a power or sign, 4 an atom.
  int precedence = 4;

  // With brackets only where they are needed, which puts precedence to the test.
  std::string operand(int needed) const { return precedence < needed ? "(" + text + ")" : text; }
};

struct Unary {
  char const* name;
  double (*apply)(double);
};

constexpr Unary functions[] = {{"sin", ::sin},   {"cos", ::cos},   {"tan", ::tan},
                               {"exp", ::exp},   {"log", ::log},   {"sqrt", ::sqrt},
                               {"abs", ::fabs},  {"sinh", ::sinh}, {"cosh", ::cosh},
                               {"tanh", ::tanh}, {"erf", ::erf},   {"erfc", ::erfc}};

struct Binary {
  char const* pattern;
  int precedence;
  int left;
  int right;
  double (*apply)(double, double);
};

constexpr Binary operations[] = {
    {"{} + {}", 1, 1, 2, [](double a, double b) { return a + b; }},
    {"{} - {}", 1, 1, 2, [](double a, double b) { return a - b; }},
    {"{}*{}", 2, 2, 3, [](double a, double b) { return a * b; }},
    {"{}/{}", 2, 2, 3, [](double a, double b) { return a / b; }},
    {"-{}*{}", 2, 3, 3, [](double a, double b) { return -a * b; }},
    {"{}^{}", 3, 4, 3, [](double a, double b) { return std::pow(a, b); }},
    {"{} < {}", 0, 1, 1, [](double a, double b) { return a < b ? 1.0 : 0.0; }},
    {"{} >= {}", 0, 1, 1, [](double a, double b) { return a >= b ? 1.0 : 0.0; }},
    {"{} != {}", 0, 1, 1, [](double a, double b) { return a != b ? 1.0 : 0.0; }},
    {"min({}, {})", 4, 0, 0, [](double a, double b) { return std::fmin(a, b); }},
    {"max({}, {})", 4, 0, 0, [](double a, double b) { return std::fmax(a, b); }}};

// Anything but a moderate number makes the whole sample NaN, and so exempt from comparison.
double tame(double value) { return std::abs(value) < 1e4 ? value : NAN; }

class Generator {
 public:
  int below(std::size_t count) { return static_cast<int>(engine_() % count); }
  double between(double a, double b) { return a + (b - a) * below(1 << 30) / (1 << 30); }

  Sample sample(int depth) {
    int const kind = depth == 0 ? 0 : below(8);
    if (kind == 0) return atom();
    Sample const a = sample(depth - 1);
    if (kind <= 2) {
      Unary const f = functions[below(std::size(functions))];
      return {fmt::format("{}({})", f.name, a.text),
              [=](double const* p) { return tame(f.apply(a.value(p))); }};
    }
    Sample const b = sample(depth - 1);
    return kind == 3 ? where(sample(1), a, b) : combine(a, b);
  }

 private:
  Sample atom() {
    int const k = below(6);
    if (k < 4) return {std::string(1, "xyzt"[k]), [=](double const* p) { return p[k]; }};
    double const number = (below(13) - 4) / 2.0;
    return {fmt::format("{}", number), [=](double const*) { return number; }, number < 0 ? 3 : 4};
  }

  Sample combine(Sample const& a, Sample const& b) {
    Binary const op = operations[below(std::size(operations))];
    return {fmt::format(fmt::runtime(op.pattern), a.operand(op.left), b.operand(op.right)),
            [=](double const* p) {
              double const left = a.value(p);
              double const right = b.value(p);
              return std::isnan(left + right) ? NAN : tame(op.apply(left, right));
            },
            op.precedence};
  }

  static Sample where(Sample const& test, Sample const& a, Sample const& b) {
    return {fmt::format("where({} > 0, {}, {})", test.operand(1), a.text, b.text),
            [=](double const* p) {
              double const sign = test.value(p);
              return std::isnan(sign) ? sign : (sign > 0 ? a : b).value(p);
            }};
  }

  std::mt19937 engine_{2024};
};

// The number of points at which the sample could be compared.
int check_on_random_box(Sample const& sample, Generator& random) {
  // Adding a variable keeps a constant NaN from being refused.
  Expression const parsed = formula("u + (" + sample.text + ")");
  Interval box[4];
  for (Interval& side : box) {
    side.lower = random.below(4) == 0 ? 0 : random.between(-3, 3);
    side.upper = side.lower + std::pow(10, random.between(-2, 0.7));
  }
  Interval const range = parsed.enclose(box[3], box);
  EXPECT_LE(range.lower, range.upper);
  int compared = 0;
  for (int repeat = 0; repeat < 10; ++repeat) {
    double p[4];
    for (int k = 0; k < 4; ++k) p[k] = random.between(box[k].lower, box[k].upper);
    double const expected = sample.value(p);
    if (std::isnan(expected)) continue;
    ++compared;
    double const rounding = 1e-9 * (1 + std::abs(expected));
    EXPECT_NEAR(parsed(p[3], p), expected, rounding);
    EXPECT_NEAR(parsed.jet(Variable::axis(0), p[3], p).value, expected, rounding);
    EXPECT_GE(expected, range.lower - rounding);
    EXPECT_LE(expected, range.upper + rounding);
  }
  return compared;
}

TEST(RandomFormulas, MatchDirectEvaluationAndLieInTheirEnclosures) {
  Generator random;
  int compared = 0;
  for (int trial = 0; trial < 10'000 && !HasFailure(); ++trial) {
    Sample const sample = random.sample(1 + trial % 5);
    SCOPED_TRACE(sample.text);
    compared += check_on_random_box(sample, random);
  }
  EXPECT_GT(compared, 50'000);
}

TEST(RandomFormulas, WithATypoAreParsedOrRefusedWithAColumn) {
  Generator random;
  std::string_view const typos = "()[],.+-*/^<>=! 019exia_\xe2";
  int refused = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    std::string text = "sum(i, a[i]*x[i]) + " + random.sample(2).text;
    int const position = random.below(text.size());
    text[position] = typos[random.below(typos.size())];
    try {
      EXPECT_FALSE(formula(text).code().empty()) << text;
    } catch (InputError const& error) {
      ++refused;
      EXPECT_EQ(std::string_view(error.what()).substr(0, 7), "column ") << text;
    }
  }
  EXPECT_GT(refused, 2500);
}

}  // namespace
}  // namespace ekeland::test
