#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ekeland/method/options.hpp"
#include "io/deck/rule.hpp"

namespace ekeland::deck {

inline constexpr int max_dimension = 1000;

// Stand in a path for the names that a user chooses.
inline constexpr char const* any_constant = "<constant>";
inline constexpr char const* any_face = "<face>";
inline constexpr char const* any_hole = "<hole>";
inline constexpr char const* any_slice = "<slice>";
inline constexpr char const* any_table = "<table>";
inline constexpr char const* any_probe = "<probe>";

// A key has an effect only if another key, a choice, has one of these values.
struct Condition {
  std::string path;
  std::vector<std::string> values;
};

struct Key {
  std::string path;
  Rule rule;
  std::string doc;
  // As a deck would write it.
  std::optional<std::string> default_text;
  bool is_required = false;
  std::vector<Condition> conditions;
  // Copies a validated value into the solver options.
  std::function<void(Teuchos::ParameterEntry const&, SolverOptions&)> store;
  // A key that takes the place of this one's default, if it is given.
  std::string replaced_by{};
};

// Every key of a deck, in the order of a resolved deck. Some defaults depend on the dimension.
std::vector<Key> make_keys(int dimension);

// The paths of the keys, with their placeholders.
std::vector<std::string> const& key_paths();

}  // namespace ekeland::deck
