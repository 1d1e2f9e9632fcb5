#include "decks.hpp"

namespace ekeland::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

struct Case {
  char const* input;
  // How the message goes on after the file name or the argument.
  char const* start;
  char const* part;
};

void expect_errors(std::string const& preamble, std::vector<Case> const& cases) {
  for (auto const& [input, start, part] : cases) {
    EXPECT_THAT(error_in(preamble + input),
                AllOf(StartsWith(std::string("deck.yaml:") + start), HasSubstr(part)))
        << input;
  }
}

TEST(DeckErrors, InNames) {
  expect_errors(square,
                {{"  Conductivty: 1", "6: Problem/Conductivty: ", "did you mean Conductivity?"},
                 {"  Colour: 1", "6: Problem/Colour: ", "the keys here are Dimension"},
                 {"  Tolerance: 1", "6: Problem/Tolerance: ", "Solver/Tolerance"},
                 {"Source: 1", "6: Source: ", "move it to Problem/Source"},
                 {"  final time: 2", "6: Problem/Final Time: duplicate", "deck.yaml:4"},
                 {"Problem: {}", "6: Problem: duplicate", "deck.yaml:1"},
                 {"  Constants: {pi: 3}", "6: Problem/Constants/pi: ", "another name"},
                 {"  Constants: {x2: 3}", "6: Problem/Constants/x2: ", "another name"},
                 {"  Constants: {a b: 3}", "6: Problem/Constants/a b: ", "letters"},
                 {"  Boundary: {Type: Flux}", "6: Problem/Boundary/Type: ", "x2 Lower"},
                 {"  Boundary: {x3: {}}", "6: Problem/Boundary/x3: ", "x1 to x2"},
                 {"  Boundary: {x: {}, X1: {}}", "6: Problem/Boundary/x1: ", "duplicate"},
                 {"Output: {Slices: {../up: {}}}", "6: Output/Slices/../up: ", "files"},
                 {"Output: {Slices: {Top: {}, top: {}}}", "6: Output/Slices/top: ", "duplicate"}});
  expect_errors("", {{"Problme: {Dimension: 2}", "1: Problme: ", "did you mean Problem?"},
                     {"Root: {Problem: {}}\nSolver: {}", "2: Solver: ", "outside the root key"},
                     {"# a\nProblem: {Final Time: 1}", "2: Problem/Dimension: ", "missing key"},
                     {"Problem:\n  Dimension: 1\n  Domain: {Lower: 0}",
                      "3: Problem/Domain/Upper: ", "missing key"}});
}

TEST(DeckErrors, InTheProblem) {
  expect_errors(
      square,
      {{"  Source:\n  Capacity: 1", "6: Problem/Source: ", "empty"},
       {"  Source: ''", "6: Problem/Source: ", "empty"},
       {"  Source: sin(x", "6: Problem/Source: ", ")"},
       {"  Source: x[3]", "6: Problem/Source: ", "3"},
       {"  Source: [1, 2]", "6: Problem/Source: ", "this is a list"},
       {"  Source: {a: 1}", "6: Problem/Source: ", "this is a sublist"},
       {"  Source: sqrt(x - 0.5)", "6: Problem/Source: ", "x"},
       {"  Conductivity: x - 0.5", "6: Problem/Conductivity: ", "positive"},
       {"  Conductivity: [1, 2, 3]", "6: Problem/Conductivity: ", "Dimension is 2"},
       {"  Capacity: 1 + t", "6: Problem/Capacity: ", "'t' is the time"},
       {"  Capacity: 0", "6: Problem/Capacity: ", "above 0"},
       {"  Capacity: 1/0", "6: Problem/Capacity: ", "finite"},
       {"  Capacity: x", "6: Problem/Capacity: ", "x"},
       {"  Potential Curvature: 1", "6: Problem/Potential Curvature: ", "no Potential"},
       {"  Constants: {a: b, b: [c], c: a}", "6: Problem/Constants/a: ", "a -> b -> c -> a"},
       {"  Boundary: Flux", "6: Problem/Boundary: ", "must be a sublist"},
       {"  Boundary: {All: {Type: Dirichlett}}",
        "6: Problem/Boundary/All/Type: ", "did you mean Dirichlet?"},
       {"  Boundary: {All: {Type: Robin}}", "6: Problem/Boundary/All/Coefficient: ", "missing"},
       {"  Boundary: {All: {Ambient: 1}}", "6: Problem/Boundary/All/Ambient: ", "no effect"},
       {"  Boundary:\n    x1: {}\n    x2: {Value: log(y)}", "8: Problem/Boundary/x2/Value: ", ""}});
}

TEST(DeckErrors, InTheSolverAndOutput) {
  expect_errors(
      minimax_square,
      {{"  Outer Iterations: 2.5", "8: Solver/Outer Iterations: ", "not a whole number"},
       {"  Interior Points: 1e12", "8: Solver/Interior Points: ", "out of range"},
       {"  Seed: -1", "8: Solver/Seed: ", "from 0"},
       {"  Seed: 18446744073709551616", "8: Solver/Seed: ", "from 0"},
       {"  Tolerance: -1", "8: Solver/Tolerance: ", "above 0"},
       {"  Adam: {Beta1: 1}", "8: Solver/Adam/Beta1: ", "below 1"},
       {"  Time Steps: [0, 1]", "8: Solver/Time Steps: ", "leave out 0"},
       {"  Time Steps: []", "8: Solver/Time Steps: ", "empty"},
       {"  Time Steps: [0.5, 0.25, 1]", "8: Solver/Time Steps: ", "0.25 does not come after 0.5"},
       {"  Time Steps: [0.5]", "8: Solver/Time Steps: ", "Final Time is 1"},
       {"  Primal: {Learning Rate: [1, 2]}", "8: Solver/Primal/Learning Rate: ", "Schedule"},
       {"  Dual: {Schedule: 3}", "8: Solver/Dual/Schedule: ", "length 1"},
       {"Output: {Times: 2}", "8: Output/Times: ", "after Final Time"},
       {"Output: {Slices: {a: {Axes: [0, 1]}}}", "8: Output/Slices/a/Axes: ", "no axis 0"},
       {"Output: {Slices: {a: {Axes: [1, x]}}}", "8: Output/Slices/a/Axes: ", "twice"},
       {"Output: {Slices: {a: {Axes: []}}}", "8: Output/Slices/a/Axes: ", "one, two or three"},
       {"Output: {Slices: {a: {Through: 2}}}", "8: Output/Slices/a/Through: ", "outside"},
       {"Output: {Slices: {a: {Resolution: 1e5}}}",
        "8: Output/Slices/a/Resolution: ", "lower the resolution"}});
}

TEST(DeckErrors, ADecimalCommaIsNeverMisread) {
  expect_errors(square,
                {{"  Capacity: 0,5", "6: Problem/Capacity: ", "decimal comma"},
                 {"  Source: 0,5*x", "6: Problem/Source: ", "decimal comma"},
                 {"  Source: sin(0,5*x)", "6: Problem/Source: ", "decimal"},
                 {"  Constants: {a: 0,5, b: 1}", "6: Problem/Constants/a: ", "decimal comma"},
                 {"  Constants: {a: [0,5, 1,5]}", "6: Problem/Constants/a: ", "decimal comma"},
                 {"  Constants: {a: [0,5; 1,5]}", "6: Problem/Constants/a: ", ";"},
                 {"Output: {Times: [0,1,0,1]}", "6: Output/Times: ", "decimal comma"},
                 {"Output: {Times: [0,5,1]}", "6: Output/Times: ", "decimal comma"},
                 {"Output: {Times: [0,1]}", "6: Output/Times: ", "decimal comma"},
                 {"Solver: {Interior Points: 10,000}", "6: Solver/Interior Points: ", "10000"}});
}

TEST(DeckErrors, InTheSyntax) {
  expect_errors(square, {{"---\nSolver: {}", "6: ", "second YAML document"},
                         {"  Source: - x", "6: ", "remove the space"},
                         {"  Source = 1", "6: ", "Key: value"},
                         {"\tSource: 1", "6: ", "tabs and spaces"},
                         {"  Source: 'x\n", "6: ", "quotation"},
                         {"  Constants: {a: 1\n", "6: ", "not valid YAML"},
                         {"    Source: 1", "6: ", "indentation"}});
  expect_errors("",
                {{"", "1: ", "no keys"}, {"x,y\n1,2", "1: ", "no keys"}, {", ", "1: ", "YAML"}});
}

TEST(DeckErrors, InXml) {
  auto const error_with = [](std::string const& element) {
    return error_in("<ParameterList>\n<ParameterList name='Problem'>\n" + element +
                    "\n</ParameterList></ParameterList>");
  };
  std::string const two = "<Parameter name='Dimension' type='int' value='2'/>";
  EXPECT_THAT(error_with(two + "\n" + two),
              StartsWith("deck.yaml:4: Problem/Dimension: duplicate"));
  EXPECT_THAT(error_with("<Parameter name='Dimension' type='int' value='two'/>"),
              StartsWith("deck.yaml:3: Problem/Dimension: "));
  EXPECT_THAT(error_with("<Parameter name='Dimension' valeu='2'/>"),
              StartsWith("deck.yaml:3: the attribute 'valeu'"));
  EXPECT_THAT(error_with("<Dimension>2</Dimension>"),
              StartsWith("deck.yaml:3: this is not Teuchos XML"));
  EXPECT_THAT(error_with("<Parameter name=Dimension/>"), StartsWith("deck.yaml:3: not valid XML"));
}

TEST(DeckErrors, NameTheOverride) {
  for (auto const& [input, start, part] :
       std::vector<Case>{{"Solver/Sead=1", "Solver/Sead: ", "did you mean Seed?"},
                         {"Solver/Seed", "there is no '='", ""},
                         {"Solver/Seed=", "the value is empty", "null"},
                         {"Solver=1", "Solver: ", "must be a sublist"},
                         {"Problem/Dimension/x=1", "Problem/Dimension: ", "this is a sublist"},
                         {"Problem/Domain/Upper=-1", "Problem/Domain/Upper: ", "above Lower"},
                         {"Problem/Domain/Radius=1", "Problem/Domain/Radius: ", "Shape is Box"},
                         {"Output/Times=[1", "not valid YAML", "closed"}}) {
    EXPECT_THAT(error_in(square, {"Solver/Seed=1", input}),
                AllOf(StartsWith(fmt::format("--set \"{}\": {}", input, start)), HasSubstr(part)));
  }
}

TEST(DeckErrors, WhatTheMethodRefusesGetsALine) {
  EXPECT_THAT(input_error([] {
                parse_deck(square + "  Exponent: 3\nSolver: {Method: Minimax}", "a.yaml");
              }),
              StartsWith("a.yaml:6: Problem/Exponent: "));
}

}  // namespace
}  // namespace ekeland::test
