#include <algorithm>
#include <cmath>

#include "expression/algebra.hpp"
#include "findings.hpp"

namespace ekeland::surveying {
namespace {

// An argument is taken to be monotone on each of so many cells.
constexpr int scanned_cells = 1024;
constexpr int root_halvings = 64;

}  // namespace

std::vector<Plane> table_planes(Field const& field, Expression const& expression) {
  std::vector<Plane> planes;
  for (TableCall const& call : table_calls(expression)) {
    Formula const argument(call.argument.code(), field.region, field.work);
    if (argument.variables().size() != 1) continue;
    int const variable = argument.variables().front();
    Point point = field.samples.front();
    auto const value_at = [&](double x) {
      point[variable] = x;
      return argument(point);
    };
    auto const& knots = call.table->axes()[call.number].knots;
    Interval const side = field.region.sides()[variable];
    for (int cell = 0; cell < scanned_cells; ++cell) {
      Interval const own{side.lower + length(side) * cell / scanned_cells,
                         side.lower + length(side) * (cell + 1) / scanned_cells};
      double const before = value_at(own.lower);
      double const after = value_at(own.upper);
      for (auto knot = std::upper_bound(knots.begin(), knots.end(), std::min(before, after));
           knot != knots.end() && *knot <= std::max(before, after); ++knot) {
        Interval root = own;
        for (int halving = 0; halving < root_halvings; ++halving)
          ((value_at(middle(root)) < *knot) == (before < *knot) ? root.lower : root.upper) =
              middle(root);
        double const position = before < after ? root.upper : root.lower;
        planes.push_back(
            {variable, position, 0, 0, 0, 0, field.region.moved(point, variable, position)});
      }
    }
  }
  return planes;
}

}  // namespace ekeland::surveying
