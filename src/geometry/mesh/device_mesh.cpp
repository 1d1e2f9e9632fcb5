#include "geometry/mesh/device_mesh.hpp"

#include "ekeland/core/transfers.hpp"
#include "geometry/mesh/cell_tree.hpp"

namespace ekeland {
namespace {

// In tolerances: a little more than Domain::contains allows.
constexpr double boundary_slack = 2000;

}  // namespace

DeviceMesh::DeviceMesh(CellTree const& tree)
    : chart_(tree.chart().view()),
      coordinate_of_(to_device<int>("ekeland::geometry::chart", tree.chart().coordinate_of)),
      slack_(boundary_slack * composite_of(tree.domain())->view().tolerance) {
  std::vector<double> numbers = tree.chart().origin;
  for (int c = 0; c < chart_.count; ++c) {
    is_fixed_[c] = tree.axis(c).is_fixed;
    first_edges_[c] = static_cast<int>(numbers.size());
    numbers.insert(numbers.end(), tree.axis(c).edges.begin(), tree.axis(c).edges.end());
  }
  first_edges_[chart_.count] = static_cast<int>(numbers.size());
  numbers_ = to_device<double>("ekeland::geometry::mesh_edges", numbers);
  chart_.coordinate_of = coordinate_of_.data();
  chart_.origin = numbers_.data();

  std::vector<int> links;
  std::vector<double> sides;
  int leaves = 0;
  for (CellTree::Cell const& cell : tree.cells()) {
    links.push_back(cell.is_outside  ? -2 - outside
                    : cell.is_leaf() ? -2 - leaves++
                                     : cell.first_child);
    for (int c = 0; cell.is_leaf() && c < chart_.count; ++c)
      sides.insert(sides.end(), {tree.side(cell, c).lower, tree.side(cell, c).upper});
  }
  links_ = to_device<int>("ekeland::geometry::mesh_links", links);
  sides_ =
      unset_matrix<double>("ekeland::geometry::mesh_sides", leaves, std::size_t{2} * chart_.count);
  copy_to_device(sides_, sides);
}

}  // namespace ekeland
