#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <numeric>
#include <random>

#include "decks.hpp"
#include "ekeland/problem/survey.hpp"
#include "io/deck/table_file.hpp"
#include "io/output/temporary_folder.hpp"

namespace ekeland::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string table_error(std::string const& text) {
  return input_error([&] { deck::parse_table("k", text, "k.csv"); });
}

TEST(TableFile, TakesTitlesHeadersCommentsAndDecimalCommas) {
  for (char const* const text :
       {"0,1.5\n2,3", "Run 7 of the furnace\nhour;T\nh;K\n0;1,5\n;\n2;3;\n",
        "# t T\n0 1.5 \n\n# late\n  2   3e0", "\"time (s)\"\t\"T\"\n0\t1,5\n2\t3"}) {
    auto const table = deck::parse_table("k", text, "k.csv");
    EXPECT_THAT(table->axes().at(0).knots, ElementsAre(0, 2)) << text;
    EXPECT_THAT(table->values(), ElementsAre(1.5, 3)) << text;
  }
}

TEST(TableFile, NamesTheLineOfEachFault) {
  EXPECT_THAT(table_error("t,T\n0,1\n2,1\n1,1"),
              HasSubstr("k.csv:4: the row for 1 belongs before line 3"));
  EXPECT_THAT(table_error("0,1\n1,1\n1,2"), HasSubstr("k.csv:3: the row for 1 repeats line 2"));
  EXPECT_THAT(table_error("0,0,1\n0,1,1\n0,2,1\n1,0,1\n1,2,1"),
              HasSubstr("k.csv:5: the grid has a gap before this line; add a row for 1, 1"));
  EXPECT_THAT(table_error("0,0,1\n0,1,1\n1,0,1"), HasSubstr("k.csv:3: the grid has a gap after"));
  EXPECT_THAT(table_error("0,1\n1,n/a"), HasSubstr("k.csv:2: \"n/a\" is no finite number"));
  EXPECT_THAT(table_error("#N/A,1\n1,2\n2,2"), HasSubstr("k.csv:1:"));
  EXPECT_THAT(table_error("0,1\n1"), HasSubstr("k.csv:2: the row has 1 values"));
  EXPECT_THAT(table_error("0\t1,200\n1\t2,500"),
              HasSubstr("k.csv:1: \"1,200\" may mean 1.2 or 1200"));
  EXPECT_THAT(table_error("0,1"), HasSubstr("k.csv:1: column 1 has one value only"));
  EXPECT_THAT(table_error("1,2,3,4,5"), HasSubstr("5 columns"));
  EXPECT_THAT(table_error("t,T"), HasSubstr("holds no rows"));
}

// A multilinear function on a random grid, with the columns running at random paces.
TEST(TableProperty, AnyGridInterpolatesItsFunctionAndLosesNoRowUnnoticed) {
  std::mt19937 random(5);
  auto const uniform = [&] { return std::uniform_real_distribution(0.1, 1.0)(random); };
  auto const function = [](std::vector<double> const& x) {
    return std::accumulate(x.begin(), x.end(), 2.0,
                           [](double product, double a) { return product * (a - 0.7) + 1; });
  };
  for (int trial = 0; trial < 300; ++trial) {
    int const d = 1 + trial % 3;
    std::vector<std::vector<double>> knots(d, {-uniform()});
    std::size_t count = 1;
    for (auto& axis : knots) {
      for (std::size_t more = 2 + random() % 4; more > 0; --more)
        axis.push_back(axis.back() + uniform());
      count *= axis.size();
    }
    std::vector<int> paces(d);
    std::iota(paces.begin(), paces.end(), 0);
    std::shuffle(paces.begin(), paces.end(), random);
    std::string const delimiter(1, ",; \t"[random() % 4]);
    std::vector<std::string> rows;
    for (std::size_t row = 0; row < count; ++row) {
      std::vector<double> x(d);
      std::size_t rest = row;
      for (int const axis : paces) {
        x[axis] = knots[axis][rest % knots[axis].size()];
        rest /= knots[axis].size();
      }
      rows.push_back(fmt::format("{}{}{}", fmt::join(x, delimiter), delimiter, function(x)));
      if (delimiter == ";") std::replace(rows.back().begin(), rows.back().end(), '.', ',');
    }
    SCOPED_TRACE(deck::joined(rows, "\n"));
    Scope scope;
    scope.dimension = d;
    auto const table = scope.tables["k"] =
        deck::parse_table("k", deck::joined(rows, "\n"), "k.csv");
    auto const formula =
        Expression::parse(std::vector{"k(x)", "k(x, y)", "k(x, y, z)"}[d - 1], scope);
    std::vector<double> x;
    std::vector<Interval> box;
    for (auto const& axis : knots) {
      x.push_back(axis.front() + uniform() * (axis.back() - axis.front()));
      box.push_back({x.back() - uniform(), x.back() + uniform()});
    }
    EXPECT_NEAR(formula(0, x.data()), function(x), 1e-11);
    EXPECT_NEAR(formula.tabulate(0, x, d).front(), function(x), 1e-11);
    EXPECT_LE(formula.enclose({}, box.data()).lower, function(x) + 1e-11);
    EXPECT_GE(formula.enclose({}, box.data()).upper, function(x) - 1e-11);
    EXPECT_EQ(deck::parse_table("k", deck::joined(deck::rows_of(*table), "\n"), "k")->values(),
              table->values());

    auto const row = rows.begin() + 1 + static_cast<std::ptrdiff_t>(random() % (count - 1));
    if (trial % 2 == 0) {
      *row = row[-1];
    } else if (d > 1) {
      rows.erase(row);
    } else {
      std::iter_swap(row, row - 1);
    }
    EXPECT_THAT(table_error(deck::joined(rows, "\n")),
                testing::ContainsRegex("^k.csv:[0-9]+: the (row|grid)"));
  }
}

TEST(DeckTables, AFileBesideTheDeckEndsUpInTheResolvedDeck) {
  TemporaryFolder const folder;
  std::ofstream(folder / "air.txt") << "hour,T\n0,10\n0.25,14\n0.5,12\n1,20\n";
  std::ofstream(folder / "deck.yaml")
      << square << "  Tables: {air: {File: air.txt}}\n  Source: air(t)\n";
  Deck const deck = read_deck(folder / "deck.yaml");
  EXPECT_EQ(deck.problem.source(0.75, nullptr), 16);
  expect_round_trip(deck);
  auto const breaks = survey(deck.problem).breaks;
  ASSERT_EQ(breaks.size(), 2U);
  EXPECT_EQ(breaks[0].position, 0.25);
  EXPECT_NEAR(breaks[1].slope_jump, 24, 1e-6);
  auto const error_with = [&](std::string const& change) {
    return input_error([&] { read_deck(folder / "deck.yaml", {change}); });
  };
  EXPECT_THAT(
      error_with("Problem/Final Time=2"),
      testing::ContainsRegex("Source: .*air reaches 2, but the table ends at 1 .*air.txt:5"));
  EXPECT_THAT(error_with("Problem/Source=air(x - y)"),
              testing::ContainsRegex("begins at 0 .*air.txt:2"));
  EXPECT_THAT(error_with("Problem/Source=air(3)"), HasSubstr("reaches 3"));
  EXPECT_THAT(error_with("Problem/Source=air(t, x)"), HasSubstr("takes 1 argument, not 2"));
  EXPECT_THAT(error_with("Problem/Source=air"), HasSubstr("is a table"));
  EXPECT_THAT(error_with("Problem/Tables/air/File=absent"), HasSubstr("cannot open"));
  EXPECT_THAT(error_with("Problem/Constants/air=1"), HasSubstr("a constant has this name too"));
}

TEST(DeckTerms, AreReadAndRoundTrip) {
  Deck const deck =
      read_any(square +
               "  Capacity: 1 + x\n  Drift: [y, -t]\n  Source: u*x\n  Conductivity: 1 + u^2 + t\n"
               "  Boundary:\n    x1: {Type: Convection, Coefficient: 2 + t, Ambient: 3}\n"
               "    x2 Lower: {Type: Insulated}\n    x2 Upper: {Type: Neumann}\nSolver: {Absolute "
               "Tolerance: 0.5}\n");
  EXPECT_EQ(deck.problem.capacity_factor.text(), "1 + x");
  EXPECT_EQ(deck.problem.drift.at(1).text(), "-t");
  EXPECT_EQ(deck.problem.condition_on(0).type, BoundaryType::robin);
  EXPECT_EQ(deck.problem.condition_on(0).coefficient_factor.text(), "2 + t");
  EXPECT_TRUE(deck.problem.condition_on(2).is_insulated() &&
              deck.problem.condition_on(3).is_insulated());
  EXPECT_EQ(deck.solver.majorant.allowed_error(1), 0.5);
  expect_round_trip(deck);
  EXPECT_EQ(read_any(deck.resolved, {"Solver/Tolerance=0.1"}).solver.majorant.allowed_error(1),
            0.1);
  EXPECT_THAT(error_in(square + "  Boundary: {All: {Type: Neumann, Value: 5}}"),
              HasSubstr("write {Type: Flux, Value: 5}"));
  EXPECT_THAT(error_in(square + "  Boundary: {All: {Value: u}}"), HasSubstr("cannot depend on u"));
  EXPECT_THAT(error_in(square + "  Boundary: {All: {Type: Robin, Coefficient: 0.5 - t}}"),
              HasSubstr("Coefficient: the Robin coefficient is negative"));
  EXPECT_THAT(error_in(square + "  Capacity: x"), HasSubstr("Capacity: the capacity is 0"));
}

TEST(DeckTerms, ASteadyProblemHasNoTimeAndAUniqueSolution) {
  std::string const steady =
      "Problem:\n  Dimension: 1\n  Domain: {Lower: 0, Upper: 1}\n  Steady: True\n";
  EXPECT_TRUE(read_any(steady).problem.is_steady);
  expect_round_trip(read_any(steady));
  EXPECT_THAT(error_in(steady + "  Final Time: 1"), HasSubstr("no effect when Steady is true"));
  EXPECT_THAT(error_in(steady + "  Source: t"), HasSubstr("Source: the source depends on t"));
  EXPECT_THAT(error_in(steady + "Output: {Times: [0.5]}"), HasSubstr("has no times"));
  std::string const insulated = steady + "  Boundary: {All: {Type: Insulated}}\n";
  EXPECT_THAT(error_in(insulated), HasSubstr("no unique solution"));
  EXPECT_EQ(error_in(insulated + "  Source: 1 - u"), "no error");
}

}  // namespace
}  // namespace ekeland::test
