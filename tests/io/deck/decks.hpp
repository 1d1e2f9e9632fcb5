#pragma once

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "ekeland/core/error.hpp"
#include "io/deck/load.hpp"
#include "io/deck/strings.hpp"

namespace ekeland::test {

using Overrides = std::vector<std::string>;

// Five lines, so that whatever is appended begins on line 6.
inline std::string const square =
    "Problem:\n"
    "  Dimension: 2\n"
    "  Domain: {Lower: 0, Upper: 1}\n"
    "  Final Time: 1\n"
    "  Initial Condition: x*y\n";
// Seven lines.
inline std::string const minimax_square = square + "Solver:\n  Method: Minimax\n";

// Reads any valid deck, whether or not its method can solve it.
inline Deck read_any(std::string const& text, Overrides const& overrides = {}) {
  return deck::load(text, "deck.yaml", overrides, [](Problem const&, SolverOptions const&) {});
}

template <class Action>
std::string input_error(Action action) {
  try {
    action();
  } catch (InputError const& error) {
    return error.what();
  }
  return "no error";
}

inline std::string error_in(std::string const& text, Overrides const& overrides = {}) {
  return input_error([&] { read_any(text, overrides); });
}

template <class T>
std::string describe(std::vector<T> const& values) {
  return "[" + deck::joined(deck::number_texts(values), ", ") + "]";
}

inline std::string describe(MinimaxNetworkOptions const& network) {
  return fmt::format("{} {} {} {} {} {}", network.width, network.depth, network.leak,
                     network.epochs, describe(network.learning_rate.rates),
                     describe(network.learning_rate.last_iterations));
}

inline std::string describe(MinimaxOptions const& m) {
  return fmt::format("{} {} {} {} {} {} | {} {} {} {} | {} {} | {} | {} | {} {} {}", m.time_steps,
                     describe(m.step_times), m.interior_points, m.boundary_points, m.penalty,
                     static_cast<int>(m.precision), m.outer_iterations,
                     static_cast<int>(m.termination), m.stagnation_tolerance, m.stagnation_window,
                     m.initial_epochs, m.initial_learning_rate, describe(m.primal),
                     describe(m.dual), m.adam_beta1, m.adam_beta2, m.adam_epsilon);
}

inline std::string describe(Problem const& p) {
  std::vector<double> values{p.final_time, p.capacity, p.exponent,
                             p.potential_curvature.value_or(-99)};
  std::vector<double> const x(p.dimension(), 0.3);
  auto const add = [&](Expression const& formula) {
    values.push_back(formula(0.2, x.data(), 0.7));
  };
  for (auto const& formula : {p.initial_condition, p.source, p.potential.value_or(Expression(-99)),
                              p.exact_solution.value_or(Expression(-99))}) {
    add(formula);
  }
  for (auto const& formula : p.conductivity) add(formula);
  for (auto const& condition : p.boundary) {
    add(condition.value);
    values.insert(values.end(), {static_cast<double>(condition.type), condition.coefficient});
  }
  return fmt::format("{} {} {} {}", static_cast<int>(p.domain.shape()), describe(p.domain.lower()),
                     describe(p.domain.upper()), describe(values));
}

// Every value of a deck, with digits enough to tell any two doubles apart.
inline std::string describe(Deck const& deck) {
  auto const& s = deck.solver;
  auto text =
      fmt::format("{}\n{} {} {} {} {} {}\n{}", describe(deck.problem), static_cast<int>(s.method),
                  s.seed, describe(s.output_times), s.majorant.tolerance, s.majorant.time_budget,
                  static_cast<int>(s.majorant.network), describe(s.minimax));
  for (auto const& slice : deck.slices) {
    text += fmt::format("\n{} {} {} {}", slice.name, describe(slice.axes), describe(slice.through),
                        describe(slice.resolution));
  }
  return text;
}

inline void expect_round_trip(Deck const& deck) {
  Deck const again = read_any(deck.resolved);
  EXPECT_EQ(describe(again), describe(deck));
  EXPECT_EQ(again.resolved, deck.resolved);
  EXPECT_THAT(again.warnings, testing::IsEmpty());
}

}  // namespace ekeland::test
