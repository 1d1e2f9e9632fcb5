#include "partition.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "fragment.hpp"
#include "from_code.hpp"

namespace ekeland {
namespace {

using formula::Fragment;

// Each part needs an entry for each point. Beyond this many more parts than the formula has axes,
// the axes themselves are the parts.
constexpr std::size_t spare_parts = 16;

enum Side { before, after, mixed, side_count };

// The sum or the product of up to three terms. The mixed one is in the outer coordinates.
struct Grouped {
  std::array<std::optional<Fragment>, side_count> terms;
  Opcode join = Opcode::add;

  int count() const {
    return static_cast<int>(std::count_if(terms.begin(), terms.end(),
                                          [](auto const& term) { return term.has_value(); }));
  }
  Side side() const { return count() > 1 || terms[mixed] ? mixed : terms[before] ? before : after; }
  bool is_constant() const {
    return side() == before && terms[before] && terms[before]->is_constant();
  }
};

Grouped alone(Side side, Fragment fragment) {
  Grouped grouped;
  grouped.terms[side] = std::move(fragment);
  return grouped;
}

class Partitioner {
 public:
  Partitioner(Expression const& formula, int axis, bool groups)
      : axis_(axis), most_parts_(formula.axes().size() + spare_parts) {
    for (Instruction const& step : formula.code()) {
      if (has_too_many_parts()) return;
      Grouped result = operand_count(step.opcode) == 0 ? leaf(step) : operation(step);
      if (!groups && !result.is_constant()) result = alone(mixed, taken(std::move(result), mixed));
      stack_.push_back(std::move(result));
    }
    outer_ = taken(pop(), mixed);
  }

  bool fits() const {
    return !has_too_many_parts() && std::max(outer_.depth, deepest_) <= formula_stack_size;
  }

  Partition result() && {
    for (Instruction& step : outer_.code) {
      if (step.opcode == Opcode::coordinate && step.integer < 0)
        step.integer = static_cast<int>(parts_[before].size()) - step.integer;
    }
    return {parts_[before], parts_[after], expression_from_code(std::move(outer_.code))};
  }

 private:
  bool has_too_many_parts() const {
    return parts_[before].size() + parts_[after].size() > most_parts_;
  }

  Grouped pop() {
    Grouped top = std::move(stack_.back());
    stack_.pop_back();
    return top;
  }

  Grouped leaf(Instruction const& step) const {
    if (step.opcode != Opcode::coordinate || step.integer < axis_)
      return alone(before, formula::leaf(step));
    if (step.integer > axis_) return alone(after, formula::leaf(step));
    return alone(mixed, formula::leaf({Opcode::coordinate}));
  }

  // Until their number is known, the parts after the axis count down from -1.
  Fragment outer_coordinate(Side side, Fragment part) {
    if (side == mixed || part.is_constant()) return part;
    deepest_ = std::max(deepest_, part.depth);
    auto& parts = parts_[side];
    auto const same = std::find_if(parts.begin(), parts.end(), [&](Expression const& other) {
      return other.code() == part.code;
    });
    int const number = static_cast<int>(same - parts.begin()) + 1;
    if (same == parts.end()) parts.push_back(expression_from_code(std::move(part.code)));
    return formula::leaf({Opcode::coordinate, false, side == before ? number : -number});
  }

  // As one fragment, for a side on which all of it lies, or in the outer coordinates.
  Fragment taken(Grouped value, Side side) {
    std::optional<Fragment> whole;
    for (Side const own : {mixed, before, after}) {
      auto& term = value.terms[own];
      if (!term) continue;
      Fragment next = side == mixed ? outer_coordinate(own, std::move(*term)) : std::move(*term);
      whole =
          whole ? formula::binary(value.join, std::move(*whole), std::move(next)) : std::move(next);
    }
    return whole.value_or(Fragment());
  }

  Grouped joined(Opcode join, Grouped a, Grouped b) {
    for (Grouped* const value : {&a, &b}) {
      if (value->count() > 1 && value->join != join)
        *value = alone(mixed, taken(std::move(*value), mixed));
    }
    a.join = join;
    for (Side const side : {before, after, mixed}) {
      auto& own = a.terms[side];
      auto& other = b.terms[side];
      if (other)
        own = own ? formula::binary(join, std::move(*own), std::move(*other)) : std::move(other);
    }
    return a;
  }

  Grouped operation(Instruction const& step) {
    int const count = operand_count(step.opcode);
    std::array<Grouped, 3> operands;
    for (int i = count - 1; i >= 0; --i) operands[i] = pop();
    if (count > 1 && step.swapped) std::swap(operands[0], operands[1]);
    if (step.opcode == Opcode::add || step.opcode == Opcode::multiply)
      return joined(step.opcode, std::move(operands[0]), std::move(operands[1]));

    std::optional<Side> common;
    for (int i = 0; i < count; ++i) {
      if (!operands[i].is_constant())
        common = !common || common == operands[i].side() ? operands[i].side() : mixed;
    }
    Side const side = common.value_or(before);
    auto const operand = [&](int i) { return taken(std::move(operands[i]), side); };
    Fragment first = operand(0);
    if (count == 1) return alone(side, formula::unary(step, std::move(first)));
    Fragment second = operand(1);
    if (count == 2)
      return alone(side, formula::binary(step.opcode, std::move(first), std::move(second)));
    return alone(side, formula::selection(operand(2), std::move(first), std::move(second)));
  }

  int axis_;
  std::size_t most_parts_;
  std::vector<Grouped> stack_;
  std::array<std::vector<Expression>, 2> parts_;
  Fragment outer_;
  int deepest_ = 0;
};

}  // namespace

Partition partition_at(Expression const& formula, int axis) {
  Partitioner grouped(formula, axis, true);
  return grouped.fits() ? std::move(grouped).result() : Partitioner(formula, axis, false).result();
}

}  // namespace ekeland
