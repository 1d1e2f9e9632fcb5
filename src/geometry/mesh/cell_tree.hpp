#pragma once

#include <array>
#include <string>
#include <vector>

#include "ekeland/core/archive.hpp"
#include "geometry/composite/composite.hpp"
#include "geometry/mesh/chart.hpp"

namespace ekeland {

// The coarsest cells along one coordinate.
struct MeshAxis {
  std::vector<double> edges;
  // For each edge, whether functions on the mesh may have a kink there.
  std::vector<bool> is_interface;
  bool is_periodic = false;
  // Along a fixed axis no cell is ever halved.
  bool is_fixed = false;

  int halvings(int level) const { return is_fixed ? 0 : level; }
  int cells(int level) const { return (static_cast<int>(edges.size()) - 1) << halvings(level); }
  // Each level halves the cells. A periodic axis goes on beyond its ends.
  double edge(int level, int index) const;
};

// A grid in the coordinates of a chart, whose cells are halved where it must be
// finer. It takes no notice of the boundary, except that it leaves out the cells that miss the
// domain.
class CellTree {
 public:
  using Index = std::array<int, ChartView::most_coordinates>;
  using Coordinates = std::array<double, ChartView::most_coordinates>;
  static constexpr int none = -1;
  static constexpr int deepest_level = 22;
  // So that an index at the deepest level is an int, also a period further on.
  static constexpr int most_coarse_cells = 250;

  struct Cell {
    int level;
    Index index;
    int parent;
    bool is_outside;
    // The others follow it.
    int first_child = none;

    bool is_leaf() const { return !is_outside && first_child == none; }
  };

  // The domain is a composite, and symmetric as the chart assumes.
  CellTree(Domain domain, Chart chart, std::vector<MeshAxis> axes);
  void store(Archive& archive, std::string const& prefix) const;
  // Throws InputError if the arrays are damaged.
  static CellTree restore(Domain const& domain, Archive const& archive, std::string const& prefix);

  Domain const& domain() const { return domain_; }
  Chart const& chart() const { return chart_; }
  int coordinate_count() const { return static_cast<int>(axes_.size()); }
  MeshAxis const& axis(int coordinate) const { return axes_[coordinate]; }
  // The coarsest ones come first, with the last coordinate running fastest.
  std::vector<Cell> const& cells() const { return cells_; }
  std::vector<int> leaves() const;
  int child_count() const;

  Interval side(Cell const& cell, int coordinate) const {
    return {axes_[coordinate].edge(cell.level, cell.index[coordinate]),
            axes_[coordinate].edge(cell.level, cell.index[coordinate] + 1)};
  }
  // The cell as ChartView::lift places it in the domain.
  Composite::Box box(Cell const& cell) const;
  // The finest cell, down to that level, that covers the one with this index. None beyond the grid.
  int covering(int level, Index index) const;
  // The finest cell at a point.
  int cell_at(Coordinates const& point) const;

  // Halves a leaf, and first any coarser neighbour of it.
  void refine(int cell);
  // Halves its neighbours too, so that new splines fit on it.
  void refine_around(int cell);

 private:
  void split(int cell);
  // The cell and its neighbours of the same level, which it makes where they are lacking. Along a
  // fixed axis, all cells are neighbours.
  std::vector<int> neighbourhood(int cell);

  Domain domain_;
  Chart chart_;
  std::vector<MeshAxis> axes_;
  std::vector<Cell> cells_;
};

// Calls visit(index) for each one from `first` up to, but not including, `end`.
template <class Visit>
void for_each_index(CellTree::Index const& first, CellTree::Index const& end, Visit const& visit) {
  for (int i = first[0]; i < end[0]; ++i) {
    for (int j = first[1]; j < end[1]; ++j) {
      for (int k = first[2]; k < end[2]; ++k) visit(CellTree::Index{i, j, k});
    }
  }
}

}  // namespace ekeland
