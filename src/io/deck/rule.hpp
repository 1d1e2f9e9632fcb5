#pragma once

#include <Teuchos_ParameterEntry.hpp>
#include <limits>
#include <string>
#include <vector>

namespace ekeland::deck {

class Formulas;

struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool includes_low = true;
  bool includes_high = true;
};

// What a key accepts, and the type that its entry has once validated.
struct Rule {
  enum class Type {
    real,            // double
    integer,         // int
    seed,            // std::uint64_t
    choice,          // std::string, spelt as in choices
    formula,         // std::string
    text,            // std::string
    axis,            // int, counted from 0
    count_or_times,  // int, or Teuchos::Array<double> for a list
  };
  // Any but one gives a Teuchos::Array, except that one_or_list keeps a single value single. Points
  // lie one after another.
  enum class Count { one, list, one_or_list, per_dimension, points };
  enum class Variables { none, x, t_and_x, u, all };

  Type type = Type::real;
  Count count = Count::one;
  Range range;
  std::vector<std::string> choices;
  Variables variables = Variables::none;

  // Such as "a whole number from 1 to 1000".
  std::string description() const;
};

// The text or texts of an entry that has not been validated.
std::vector<std::string> texts_of(Teuchos::ParameterEntry const& entry);

// Turns an entry of text into the type of the rule, or throws InputError with the key.
Teuchos::RCP<Teuchos::ParameterEntryValidator const> make_validator(
    Rule const& rule, Teuchos::RCP<Formulas> const& formulas, std::string const& key);

}  // namespace ekeland::deck
