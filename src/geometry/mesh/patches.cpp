#include "geometry/mesh/patches.hpp"

#include <cmath>

#include "geometry/mesh/cell_tree.hpp"

namespace ekeland {

std::vector<Patch> patches_in(CellTree const& tree, int cell) {
  Composite const& composite = *composite_of(tree.domain());
  ChartView const chart = tree.chart().view();
  auto const box = tree.box(tree.cells()[cell]);
  std::vector<double> middle(box.size());
  for (std::size_t axis = 0; axis < box.size(); ++axis)
    middle[axis] = 0.5 * (box[axis].lower + box[axis].upper);

  std::vector<Patch> patches;
  for (int const face : composite.faces_meeting(box)) {
    FaceRecord const& record = composite.record(face);
    shapes::Solid const& solid = composite.view().solid(record.solid);
    Patch patch{face, 0, 1};
    double largest = 0;
    for (int c = 0; c < chart.count; ++c) {
      double const normal = solid.outward_normal(record.own_face, middle, chart.axes[c]);
      if (std::abs(normal) > largest) patch = {face, c, normal < 0 ? -1 : 1};
      largest = std::max(largest, std::abs(normal));
    }
    if (largest > 0) patches.push_back(patch);
  }
  return patches;
}

}  // namespace ekeland
