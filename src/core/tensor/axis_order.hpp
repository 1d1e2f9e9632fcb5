#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "ekeland/core/archive.hpp"

namespace ekeland::tensor {

// For each core of a train, the axis of the domain that it belongs to.
using AxisOrder = std::vector<int>;

inline AxisOrder natural_order(int dimension) {
  AxisOrder order(dimension);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

inline bool is_natural(AxisOrder const& order) {
  return std::is_sorted(order.begin(), order.end());
}

inline int position_in(AxisOrder const& order, int axis) {
  return static_cast<int>(std::find(order.begin(), order.end(), axis) - order.begin());
}

// The natural order needs no array.
inline void store_order(AxisOrder const& order, Archive& archive, std::string const& name) {
  if (!is_natural(order)) archive[name] = {order.begin(), order.end()};
}

// Throws InputError if the array is damaged.
inline AxisOrder restore_order(Archive const& archive, std::string const& name, int dimension) {
  AxisOrder order = natural_order(dimension);
  if (archive.count(name) == 0) return order;
  auto const& stored = array_in(archive, name, dimension);
  if (!std::is_permutation(stored.begin(), stored.end(), order.begin(),
                           [](double a, double b) { return a == b; }))
    throw InputError("the stored array " + name + " is damaged");
  std::transform(stored.begin(), stored.end(), order.begin(),
                 [](double axis) { return static_cast<int>(axis); });
  return order;
}

}  // namespace ekeland::tensor
