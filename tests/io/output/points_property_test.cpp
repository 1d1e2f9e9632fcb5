#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "ekeland/io/points.hpp"

namespace ekeland {
namespace {

// Writes tables in a dialect of its own random choice.
class Writer {
 public:
  Writer(int seed, int dimension) : engine_(seed), columns_(dimension) {
    std::iota(columns_.begin(), columns_.end(), 0);
    delimiter_ = one_of({",", ", ", " , ", ";", "; ", "\t", " ", "   "});
    has_decimal_comma_ = delimiter_.find(',') == std::string::npos && chance();
    // One column of decimal commas would be ambiguous without a header.
    has_header_ = chance() || (dimension == 1 && has_decimal_comma_);
    if (has_header_ && chance()) columns_.push_back(label);
    if (has_header_) std::shuffle(columns_.begin(), columns_.end(), engine_);
  }

  double coordinate() {
    double const value = std::uniform_real_distribution<>(-2, 2)(engine_);
    return chance() ? value * std::pow(10, -below(12)) : std::round(4 * value) / 4;
  }

  std::string preamble() {
    auto title = one_of({"", "\n", "Probe points\n", "Messung vom Montag\n\n", "# run 7\n"});
    if (!has_header_) return title;
    return title + row([&](int column) -> std::string {
             if (column == label) return "name";
             if (column < 3 && chance()) return {"xyz"[column]};
             return fmt::format(fmt::runtime(one_of({"x{}", "X{}", "x_{}", "x[{}]"})), column + 1);
           });
  }

  std::string point(double const* x) {
    auto const text = row([&](int column) {
      return column == label ? one_of({"A", "7", "\"b c\"", "Süd"}) : number(x[column]);
    });
    return text + one_of({"", "", "\n", " \t\n", "# a remark\n"});
  }

 private:
  static constexpr int label = -1;

  int below(std::size_t count) { return static_cast<int>(engine_() % count); }
  bool chance() { return below(2) == 0; }
  std::string one_of(std::vector<std::string> const& texts) { return texts[below(texts.size())]; }

  template <class Cell>
  std::string row(Cell cell) {
    std::vector<std::string> cells(columns_.size());
    std::transform(columns_.begin(), columns_.end(), cells.begin(), cell);
    return fmt::format("{}\n", fmt::join(cells, delimiter_));
  }

  std::string number(double value) {
    auto text = fmt::format(fmt::runtime(one_of({"{}", "{:+}", "{:.16E}", "\"{}\""})), value);
    if (has_decimal_comma_) std::replace(text.begin(), text.end(), '.', ',');
    if (chance()) std::replace(text.begin(), text.end(), 'E', 'D');
    if (text[0] == '-' && chance()) text.replace(0, 1, "\u2212");
    return text;
  }

  std::mt19937 engine_;
  std::vector<int> columns_;
  std::string delimiter_;
  bool has_decimal_comma_ = false;
  bool has_header_ = false;
};

TEST(RandomPointFiles, ReadBackExactlyInEveryDialect) {
  for (int seed = 0; seed < 5000 && !HasFailure(); ++seed) {
    int const d = 1 + seed % 5;
    Writer writer(seed, d);
    std::vector<double> expected(static_cast<std::size_t>(d) * (1 + seed % 4));
    for (double& x : expected) x = writer.coordinate();
    auto text = writer.preamble();
    for (std::size_t i = 0; i < expected.size(); i += d) text += writer.point(&expected[i]);

    auto const cube = Domain::box(std::vector<double>(d, -2), std::vector<double>(d, 2));
    SCOPED_TRACE(text);
    EXPECT_NO_THROW(EXPECT_EQ(parse_points(text, "p.csv", cube).coordinates, expected));
  }
}

}  // namespace
}  // namespace ekeland
