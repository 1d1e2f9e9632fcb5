#include "method/majorant/training/tensor/formula_train.hpp"

#include <algorithm>
#include <cmath>

#include "ekeland/expression/device_expression.hpp"
#include "expression/partition.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Core;
using tensor::Table;

// The point of one multi-index. `nodes` has a column for the times and one for each axis.
struct IndexedPoint {
  Table const& nodes;
  Table const& indices;
  int row;

  KOKKOS_FUNCTION double operator[](int axis) const {
    return nodes(static_cast<int>(indices(row, axis + 1)), axis + 1);
  }
};

struct PointOnFibre {
  Table const& nodes;
  tensor::Fibres const& fibres;
  int left;
  int along;
  int right;

  // The time is at -1.
  KOKKOS_FUNCTION double operator[](int axis) const {
    double const index = axis < fibres.axis   ? fibres.left(left, axis + 1)
                         : axis > fibres.axis ? fibres.right(right, axis + 1)
                                              : along;
    return nodes(static_cast<int>(index), axis + 1);
  }
};

// Indexed (multi-index, formula).
Table values_of_parts(std::vector<Expression> const& parts, Table const& nodes,
                      Table const& indices) {
  if (parts.empty()) return {};
  DeviceExpressionList const list(parts);
  return tensor::tabulated(
      indices.rows, list.size(), KOKKOS_LAMBDA(int row, int part) {
        IndexedPoint const x{nodes, indices, row};
        return list(part, x[-1], x);
      });
}

// For each multi-index, on how many faces it lies along the axes from `first` to before `end`.
Table face_counts(Table const& indices, Table const& inner_sizes, int first, int end) {
  return tensor::tabulated(
      indices.rows, 1, KOKKOS_LAMBDA(int row, int) {
        double count = 0;
        for (int axis = first; axis < end; ++axis)
          count += indices(row, axis + 1) >= inner_sizes(axis) ? 1 : 0;
        return count;
      });
}

// The coordinates of the outer formula of a partition, on the lines from `first` on.
Table outer_points(Table const& before, Table const& along, Table const& after, int left, int first,
                   int lines) {
  Table points = tensor::unset_table(left * along.rows * lines, 1 + before.columns + after.columns);
  Kokkos::parallel_for(
      "ekeland::majorant::outer_points", Range(0, lines * points.columns), KOKKOS_LAMBDA(int i) {
        int const line = i % lines;
        int const part = i / lines - 1;
        double* to = &points(line * left * along.rows, part + 1);
        bool const is_before = part >= 0 && part < before.columns;
        for (int node = 0; node < along.rows; ++node, to += left) {
          if (is_before) {
            for (int a = 0; a < left; ++a) to[a] = before(a, part);
          } else {
            double const value =
                part < 0 ? along(node) : after(first + line, part - before.columns);
            for (int a = 0; a < left; ++a) to[a] = value;
          }
        }
      });
  return points;
}

Core formula_on(Expression const& formula, Table const& nodes, int size,
                tensor::Fibres const& fibres) {
  Partition const parts = partition_at(formula, fibres.axis);
  Table const before = values_of_parts(parts.before, nodes, fibres.left);
  Table const after = values_of_parts(parts.after, nodes, fibres.right);
  Table const along{nodes.some_columns(fibres.axis + 1, 1).entries, size, 1};
  DeviceExpression const outer(parts.outer);
  Table const values = tensor::unset_table(fibres.left.rows * size, fibres.right.rows);
  int const width = std::max(1, tensor_thresholds::most_coordinates_at_once /
                                    (1 + before.columns + after.columns) / values.rows);
  for (int first = 0; first < values.columns; first += width) {
    Table const part = values.some_columns(first, std::min(width, values.columns - first));
    Table const points = outer_points(before, along, after, fibres.left.rows, first, part.columns);
    outer.tabulate({Matrix<double>(points.entries.data(), points.columns, points.rows)},
                   part.entries);
  }
  return {values, fibres.left.rows, size, values.columns};
}

Core finite_less(Core const& values, double shift) {
  Table const all = values.tall();
  return values.with_entries(tensor::tabulated(
      all.rows, all.columns, KOKKOS_LAMBDA(int i, int j) {
        return fabs(all(i, j)) < HUGE_VAL ? all(i, j) - shift : 0.0;
      }));
}

// Boundary data mean nothing inside the domain, so no such value leaves here.
void keep_faces(Core const& values, tensor::Fibres const& fibres, Table const& inner_sizes) {
  int const axis = fibres.axis;
  Table const before = face_counts(fibres.left, inner_sizes, 0, axis);
  Table const after = face_counts(fibres.right, inner_sizes, axis + 1, inner_sizes.rows);
  Kokkos::parallel_for(
      "ekeland::majorant::keep_faces", Range(0, values.size * values.right),
      KOKKOS_LAMBDA(int fibre) {
        int const i = fibre % values.size;
        int const b = fibre / values.size;
        double const others = after(b) + (i >= inner_sizes(axis) ? 1 : 0);
        for (int a = 0; a < values.left; ++a)
          values(a, i, b) = before(a) + others == 1 ? values(a, i, b) : 0;
      });
}

// From one node that stands for all inner ones, and the faces, to all nodes.
Table repetition(int inner_size, int faces) {
  return tensor::tabulated(
      inner_size + faces, 1 + faces,
      KOKKOS_LAMBDA(int i, int j) { return j == greater(i - inner_size + 1, 0) ? 1.0 : 0.0; });
}

Table table_of_nodes(NodeGrid grid) {
  std::size_t most = 0;
  for (auto const& nodes : grid) most = std::max(most, nodes.size());
  std::vector<double> columns;
  for (auto& nodes : grid) {
    nodes.resize(most);
    columns.insert(columns.end(), nodes.begin(), nodes.end());
  }
  return tensor::table_of(static_cast<int>(most), static_cast<int>(grid.size()), columns);
}

}  // namespace

FormulaOfValues::FormulaOfValues(Expression const& formula, NodeGrid const& grid, double offset)
    : formula_(formula), nodes_(table_of_nodes(grid)), offset_(offset) {}

Core FormulaOfValues::operator()(tensor::Fibres const& fibres, Core const& values) const {
  DeviceExpression const formula = formula_;
  Table const nodes = nodes_;
  double const offset = offset_;
  return values.with_entries(tensor::tabulated(
      values.left, values.size * values.right, KOKKOS_LAMBDA(int a, int fibre) {
        PointOnFibre const x{nodes, fibres, a, fibre % values.size, fibre / values.size};
        double const value = formula(x[-1], x, offset + values(a, x.along, x.right));
        return fabs(value) < HUGE_VAL ? value : 0.0;
      }));
}

std::vector<int> index_near(std::vector<double> const& point, NodeGrid const& grid,
                            std::vector<int> const& faces) {
  std::vector<int> index{0};
  for (std::size_t axis = 0; axis + 1 < grid.size(); ++axis) {
    auto const& nodes = grid[axis + 1];
    auto const inner_end = nodes.end() - (faces.empty() ? 0 : faces[axis]);
    auto const face = std::find(inner_end, nodes.end(), point[axis]);
    auto const near =
        face != nodes.end() ? face : std::lower_bound(nodes.begin(), inner_end - 1, point[axis]);
    index.push_back(static_cast<int>(near - nodes.begin()));
  }
  return index;
}

tensor::CrossResult formula_train(Expression const& formula, double shift, NodeGrid grid,
                                  std::vector<std::vector<double>> const& landmarks,
                                  tensor::CrossSettings settings) {
  if (formula.is_constant() && formula.constant() == shift) return {{}, true};
  // Along what the formula does not depend on, one node stands for all.
  std::vector<int> sizes;
  std::vector<double> inner_sizes;
  std::vector<Table> repeats;
  for (int variable = 0; variable < static_cast<int>(grid.size()); ++variable) {
    auto& nodes = grid[variable];
    int const faces = variable == 0 || settings.faces.empty() ? 0 : settings.faces[variable - 1];
    bool const varies =
        variable == 0 ? formula.depends_on_time() : formula.depends_on_axis(variable - 1);
    repeats.push_back(varies ? Table() : repetition(static_cast<int>(nodes.size()) - faces, faces));
    if (!varies) nodes.erase(nodes.begin() + 1, nodes.end() - faces);
    sizes.push_back(static_cast<int>(nodes.size()));
    if (variable > 0) inner_sizes.push_back(sizes.back() - faces);
  }
  std::vector<Table> const along_axes(repeats.begin() + 1, repeats.end());
  if (formula.is_constant() && settings.faces.empty())
    return {tensor::product_train((formula.constant() - shift) * repeats[0], along_axes), true};

  for (auto const& point : landmarks)
    settings.landmarks.push_back(index_near(point, grid, settings.faces));
  Table const nodes = table_of_nodes(grid);
  Table const inner = tensor::column_of(inner_sizes);
  auto const values = [&](tensor::Fibres const& fibres) {
    Core seen = finite_less(formula_on(formula, nodes, sizes[fibres.axis + 1], fibres), shift);
    if (!settings.faces.empty()) keep_faces(seen, fibres, inner);
    return seen;
  };
  auto const [train, has_converged] = tensor::cross(values, sizes, settings);
  return {tensor::mapped(repeats[0], along_axes, train), has_converged};
}

}  // namespace ekeland::majorant
