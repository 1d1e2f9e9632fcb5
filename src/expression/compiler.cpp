#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

#include "fragment.hpp"
#include "lexer.hpp"
#include "syntax.hpp"

namespace ekeland::formula {
namespace {

using Kind = Node::Kind;

// Counts what folds away too, because unrolling it takes time all the same.
constexpr int max_unrolled_size = 1'000'000;
constexpr double max_counter = 1e9;
constexpr double table_rounding = 1e-13;

// Turns a tree into code, unrolling its loops.
class Compiler {
 public:
  explicit Compiler(int dimension) : dimension_(dimension) {}
  int size() const { return size_; }

  Fragment compile(Node const& node) {
    if (++size_ > max_unrolled_size) {
      refuse(node.column, fmt::format("with its sums and products written out it has more than {} "
                                      "parts; use fewer terms",
                                      max_unrolled_size));
    }
    Fragment result = translate(node);
    if (result.depth > formula_stack_size) {
      refuse(node.column, fmt::format("this needs more than {} intermediate values at once; nest "
                                      "less deeply, above all in the conditions of where",
                                      formula_stack_size));
    }
    return result;
  }

 private:
  Fragment translate(Node const& node) {
    switch (node.kind) {
      case Kind::counter:
        return counter(node);
      case Kind::coordinate:
        return coordinate(node);
      case Kind::entry:
        return entry(node);
      case Kind::function:
        return unary({node.opcode}, compile(node.children[0]));
      case Kind::chain:
        return chain(node);
      case Kind::where:
        return where(node);
      case Kind::loop:
        return loop(node);
      case Kind::table:
        return table(node);
      case Kind::leaf:
        break;
    }
    return leaf({node.opcode, false, 0, node.number});
  }

  double whole_number(Node const& node, char const* role) {
    Fragment const value = compile(node);
    if (!value.is_constant()) {
      refuse(node.column, fmt::format("{} cannot depend on t, x or u; build it from numbers, "
                                      "constants, d and counters",
                                      role));
    }
    double const rounded = std::round(value.constant());
    if (!(std::abs(value.constant() - rounded) <= 1e-9 && std::abs(rounded) <= max_counter)) {
      refuse(node.column, fmt::format("{} is {}; make it a whole number of at most nine digits",
                                      role, value.constant()));
    }
    return rounded;
  }

  Fragment counter(Node const& node) const {
    auto const& value = counters_[node.level];
    if (!value) refuse(node.column, "the bounds of a loop cannot use its own counter; rename it");
    return constant(*value);
  }

  Fragment coordinate(Node const& node) {
    auto const index = static_cast<int>(whole_number(node.children[0], "the index"));
    if (index < 1 || index > dimension_) {
      refuse(node.column, fmt::format("there is no coordinate {0} when Dimension is {1}; the index "
                                      "must be from 1 to {1}",
                                      index, dimension_));
    }
    return leaf({Opcode::coordinate, false, index - 1});
  }

  Fragment entry(Node const& node) {
    auto const index = static_cast<int>(whole_number(node.children[0], "the index"));
    if (index < 1 || index > static_cast<int>(node.list->size())) {
      refuse(node.column,
             fmt::format("there is no {}[{}]; keep the index from 1 to {}, or lengthen "
                         "the list",
                         node.name, index, node.list->size()));
    }
    return constant((*node.list)[index - 1]);
  }

  Fragment chain(Node const& node) {
    Fragment result = compile(node.children[0]);
    for (std::size_t i = 1; i < node.children.size(); ++i) {
      Node::Link const link = node.children[i].link;
      Fragment operand = compile(node.children[i]);
      if (link.reversed) std::swap(result, operand);
      result = binary(link.opcode, std::move(result), std::move(operand));
    }
    return result;
  }

  Fragment where(Node const& node) {
    Fragment condition = compile(node.children[0]);
    if (condition.is_constant()) {
      if (std::isnan(condition.constant())) return condition;
      // The other branch may index out of range, as in where(i < d, x[i + 1], x[1]).
      return compile(node.children[condition.constant() != 0 ? 1 : 2]);
    }
    Fragment chosen = compile(node.children[1]);
    return selection(condition, std::move(chosen), compile(node.children[2]));
  }

  Fragment loop(Node const& node) {
    counters_.emplace_back();
    auto const first = static_cast<int>(whole_number(node.children[0], "the first bound"));
    auto const last = static_cast<int>(whole_number(node.children[1], "the last bound"));
    Fragment result = constant(node.opcode == Opcode::add ? 0 : 1);
    for (int value = first; value <= last; ++value) {
      counters_.back() = value;
      result = binary(node.opcode, std::move(result), compile(node.children[2]));
    }
    counters_.pop_back();
    return result;
  }

  Fragment table(Node const& node) {
    std::optional<Fragment> sum;
    for (auto const& term : node.table->terms()) {
      Fragment product = constant(1);
      for (Polyline const* const line : term) {
        Fragment argument = compile(node.children[line->argument]);
        if (argument.is_constant()) node.table->check_argument(line->argument, argument.constant());
        product = binary(Opcode::multiply, std::move(product),
                         unary({Opcode::table, false, 0, 0, line}, std::move(argument)));
      }
      sum = sum ? binary(Opcode::add, std::move(*sum), std::move(product)) : std::move(product);
    }
    if (node.children.size() == 1) return sum.value_or(Fragment());
    // This changes no value, but tells interval arithmetic that the hat functions add up to 1.
    auto const [least, most] =
        std::minmax_element(node.table->values().begin(), node.table->values().end());
    double const margin = table_rounding * (std::abs(*least) + std::abs(*most));
    return binary(Opcode::min,
                  binary(Opcode::max, sum.value_or(Fragment()), constant(*least - margin)),
                  constant(*most + margin));
  }

  int dimension_;
  int size_ = 0;
  // One for each enclosing loop; empty while its bounds are compiled.
  std::vector<std::optional<int>> counters_;
};

}  // namespace

Compiled compile(Node const& root, int dimension) {
  Compiler compiler(dimension);
  Fragment result = compiler.compile(root);
  if (result.is_constant() && !std::isfinite(result.constant())) {
    refuse(1, fmt::format("its value is {}; look for a division by zero, an overflow, or a root, "
                          "power or logarithm of a negative number",
                          std::isnan(result.constant()) ? "NaN" : "infinite"));
  }
  return {std::move(result.code), compiler.size()};
}

}  // namespace ekeland::formula
