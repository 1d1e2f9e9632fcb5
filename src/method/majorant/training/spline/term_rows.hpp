#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "method/majorant/terms/term.hpp"
#include "method/majorant/training/spline/quadrature.hpp"
#include "optimize/sparse/evolution_least_squares.hpp"

namespace ekeland::majorant {

// The times at which the rows of a slab are taken.
sparse::TimeNodes time_nodes_of(Ansatz const& ansatz, bool is_steady);

// An array of rows by points on the host, laid out as a Tiled one.
class HostRows {
 public:
  HostRows() = default;
  HostRows(Tiled const& rows, int points);

  int rows() const { return rows_; }
  double operator()(int row, int point) const {
    return entries_[(static_cast<std::size_t>(point / tile_points) * rows_ + row) * tile_points +
                    point % tile_points];
  }

 private:
  std::vector<double> entries_;
  int rows_ = 0;
};

// One term of the functional at the points of some leaves.
struct TermRows {
  TermTraits traits;
  // For each leaf, with the number of its first point in the arrays.
  std::vector<LeafPoints> points;
  std::vector<int> first_points;
  // At all times, in the order of DefectTerm.
  HostRows values;
  // In the middle of the slab: the rows as linear forms in the outputs of the network, with the
  // weight of that time; and the inputs of the network.
  HostRows seeds;
  HostRows inputs;
  SiteView view;
  double seed_weight = 1;
};

// Takes the terms of the functional, with the kernels that serve every network, on the leaves of a
// mesh. It goes through them in runs, which bound the work space.
class MeshTerms {
 public:
  // `first_leaf` counts as CellTree::leaves does.
  using Visitor = std::function<void(int first_leaf, std::vector<TermRows> const& terms)>;

  explicit MeshTerms(TermContext const& context);

  void visit(Slab const& slab, CellTree const& tree, int order, bool needs_seeds,
             Visitor const& visitor);

 private:
  void evaluate(DefectTerm& term, Slab const& slab, bool needs_seeds, TermRows& to);

  TermContext const& context_;
  std::vector<std::unique_ptr<DefectTerm>> terms_;
  Buffer memory_{"ekeland::majorant::mesh_rows"};
};

}  // namespace ekeland::majorant
