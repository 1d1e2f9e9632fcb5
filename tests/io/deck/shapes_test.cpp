#include "decks.hpp"

namespace ekeland::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string const plate_with =
    "Problem:\n  Dimension: 2\n  Final Time: 1\n  Initial Condition: 0\n  Domain:\n    Lower: 0\n  "
    "  Upper: 4\n    Holes: ";
std::string const drilled =
    plate_with + "{drill: {Shape: Ball, Radius: 0.5, Centers: [[1, 1], [3, 1]]}}\n";

TEST(DeckShapes, HolesAndPartsGetTheirConditions) {
  Deck const deck =
      read_any(drilled +
               "  Boundary:\n    All: {Value: 1}\n    y: {Value: 2}\n    drill: {Value: 3}\n"
               "    top: {Face: drill, Where: y > 1, Value: 4}\n    edge: {Face: y lower, Where: x "
               "< 1, Value: 5}\n");
  std::vector<double> values;
  values.reserve(deck.problem.domain.face_count());
  for (int face = 0; face < deck.problem.domain.face_count(); ++face)
    values.push_back(deck.problem.condition_on(face).value.constant());
  EXPECT_THAT(values, testing::ElementsAre(1, 1, 2, 2, 5, 3, 4, 3, 4));
  EXPECT_THAT(deck.resolved, HasSubstr("Centers: [[1, 1], [3, 1]]"));
  expect_round_trip(deck);
}

TEST(DeckShapes, CentersMoveABoxAndAllOfACylinderButItsEnds) {
  Deck const deck = read_any(
      "Problem: {Dimension: 3, Final Time: 1, Initial Condition: 0, Boundary: {Side: {Value: 1}, z "
      "Upper: {Value: 2}},"
      " Domain: {Shape: Cylinder, Axis: z, Radius: 9, Lower: 0, Upper: 4, Holes: {"
      "a: {Lower: 0, Upper: 1, Centers: [[2, 2, 2]]}, b: {Shape: Cylinder, Axis: z, Radius: 1, "
      "Lower: 3, Upper: 4, Centers: [[-2, 0, 0]]}}}}");
  auto const contains = [&](std::vector<double> const& x) {
    return deck.problem.domain.contains(x.data());
  };
  EXPECT_FALSE(contains({2.4, 1.6, 2}));
  EXPECT_TRUE(contains({0.5, 0.5, 0.5}));
  EXPECT_FALSE(contains({-2, 0, 3.5}));
  EXPECT_TRUE(contains({-2, 0, 0.2}));
  EXPECT_EQ(deck.problem.condition_on(0).value.constant(), 1);
  EXPECT_EQ(deck.problem.condition_on(2).value.constant(), 2);
  expect_round_trip(deck);
}

TEST(DeckShapes, DataNeedNoValueInAHole) {
  EXPECT_EQ(error_in(drilled + "  Conductivity: (x - 1)^2 + (y - 1)^2 - 0.2\n  Source: log((x - "
                               "3)^2 + (y - 1)^2 - 0.2)\n"),
            "no error");
}

TEST(DeckShapes, ASmallCapIsFoundInManyDimensions) {
  EXPECT_EQ(error_in("Problem: {Dimension: 8, Final Time: 1, Initial Condition: 0, Domain: {Shape: "
                     "Ball, Radius: 1}, "
                     "Boundary: {cap: {Face: All, Where: x5 > 0.9992, Type: Flux}}}"),
            "no error");
}

TEST(DeckShapes, ErrorsNameTheKey) {
  std::vector<std::array<std::string, 3>> const cases{
      {plate_with + "{a: {Shape: Ball, Radius: 1, Centers: [[1, 1], [9, 1]]}}",
       ":8: Problem/Domain/Holes/a: ", "at (9, 1) takes nothing"},
      {plate_with + "{a: {Lower: -1, Upper: 5}}", "Holes/a: ", "leaves nothing"},
      {plate_with + "{a: {Lower: 2, Upper: 1}}", "Holes/a/Upper: ", "above Lower"},
      {plate_with + "{a: {Shape: Ball, Radius: 1, Centers: [[1], [3]]}}",
       "Holes/a/Centers: ", "1 coordinates"},
      {plate_with + "{a: {Shape: Ball, Radius: 1, Centers: [[1, 1], [3]]}}",
       "Holes/a/Centers: ", "differ in length"},
      {plate_with + "{a: {Shape: Ball, Radius: 1, Center: 2, Centers: [[1, 1]]}}",
       "Holes/a/Center: ", "keep one"},
      {plate_with + "{a: {Shape: Cylinder, Radius: 1, Lower: 0, Upper: 1}}",
       "Holes/a/Axis: ", "missing key"},
      {plate_with + "{Shape: Ball}", "Holes/Shape: ", "needs a name"},
      {plate_with + "{side: {Shape: Ball, Radius: 1}}", "Holes/side: ", "a face has this name"},
      {drilled + "  Boundary: {dril: {Value: 1}}",
       ":9: Problem/Boundary/dril: ", "did you mean drill?"},
      {drilled + "  Boundary: {Side: {Value: 1}}", "Boundary/Side: ", "a box has no Side"},
      {drilled + "  Boundary: {p: {Face: x1}}", "Boundary/p/Where: ", "missing key"},
      {drilled + "  Boundary: {p: {Face: x3, Where: 1}}", "Boundary/p/Face: ", "no such axis"},
      {drilled + "  Boundary: {x1: {Where: y < 1}}", "Boundary/x1: ", "a name of its own"},
      {drilled + "  Boundary: {p: {Face: drill, Where: y > 2}}",
       "Boundary/p/Where: ", "selects nothing"},
      {drilled + "  Boundary: {p: {Face: x1, Where: y > 2}, q: {Face: All, Where: y > 3}}",
       "Boundary/q/Where: ", "overlaps the part p"},
      {drilled + "  Boundary: {All: {Type: Periodic}}",
       "Boundary/All/Type: ", "the hole drill has no opposite face"},
      {plate_with + "{a: {Shape: Ball, Radius: 1}}\n  Boundary: {x: {Type: Periodic}}",
       "Boundary/x1/Type: ", "reaches the Periodic face"},
      {plate_with + "{a: {Lower: [3, 0], Upper: 4}}\n  Boundary: {x Upper: {Value: 1}}",
       "Boundary/x1 Upper: ", "leave nothing of this face"},
      {drilled + "Output: {Probes: {inner: [3, 1]}}",
       "Output/Probes/inner: ", "lies in the hole drill"}};
  for (auto const& [text, key, cause] : cases)
    EXPECT_THAT(error_in(text), AllOf(HasSubstr(key), HasSubstr(cause))) << text;
}

}  // namespace
}  // namespace ekeland::test
