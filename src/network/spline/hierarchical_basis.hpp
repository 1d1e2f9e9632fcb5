#pragma once

#include <array>
#include <vector>

#include "geometry/mesh/cell_tree.hpp"

namespace ekeland {

// Kraft's hierarchical B-splines on a tree of cells: of each level, those that reach into no
// coarser leaf, and into some leaf of their own level. Along a radial coordinate they are
// polynomials in its square, and so are smooth at the centre.
//
// Field 0 is a scalar with `degree - 1` continuous derivatives, or only continuous at an interface.
// A flux adds a field for each coordinate, in the spaces of Raviart and Thomas: like the scalar
// along that coordinate, and a degree lower and free to jump at interfaces along the others.
class HierarchicalBasis {
 public:
  static constexpr int most_degree = 5;
  // By rising powers of a variable that runs from -1 to 1 across the leaf.
  using Polynomial = std::array<double, most_degree + 1>;

  // One unit on one leaf.
  struct Piece {
    int unit;
    int field;
    int level;
    std::array<Polynomial, ChartView::most_coordinates> factors;
  };

  // The tree must outlive it.
  HierarchicalBasis(CellTree const& tree, int degree, bool has_flux);

  CellTree const& tree() const { return *tree_; }
  int degree() const { return degree_; }
  int field_count() const { return field_count_; }
  int unit_count() const { return unit_count_; }
  std::vector<Piece> pieces(int cell) const;

 private:
  // A unit of a cell's own level, with its place among those that do not vanish there.
  struct Member {
    int unit;
    int field;
    CellTree::Index place;
  };
  class Space;

  std::vector<Space> spaces_of(int field) const;
  void select_units(int field);

  CellTree const* tree_;
  int degree_;
  int field_count_;
  int unit_count_ = 0;
  // For each cell.
  std::vector<std::vector<Member>> members_;
};

// The variable of the polynomials along one coordinate, over a leaf.
struct LeafVariable {
  double middle;
  double half_width;

  EKELAND_FORMULA_FUNCTION LeafVariable(double lower, double upper, bool is_radial)
      : middle(0.5 * (is_radial ? lower * lower + upper * upper : lower + upper)),
        half_width(0.5 * (upper - lower) * (is_radial ? upper + lower : 1)) {}

  // From the coordinate, or from its square if it is radial.
  EKELAND_FORMULA_FUNCTION double operator()(double value) const {
    return (value - middle) / half_width;
  }
};

}  // namespace ekeland
