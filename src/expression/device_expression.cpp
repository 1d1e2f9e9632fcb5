#include "ekeland/expression/device_expression.hpp"

#include <string>

namespace ekeland {
namespace {

template <class T>
Kokkos::View<T*, Kokkos::LayoutRight> upload(std::string const& label,
                                             std::vector<T> const& values) {
  Kokkos::View<T*, Kokkos::LayoutRight> device(
      Kokkos::view_alloc(label, Kokkos::WithoutInitializing), values.size());
  Kokkos::View<T const*, Kokkos::LayoutRight, Kokkos::HostSpace, Kokkos::MemoryUnmanaged> const
      host(values.data(), values.size());
  Kokkos::deep_copy(device, host);
  return device;
}

}  // namespace

DeviceExpression::DeviceExpression(Expression const& expression)
    : code_(upload("ekeland::expression::code", expression.code())) {}

DeviceExpressionList::DeviceExpressionList(std::vector<Expression> const& expressions) {
  std::vector<Instruction> code;
  std::vector<CodeRange> ranges;
  Expression const* previous = nullptr;
  for (auto const& expression : expressions) {
    // The many faces of a box mostly have the same formula, and then share its code.
    if (previous != nullptr && expression == *previous) {
      ranges.push_back(ranges.back());
      continue;
    }
    ranges.push_back({static_cast<int>(code.size()), static_cast<int>(expression.code().size())});
    code.insert(code.end(), expression.code().begin(), expression.code().end());
    previous = &expression;
  }
  code_ = upload("ekeland::expression::code", code);
  ranges_ = upload("ekeland::expression::ranges", ranges);
}

}  // namespace ekeland
