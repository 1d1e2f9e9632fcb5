#include "ekeland/expression/lookup_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "ekeland/core/error.hpp"

namespace ekeland {
namespace {

bool is_grid(std::vector<LookupTable::Axis> const& axes, std::vector<double> const& values) {
  auto const are_finite = [](std::vector<double> const& numbers) {
    return std::all_of(numbers.begin(), numbers.end(), [](double a) { return std::isfinite(a); });
  };
  std::size_t count = 1;
  for (auto const& axis : axes) {
    auto const& knots = axis.knots;
    if (knots.size() < 2 || !are_finite(knots) ||
        std::adjacent_find(knots.begin(), knots.end(), std::greater_equal<>()) != knots.end())
      return false;
    count *= knots.size();
  }
  return !axes.empty() && axes.size() <= LookupTable::most_arguments && count == values.size() &&
         are_finite(values);
}

}  // namespace

// Each line of the grid along its longest axis is a polyline, and hat functions of the other
// arguments weigh it.
LookupTable::LookupTable(std::string name, std::vector<Axis> axes, std::vector<double> values)
    : name_(std::move(name)), axes_(std::move(axes)), values_(std::move(values)) {
  if (!is_grid(axes_, values_)) {
    throw InputError(
        fmt::format("the table {} needs one to three arguments with two or more increasing knots "
                    "each, and a finite value at each point of their grid",
                    name_));
  }
  int const count = static_cast<int>(axes_.size());
  auto const size_of = [&](int argument) { return static_cast<int>(axes_[argument].knots.size()); };
  std::vector<int> strides(count, 1);
  int longest = count - 1;
  for (int argument = count - 2; argument >= 0; --argument) {
    strides[argument] = strides[argument + 1] * size_of(argument + 1);
    if (size_of(argument) > size_of(longest)) longest = argument;
  }
  for (int start = 0; start < static_cast<int>(values_.size()); ++start) {
    if (start / strides[longest] % size_of(longest) != 0) continue;
    Term& term = terms_.emplace_back();
    for (int argument = 0; argument < count; ++argument) {
      int const knot = start / strides[argument] % size_of(argument);
      int const first = std::max(knot - 1, 0);
      std::vector<double> line(argument == longest ? size_of(longest)
                                                   : std::min(knot + 2, size_of(argument)) - first);
      for (int k = 0; k < static_cast<int>(line.size()); ++k)
        line[k] = argument == longest ? values_[start + k * strides[longest]]
                  : first + k == knot ? 1
                                      : 0;
      term.push_back(add_polyline(argument, first, std::move(line)));
    }
  }
}

Polyline const* LookupTable::add_polyline(int argument, int first_knot,
                                          std::vector<double> values) {
  auto const& own = ordinates_.emplace_back(std::move(values));
  polylines_.push_back({static_cast<int>(own.size()), &axes_[argument].knots[first_knot],
                        own.data(), this, argument});
  return &polylines_.back();
}

void LookupTable::check_argument(int argument, double value, double slack) const {
  auto const& [knots, first_place, last_place] = axes_[argument];
  double const margin = slack * (knots.back() - knots.front());
  bool const is_below = value < knots.front() - margin;
  if (!is_below && !(value > knots.back() + margin)) return;
  auto const& place = is_below ? first_place : last_place;
  throw InputError(fmt::format(
      "{} of the table {} reaches {:.9g}, but the table {} at {:.9g}{}; extend it, or limit the "
      "argument with {}",
      axes_.size() == 1 ? "the argument" : fmt::format("argument {}", argument + 1), name_, value,
      is_below ? "begins" : "ends", is_below ? knots.front() : knots.back(),
      place.empty() ? "" : " (" + place + ")", is_below ? "max" : "min"));
}

}  // namespace ekeland
