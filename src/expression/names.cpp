#include "names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "ekeland/core/error.hpp"
#include "ekeland/core/spelling.hpp"

namespace ekeland::formula {
namespace {

using Kind = Node::Kind;

constexpr Function functions[] = {{"sin", Kind::function, Opcode::sin, "a"},
                                  {"cos", Kind::function, Opcode::cos, "a"},
                                  {"tan", Kind::function, Opcode::tan, "a"},
                                  {"exp", Kind::function, Opcode::exp, "a"},
                                  {"log", Kind::function, Opcode::log, "a"},
                                  {"ln", Kind::function, Opcode::log, "a"},
                                  {"sqrt", Kind::function, Opcode::sqrt, "a"},
                                  {"abs", Kind::function, Opcode::abs, "a"},
                                  {"sinh", Kind::function, Opcode::sinh, "a"},
                                  {"cosh", Kind::function, Opcode::cosh, "a"},
                                  {"tanh", Kind::function, Opcode::tanh, "a"},
                                  {"erf", Kind::function, Opcode::erf, "a"},
                                  {"erfc", Kind::function, Opcode::erfc, "a"},
                                  {"min", Kind::chain, Opcode::min, "a, b"},
                                  {"max", Kind::chain, Opcode::max, "a, b"},
                                  {"pow", Kind::chain, Opcode::power, "a, b"},
                                  {"where", Kind::where, Opcode::select, "condition, a, b"},
                                  {"sum", Kind::loop, Opcode::add, "i, term"},
                                  {"prod", Kind::loop, Opcode::multiply, "i, factor"}};

Function const* find_function(std::string_view name) {
  for (auto const& function : functions) {
    if (function.name == name) return &function;
  }
  return nullptr;
}

// 1 for x and x1, 2 for y and x2, and so on, whatever the dimension.
std::optional<double> coordinate_number(std::string_view name) {
  if (name == "x" || name == "y" || name == "z") return name[0] - 'x' + 1;
  if (name.size() < 2 || name[0] != 'x' || !std::all_of(name.begin() + 1, name.end(), is_digit)) {
    return std::nullopt;
  }
  double number = HUGE_VAL;
  std::from_chars(name.data() + 1, name.data() + name.size(), number);
  return number;
}

// Null if the name is free.
char const* built_in_meaning(std::string_view name) {
  if (name == "t") return "the time";
  if (name == "u") return "the solution";
  if (name == "d") return "the dimension";
  if (name == "pi") return "the number 3.14159...";
  if (coordinate_number(name)) return "a coordinate";
  return find_function(name) != nullptr ? "a function" : nullptr;
}

}  // namespace

bool Names::is_constant(std::string const& name) const {
  return scope_.numbers.count(name) + scope_.lists.count(name) != 0;
}

void Names::require(bool is_available, Token const& name) const {
  if (is_available) return;
  std::string allowed = "numbers and constants";
  if (scope_.has_solution) allowed.insert(0, "u, ");
  if (scope_.has_position) allowed.insert(0, "x, ");
  if (scope_.has_time) allowed.insert(0, "t, ");
  refuse(name.column, fmt::format("'{}' is {}, which this formula cannot depend on; use only {}",
                                  name.text, built_in_meaning(name.text), allowed));
}

void Names::refuse_unknown(Token const& name) const {
  std::vector<std::string> known = counters_;
  for (auto const& entry : scope_.numbers) known.push_back(entry.first);
  for (auto const& entry : scope_.lists) known.push_back(entry.first);
  if (scope_.has_time) known.emplace_back("t");
  if (scope_.has_solution) known.emplace_back("u");
  if (scope_.has_position) {
    known.insert(known.end(), {"x", "y", "z"});
    for (int i = 1; i <= dimension(); ++i) known.push_back(fmt::format("x{}", i));
  }
  known.insert(known.end(), {"pi", "d"});
  auto const nearest = name.text == "e" ? "exp(1)" : nearest_name(name.text, known);
  refuse(
      name.column,
      fmt::format("unknown name '{}'; {} it under Constants", name.text,
                  nearest ? fmt::format("did you mean '{}'? If not, define", *nearest) : "define"));
}

Node Names::coordinate(Token const& name, Node index) const {
  require(scope_.has_position, name);
  Node node = make_node(Kind::coordinate, name.column);
  node.children.push_back(std::move(index));
  return node;
}

std::optional<Node> Names::find_variable(Token const& name) const {
  if (auto const number = coordinate_number(name.text)) {
    return coordinate(name, make_number(*number, name.column));
  }
  if (name.text != "t" && name.text != "u") return std::nullopt;
  bool const is_time = name.text == "t";
  require(is_time ? scope_.has_time : scope_.has_solution, name);
  return make_node(Kind::leaf, name.column, is_time ? Opcode::time : Opcode::solution);
}

std::optional<Node> Names::find_value(Token const& name) const {
  auto const counter = std::find(counters_.rbegin(), counters_.rend(), name.text);
  if (counter != counters_.rend()) {
    Node node = make_node(Kind::counter, name.column);
    node.level = static_cast<int>(counters_.rend() - counter) - 1;
    return node;
  }
  if (is_constant(name.text)) {
    check_constant_name(name.text);
    auto const number = scope_.numbers.find(name.text);
    if (number == scope_.numbers.end()) return std::nullopt;
    return make_number(number->second, name.column);
  }
  if (name.text == "d") return make_number(dimension(), name.column);
  if (lower_case(name.text) == "pi") return make_number(M_PI, name.column);
  return find_variable(name);
}

Node Names::value(Token const& name) const {
  if (auto node = find_value(name)) return std::move(*node);
  if (is_constant(name.text)) {
    refuse(name.column, fmt::format("'{0}' is a list; choose an entry, as in {0}[1]", name.text));
  }
  if (table(name) != nullptr)
    refuse(name.column,
           fmt::format("'{0}' is a table; give its arguments, as in {0}(t)", name.text));
  if (auto const* function = find_function(lower_case(name.text))) {
    refuse(name.column, fmt::format("'{}' is a function; write {}({})", name.text, function->name,
                                    function->arguments));
  }
  refuse_unknown(name);
}

Node Names::element(Token const& name, Node index) const {
  if (auto const list = scope_.lists.find(name.text); list != scope_.lists.end()) {
    check_constant_name(name.text);
    Node node = make_node(Kind::entry, name.column);
    node.list = &list->second;
    node.name = name.text;
    node.children.push_back(std::move(index));
    return node;
  }
  if (name.text == "x" && !is_constant(name.text)) return coordinate(name, std::move(index));
  value(name);  // an unknown name or a function has a better message
  refuse(name.column, fmt::format("'{}' is a single number and takes no index; remove the index, "
                                  "or use a list from Constants",
                                  name.text));
}

Function const& Names::function(Token const& name) const {
  if (auto const* function = find_function(lower_case(name.text));
      function != nullptr && !is_constant(name.text)) {
    return *function;
  }
  bool const has_entries = name.text == "x" || scope_.lists.count(name.text) != 0;
  if (find_value(name) || has_entries) {
    refuse(name.column,
           fmt::format("'{0}' is not a function; write {0}*(...) for a product{1}", name.text,
                       has_entries ? fmt::format(" or {}[...] for an entry", name.text) : ""));
  }
  std::vector<std::string> known;
  std::string listing;
  for (auto const& function : functions) {
    listing += ' ' + known.emplace_back(function.name);
  }
  for (auto const& entry : scope_.tables) listing += ' ' + known.emplace_back(entry.first);
  auto const nearest = nearest_name(name.text, known);
  refuse(name.column,
         fmt::format("unknown function '{}'; {} functions are{}", name.text,
                     nearest ? fmt::format("did you mean '{}'? The", *nearest) : "the", listing));
}

LookupTable const* Names::table(Token const& name) const {
  auto const found = scope_.tables.find(name.text);
  return found == scope_.tables.end() ? nullptr : found->second.get();
}

void Names::enter_loop(Token const& counter) {
  char const* meaning = is_constant(counter.text) ? "a constant" : built_in_meaning(counter.text);
  if (meaning != nullptr) {
    refuse(counter.column,
           fmt::format("'{}' is already {}; give the counter another name", counter.text, meaning));
  }
  counters_.push_back(counter.text);
}

}  // namespace ekeland::formula

void ekeland::check_constant_name(std::string_view name) {
  if (name.empty() || !formula::starts_name(name[0]) ||
      !std::all_of(name.begin(), name.end(), formula::continues_name)) {
    throw InputError(
        fmt::format("a formula could not refer to '{}'; name a constant with the letters a to z "
                    "in either case, digits and _, and start with a letter",
                    name));
  }
  if (char const* meaning = formula::built_in_meaning(name)) {
    throw InputError(fmt::format(
        "in a formula '{0}' is already {1}; give the constant another name, such as {0}_0", name,
        meaning));
  }
}
