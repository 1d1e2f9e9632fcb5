#include "method/majorant/training/spline/refinement.hpp"

#include <algorithm>
#include <numeric>

#include "method/majorant/training/spline/thresholds.hpp"

namespace ekeland::majorant {
namespace {

namespace limits = spline_thresholds;

bool have_singular_edge(Composite const& composite, std::vector<int> const& faces) {
  for (int const face : faces) {
    for (int const other : faces) {
      FaceRecord const& a = composite.record(face);
      FaceRecord const& b = composite.record(other);
      if (face >= other || a.solid != b.solid) continue;
      if (a.own_face == b.own_face ||
          (a.solid > 0 && composite.plane_of(face).axis != composite.plane_of(other).axis))
        return true;
    }
  }
  return false;
}

void refine_towards_edges(CellTree& tree, int cell, int halvings) {
  Composite const& composite = *composite_of(tree.domain());
  tree.refine_around(cell);
  int const first = tree.cells()[cell].first_child;
  for (int child = first;
       halvings > 1 && first != CellTree::none && child < first + tree.child_count(); ++child) {
    if (!tree.cells()[child].is_outside &&
        have_singular_edge(composite, composite.faces_meeting(tree.box(tree.cells()[child]))))
      refine_towards_edges(tree, child, halvings - 1);
  }
}

}  // namespace

bool has_singular_edges(Domain const& domain) {
  std::vector<int> faces(domain.face_count());
  std::iota(faces.begin(), faces.end(), 0);
  return domain.dimension() > 1 && have_singular_edge(*composite_of(domain), faces);
}

CellTree refined(CellTree tree, MeshErrors const& errors, double target, double most_leaves) {
  auto const leaves = tree.leaves();
  double const mismatch = std::max(limits::large_mismatch * errors.largest_mismatch(),
                                   limits::share_of_mismatch * target);
  auto const urgency = [&](int leaf) {
    return std::max(errors.of_cells[leaf],
                    errors.mismatches[leaf] > mismatch ? errors.mismatches[leaf] : 0);
  };
  std::vector<int> order(leaves.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return urgency(a) > urgency(b); });

  // In three coordinates an edge is a line, along which the cells double with each halving.
  int const halvings = tree.child_count() == 4 ? limits::halvings_at_an_edge : 1;
  double const leaves_of_a_cell = 1 - 1.0 / tree.child_count();
  std::size_t const first_cells = tree.cells().size();
  double rest = errors.of_space();
  double const enough = std::max(limits::unrefined_share * rest,
                                 std::min(limits::unrefined_of_target * target, 0.5 * rest));
  bool const needs_cells =
      rest > limits::unrefined_of_target * target || errors.largest_mismatch() <= mismatch;
  for (int const leaf : order) {
    if (static_cast<double>(leaves.size()) +
            leaves_of_a_cell * static_cast<double>(tree.cells().size() - first_cells) >
        most_leaves)
      break;
    if ((needs_cells && rest > enough) || errors.mismatches[leaf] > mismatch)
      refine_towards_edges(tree, leaves[leaf], halvings);
    rest -= errors.of_cells[leaf];
  }
  return tree;
}

}  // namespace ekeland::majorant
