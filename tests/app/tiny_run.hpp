#pragma once

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <sstream>
#include <string>
#include <vector>

#include "program.hpp"

namespace ekeland {

using Words = std::vector<std::string>;

inline Words split_at(char separator, std::string const& text) {
  Words parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

inline Words with_settings(Words words, Words const& settings) {
  for (auto const& setting : settings) words.insert(words.end(), {"--set", setting});
  return words;
}

inline constexpr char const* tiny_deck = R"(Problem:
  Dimension: 2
  Domain: {Shape: Box, Lower: 0, Upper: 2}
  Initial Condition: sin(pi*x/2)*sin(pi*y)
  Exact Solution: exp(-1.25*pi^2*t)*sin(pi*x/2)*sin(pi*y)
  Final Time: 0.01
Solver:
  Method: Minimax
  Time Steps: 2
  Interior Points: 200
  Boundary Points: 40
  Outer Iterations: 3
  Initial Fit: {Epochs: 50}
  Primal: {Width: 8, Epochs: 5}
  Dual: {Width: 8, Epochs: 5}
Output:
  Slices:
    plane: {Axes: [1, 2], Resolution: 5}
)";

class Program : public testing::Test {
 protected:
  Program() { folder.write("tiny.yaml", tiny_deck); }

  Outcome expect(int status, Words const& words) const {
    auto outcome = run_program(folder, words);
    EXPECT_EQ(outcome.status, status) << testing::PrintToString(words) << '\n' << outcome.err;
    return outcome;
  }

  Outcome eval(int status, std::string const& time, std::string const& points) const {
    folder.write("p.csv", points);
    return expect(status, {"eval", "output/tiny", "--time", time, "--points", "p.csv"});
  }

  nlohmann::json summary() const {
    return nlohmann::json::parse(folder.read("output/tiny/summary.json"));
  }

  std::string file(std::string const& name) const { return folder.read("output/tiny/" + name); }

  TemporaryFolder folder;
};

}  // namespace ekeland
