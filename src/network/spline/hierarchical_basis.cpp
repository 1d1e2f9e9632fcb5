#include "network/spline/hierarchical_basis.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace ekeland {

// The B-splines of all levels along one coordinate.
class HierarchicalBasis::Space {
 public:
  using Knots = std::array<int, 2 * most_degree + 2>;

  Space(MeshAxis const& axis, bool is_radial, int degree, int knots_at_interface)
      : axis_(axis),
        is_radial_(is_radial),
        degree_(degree),
        knots_at_interface_(knots_at_interface) {
    for (std::size_t edge = 1; edge < axis.edges.size(); ++edge)
      extra_knots_.push_back(extra_knots_.back() + multiplicity(0, static_cast<int>(edge)) - 1);
  }

  int degree() const { return degree_; }

  // Of the spline with this place in a cell, among all of the level.
  int number(int level, int cell, int place) const {
    int const own = cell + extra_knots_[cell >> axis_.halvings(level)] + place;
    return axis_.is_periodic ? own % (axis_.cells(level) + extra_knots_.back()) : own;
  }

  // As indices of edges. The spline with the place k has those from k to k + degree + 1.
  Knots knots_around(int level, int cell) const {
    Knots knots{};
    for (int const direction : {-1, 1}) {
      int edge = direction < 0 ? cell : cell + 1;
      for (int count = 0, used = 0; count <= degree_; ++count, ++used) {
        if (used == multiplicity(level, edge)) {
          edge += direction;
          used = 0;
        }
        knots[direction < 0 ? degree_ - count : degree_ + 1 + count] = edge;
      }
    }
    return knots;
  }

  // By the recursion of Cox and de Boor, on a leaf within the cell.
  std::array<Polynomial, most_degree + 1> polynomials(int level, int cell, Interval leaf) const {
    LeafVariable const variable(leaf.lower, leaf.upper, is_radial_);
    Knots const edges = knots_around(level, cell);
    std::array<double, std::tuple_size_v<Knots>> knots{};
    for (int k = 0; k < 2 * degree_ + 2; ++k) {
      double const x = axis_.edge(level, edges[k]);
      knots[k] = variable(is_radial_ ? x * x : x);
    }
    std::array<Polynomial, most_degree + 1> splines{};
    splines[degree_][0] = 1;
    for (int order = 1; order <= degree_; ++order) {
      for (int k = degree_ - order + 1; k <= degree_; ++k) {
        Polynomial const lower = std::exchange(splines[k], {});
        double const inverse = 1 / (knots[k + order] - knots[k]);
        for (int power = 0; power <= order; ++power) {
          double const shifted = power > 0 ? lower[power - 1] : 0;
          splines[k][power] = inverse * (shifted - knots[k] * lower[power]);
          splines[k - 1][power] += inverse * (knots[k + order] * lower[power] - shifted);
        }
      }
    }
    return splines;
  }

 private:
  int multiplicity(int level, int edge) const {
    int const cells = axis_.cells(level);
    if (!axis_.is_periodic && (edge == 0 || edge == cells)) return degree_ + 1;
    edge = (edge % cells + cells) % cells;
    level = axis_.halvings(level);
    return edge % (1 << level) == 0 && axis_.is_interface[edge >> level] ? knots_at_interface_ : 1;
  }

  MeshAxis const& axis_;
  bool is_radial_;
  int degree_;
  int knots_at_interface_;
  // Up to and at each of the coarsest edges, but for the first.
  std::vector<int> extra_knots_{0};
};

HierarchicalBasis::HierarchicalBasis(CellTree const& tree, int degree, bool has_flux)
    : tree_(&tree),
      degree_(degree),
      field_count_(has_flux ? 1 + tree.coordinate_count() : 1),
      members_(tree.cells().size()) {
  for (int field = 0; field < field_count_; ++field) select_units(field);
}

std::vector<HierarchicalBasis::Space> HierarchicalBasis::spaces_of(int field) const {
  std::vector<Space> spaces;
  spaces.reserve(tree_->coordinate_count());
  for (int c = 0; c < tree_->coordinate_count(); ++c) {
    // Without a flux, the gradient is one, and so must not jump.
    spaces.emplace_back(tree_->axis(c), c == tree_->chart().radial,
                        field == 0 || field == 1 + c ? degree_ : degree_ - 1,
                        field_count_ > 1 ? degree_ : 1);
  }
  return spaces;
}

void HierarchicalBasis::select_units(int field) {
  using Index = CellTree::Index;
  auto const spaces = spaces_of(field);
  auto const& cells = tree_->cells();
  int const count = tree_->coordinate_count();
  Index places{1, 1, 1};
  for (int c = 0; c < count; ++c) places[c] = spaces[c].degree() + 1;
  auto const key_of = [&](CellTree::Cell const& cell, Index place) {
    for (int c = 0; c < count; ++c)
      place[c] = spaces[c].number(cell.level, cell.index[c], place[c]);
    return place;
  };
  auto const reaches_coarser_leaf = [&](CellTree::Cell const& cell, Index const& place) {
    Index first{};
    Index end{1, 1, 1};
    for (int c = 0; c < count; ++c) {
      auto const knots = spaces[c].knots_around(cell.level, cell.index[c]);
      first[c] = knots[place[c]];
      end[c] = knots[place[c] + places[c]];
    }
    bool reaches = false;
    for_each_index(first, end, [&](Index const& index) {
      if (reaches || cell.level == 0) return;
      auto const& other = cells[tree_->covering(cell.level, index)];
      reaches = other.is_leaf() && other.level < cell.level;
    });
    return reaches;
  };

  std::vector<std::map<Index, int>> units(CellTree::deepest_level + 1);
  for (bool const are_leaves : {true, false}) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      CellTree::Cell const& cell = cells[i];
      if (cell.is_outside || cell.is_leaf() != are_leaves) continue;
      for_each_index({}, places, [&](Index const& place) {
        auto const [entry, is_new] = units[cell.level].emplace(key_of(cell, place), CellTree::none);
        if (is_new && are_leaves && !reaches_coarser_leaf(cell, place))
          entry->second = unit_count_++;
        if (entry->second != CellTree::none) members_[i].push_back({entry->second, field, place});
      });
    }
  }
}

std::vector<HierarchicalBasis::Piece> HierarchicalBasis::pieces(int cell) const {
  auto const& cells = tree_->cells();
  std::vector<Piece> pieces;
  for (int field = 0; field < field_count_; ++field) {
    auto const spaces = spaces_of(field);
    for (int own = cell; own != CellTree::none; own = cells[own].parent) {
      std::array<std::array<Polynomial, most_degree + 1>, ChartView::most_coordinates> splines{};
      bool are_known = false;
      for (Member const& member : members_[own]) {
        if (member.field != field) continue;
        Piece& piece =
            pieces.emplace_back(Piece{member.unit, field, cells[own].level, {{{1}, {1}, {1}}}});
        for (int c = 0; c < tree_->coordinate_count(); ++c) {
          if (!are_known)
            splines[c] = spaces[c].polynomials(cells[own].level, cells[own].index[c],
                                               tree_->side(cells[cell], c));
          piece.factors[c] = splines[c][member.place[c]];
        }
        are_known = true;
      }
    }
  }
  return pieces;
}

}  // namespace ekeland
