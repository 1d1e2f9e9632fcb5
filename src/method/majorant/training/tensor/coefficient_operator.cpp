#include "method/majorant/training/tensor/coefficient_operator.hpp"

#include <utility>

namespace ekeland::majorant {
namespace {

using tensor::Table;
using tensor::TrainOperator;

// Of the largest singular value in time.
constexpr double least_course = 1e-10;

// One matrix for each course in time that the first core has, which then has those for its rows.
std::vector<Table> courses_in_time(SlabGrid const& grid, tensor::Core& first) {
  if (first.left == 1) return {grid.length() * tensor::identity(grid.time.start.rows)};
  auto const [vectors, values] = svd(first.wide());
  int const count = tensor::kept_for(values, least_course * values[0]);
  first = mapped_left(transposed(vectors.some_columns(0, count)), first);
  std::vector<Table> matrices;
  matrices.reserve(count);
  for (int course = 0; course < count; ++course)
    matrices.push_back(
        grid.length() * grid.time.load *
        scaled_rows(vectors.some_columns(course, 1), grid.time.values * grid.time.to_legendre));
  return matrices;
}

}  // namespace

CoefficientOperators::CoefficientOperators(SlabGrid const& grid, SlabData const& data,
                                           std::vector<AxisOperator> const& axes,
                                           std::vector<Table> trials)
    : grid_(grid), data_(data), axes_(axes), trials_(std::move(trials)) {}

TrainOperator CoefficientOperators::term(tensor::Train coefficient, int face,
                                         int sloped_axis) const {
  TrainOperator op{courses_in_time(grid_, coefficient[0]), {}};
  for (int axis = 0; axis < grid_.dimension(); ++axis) {
    SplineSpace const& space = grid_.axes[axis];
    Table test = transposed(axes_[axis].load);
    Table basis = axis == sloped_axis ? space.slopes : space.values;
    if (face >= 0 && axis == Geometry::axis_of_pair(face)) {
      bool const is_upper = face == Geometry::upper_face(axis);
      basis = transposed(space.end(is_upper));
      test = space.end_weight(is_upper) * basis * axes_[axis].modes.vectors;
    }
    Table const trial = basis * trials_[axis];
    Table const factors = coefficient[axis].fibres();
    auto& blocks = op.axes.emplace_back();
    for (int pair = 0; pair < factors.columns; ++pair) {
      blocks.push_back({pair % coefficient[axis].left, pair / coefficient[axis].left,
                        inner(test, scaled_rows(factors.some_columns(pair, 1), trial))});
    }
  }
  return op;
}

TrainOperator CoefficientOperators::mass(Table const& leading) const {
  TrainOperator op = term(data_.mass, -1, -1);
  op.leading = {leading};
  return op;
}

TrainOperator CoefficientOperators::transfer(int face) const {
  return term(data_.transfers[face], face, -1);
}

std::vector<TrainOperator> CoefficientOperators::lower_terms() const {
  std::vector<TrainOperator> terms;
  for (int axis = 0; axis < static_cast<int>(data_.drift.size()); ++axis) {
    if (!data_.drift[axis].empty()) terms.push_back(term(data_.drift[axis], -1, axis));
  }
  if (!data_.rates.empty()) terms.push_back(term(data_.rates, -1, -1));
  for (int const face : grid_.analysis.flux_faces) {
    if (!data_.transfers[face].empty()) terms.push_back(transfer(face));
  }
  return terms;
}

}  // namespace ekeland::majorant
