#include "method/majorant/training/spline/first_mesh.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "geometry/mesh/patches.hpp"
#include "method/majorant/training/spline/quadrature.hpp"
#include "method/majorant/training/spline/rims.hpp"
#include "method/majorant/training/spline/symmetry.hpp"
#include "method/majorant/training/spline/thresholds.hpp"

namespace ekeland::majorant {
namespace {

namespace limits = spline_thresholds;

struct Plane {
  double position;
  // Of the cells beside it.
  double width;
  bool is_interface;
  bool is_of_hole = false;
  // Whether a narrow gap between the planes of another coordinate may end on it.
  bool may_end_a_gap = false;
};

// The value of the coordinate that is constant on a face, if there is one.
std::optional<double> position_across(Composite const& composite, ChartView const& chart, int face,
                                      int c) {
  shapes::Solid const& solid = composite.view().solid(composite.record(face).solid);
  if (composite.is_flat(face))
    return composite.plane_of(face).axis == chart.axes[c]
               ? std::optional(composite.plane_of(face).position)
               : std::nullopt;
  return c == chart.radial && solid.round_axes() == chart.radial_axes
             ? std::optional(solid.radius())
             : std::nullopt;
}

class CoarseGrid {
 public:
  CoarseGrid(SlabProblem const& slab_problem, Chart const& chart, double widening)
      : widening_(widening),
        slab_problem_(slab_problem),
        analysis_(slab_problem.analysis()),
        composite_(*composite_of(analysis_.domain())),
        chart_(chart),
        view_(chart.view()),
        rims_(rims_of(analysis_, chart)) {
    Interval lengths{HUGE_VAL, 0};
    for (int c = 0; c < view_.count; ++c) {
      double const length = range(c).upper - range(c).lower;
      lengths = {std::min(lengths.lower, length), std::max(lengths.upper, length)};
    }
    widest_ =
        std::max(lengths.lower / limits::cells_across, lengths.upper / limits::most_cells_along);
  }

  // If its layers would take too many cells, they get wider ones.
  MeshAxis axis(int c, bool is_fixed) const {
    auto planes = planes_across(c);
    if (view_.count == 2) grade_at_narrow_gaps(c, planes);
    for (Plane& plane : planes)
      plane.width = std::min(
          plane.width,
          is_fixed ? limits::cell_at_a_fixed_end * (range(c).upper - range(c).lower) : HUGE_VAL);
    std::size_t const most = view_.count == 3 ? limits::most_edges_in_3d : limits::most_edges_in_2d;
    for (double least = limits::narrowest_cell * (range(c).upper - range(c).lower);; least *= 2) {
      for (Plane& plane : planes) plane.width = std::max(plane.width, least);
      MeshAxis axis = graded(c, planes);
      axis.is_fixed = is_fixed;
      if (axis.edges.size() <= most || least > widest_) return axis;
    }
  }

 private:
  Interval range(int c) const {
    if (c == view_.radial) return {0, composite_.solid().radius()};
    return {composite_.lower(view_.axes[c]), composite_.upper(view_.axes[c])};
  }

  double cell_in(double thickness) const {
    if (thickness == 0) return HUGE_VAL;
    return widening_ * thickness *
           (slab_problem_.plan().is_singular ? limits::cell_at_a_singular_start
                                             : limits::cell_in_a_layer);
  }

  bool is_uneven(int face) const {
    FaceRecord const& record = composite_.record(face);
    return record.solid > 0 || record.part != FaceRecord::none ||
           !analysis_.problem.condition_on(face).value.axes().empty();
  }

  // Where a narrow gap ends, as at a small part or the tip of a crack, the cells should be square.
  // Halving would never make them so.
  void grade_at_narrow_gaps(int c, std::vector<Plane>& planes) const {
    auto const gap_before = [&](std::vector<Plane> const& all, std::size_t k) {
      double const gap = k > 0 && k < all.size() ? all[k].position - all[k - 1].position : HUGE_VAL;
      return gap < limits::narrow_gap * widest_ ? gap : HUGE_VAL;
    };
    auto const others = planes_across(1 - c);
    double across = HUGE_VAL;
    for (std::size_t k = 1; k < others.size(); ++k)
      across = std::min(across, gap_before(others, k));
    for (std::size_t k = 0; k < planes.size(); ++k) {
      planes[k].width = std::min({planes[k].width, gap_before(planes, k), gap_before(planes, k + 1),
                                  planes[k].may_end_a_gap ? across : HUGE_VAL});
    }
  }

  std::vector<Plane> planes_of_faces(int c) const {
    std::vector<Plane> planes;
    for (int face = 0; face < composite_.face_count(); ++face) {
      if (auto const position = position_across(composite_, view_, face, c))
        planes.push_back({*position, cell_in(slab_problem_.thicknesses()[face]), true,
                          composite_.record(face).solid > 0, is_uneven(face)});
    }
    planes = merged(planes, c);
    auto const is_of_hole = [](Plane const& plane) { return plane.is_of_hole; };
    if (std::count_if(planes.begin(), planes.end(), is_of_hole) >
        (view_.count == 3 ? limits::most_planes_in_3d : limits::most_planes_in_2d))
      planes.erase(std::remove_if(planes.begin(), planes.end(), is_of_hole), planes.end());
    return planes;
  }

  std::vector<Plane> planes_across(int c) const {
    auto planes = planes_of_faces(c);
    planes.insert(planes.begin(),
                  {{range(c).lower, HUGE_VAL, true}, {range(c).upper, HUGE_VAL, true}});
    for (Rim const& rim : rims_) {
      if (rim.coordinate == c) planes.push_back({rim.position, HUGE_VAL, true});
    }
    if (c == view_.radial) {
      auto const& problem = analysis_.problem;
      std::vector<Expression> formulas{problem.conductivity_along(view_.axes[c]),
                                       problem.capacity_factor, problem.source,
                                       problem.initial_condition};
      for (auto const& condition : problem.boundary) formulas.push_back(condition.value);
      for (FacePart const& part : composite_.parts()) formulas.push_back(part.where);
      for (Expression const& formula : formulas) {
        for (double const radius : radial_breaks(formula, problem.domain, chart_))
          planes.push_back({radius, HUGE_VAL, true});
      }
      return merged(planes, c);
    }
    for (Break const& at : analysis_.survey.breaks) {
      if (at.axis == view_.axes[c])
        planes.push_back({at.position, at.width > 0 ? at.width : HUGE_VAL, at.width == 0});
    }
    for (Input const& input : slab_problem_.inputs()) {
      if (input.axis == view_.axes[c] && input.kind == Input::Kind::front)
        planes.push_back({input.position, cell_in(std::abs(input.width)), false});
    }
    return merged(planes, c);
  }

  std::vector<Plane> merged(std::vector<Plane> const& planes, int c) const {
    double const gap = limits::narrowest_cell * (range(c).upper - range(c).lower);
    // Of two that nearly coincide, the first keeps its position: a face, or an end.
    std::vector<Plane> kept;
    for (Plane const& plane : planes) {
      if (kept.size() == limits::most_planes) break;
      if (plane.position < range(c).lower - gap || plane.position > range(c).upper + gap) continue;
      auto const same = std::find_if(kept.begin(), kept.end(), [&](Plane const& other) {
        return std::abs(other.position - plane.position) <= gap;
      });
      if (same == kept.end()) {
        kept.push_back(plane);
      } else {
        *same = {same->position, std::min(same->width, plane.width),
                 same->is_interface || plane.is_interface, same->is_of_hole && plane.is_of_hole,
                 same->may_end_a_gap || plane.may_end_a_gap};
      }
    }
    std::sort(kept.begin(), kept.end(),
              [](Plane const& a, Plane const& b) { return a.position < b.position; });
    return kept;
  }

  // Between two planes, the cells hold equal shares of the integral of 1 / width.
  MeshAxis graded(int c, std::vector<Plane> const& planes) const {
    auto const width_at = [&](double x) {
      double width = widest_;
      for (Plane const& plane : planes)
        width = std::min(width,
                         std::max(plane.width, limits::cell_growth * std::abs(x - plane.position)));
      return width;
    };
    MeshAxis axis{
        {range(c).lower}, {true}, c != view_.radial && analysis_.is_periodic(view_.axes[c])};
    for (std::size_t k = 1; k < planes.size(); ++k) {
      double const end = k + 1 == planes.size() ? range(c).upper : planes[k].position;
      std::vector<double> steps{axis.edges.back()};
      while (steps.back() < end)
        steps.push_back(steps.back() + width_at(steps.back()) / limits::steps_in_a_cell);
      double const count = static_cast<double>(steps.size()) - 1 -
                           (steps.back() - end) / (steps.back() - steps.end()[-2]);
      int const cells = std::max(static_cast<int>(std::lround(count / limits::steps_in_a_cell)), 1);
      for (int cell = 1; cell < cells; ++cell) {
        double const position = count * cell / cells;
        auto const step = static_cast<std::size_t>(position);
        axis.edges.push_back(steps[step] + (position - static_cast<double>(step)) *
                                               (steps[step + 1] - steps[step]));
        axis.is_interface.push_back(false);
      }
      axis.edges.push_back(end);
      axis.is_interface.push_back(planes[k].is_interface);
    }
    return axis;
  }

  double widening_;
  SlabProblem const& slab_problem_;
  ProblemAnalysis const& analysis_;
  Composite const& composite_;
  Chart const& chart_;
  ChartView view_;
  std::vector<Rim> rims_;
  double widest_;
};

double width_of(CellTree const& tree, int cell, int c) {
  Interval const side = tree.side(tree.cells()[cell], c);
  return side.upper - side.lower;
}

bool is_too_wide_for(CellTree const& tree, int cell, int face) {
  Composite const& composite = *composite_of(tree.domain());
  ChartView const chart = tree.chart().view();
  shapes::Solid const& solid = composite.view().solid(composite.record(face).solid);
  for (int c = 0; c < chart.count; ++c) {
    if (auto const position = position_across(composite, chart, face, c)) {
      Interval const side = tree.side(tree.cells()[cell], c);
      double const inset = std::min(*position - side.lower, side.upper - *position);
      return inset > composite.view().tolerance &&
             width_of(tree, cell, c) > limits::widest_cut_cell * solid.half_width(chart.axes[c]);
    }
  }
  for (int c = 0; c < chart.count; ++c) {
    if (solid.is_round(chart.axes[c]) &&
        width_of(tree, cell, c) > limits::widest_cut_cell * solid.radius())
      return true;
  }
  return false;
}

// New cells join the end of the list, and so get their turn.
void resolve_faces(CellTree& tree) {
  Composite const& composite = *composite_of(tree.domain());
  for (int cell = 0; cell < static_cast<int>(tree.cells().size()); ++cell) {
    if (!tree.cells()[cell].is_leaf()) continue;
    auto const faces = composite.faces_meeting(tree.box(tree.cells()[cell]));
    if (std::any_of(faces.begin(), faces.end(),
                    [&](int face) { return is_too_wide_for(tree, cell, face); }))
      tree.refine(cell);
  }
}

// Halves the cell at a point for as long as it is too wide.
template <class IsTooWide>
void refine_at(CellTree& tree, CellTree::Coordinates const& point, IsTooWide const& is_too_wide) {
  for (int cell = tree.cell_at(point);
       tree.cells()[cell].is_leaf() && tree.cells()[cell].level < CellTree::deepest_level &&
       is_too_wide(cell);
       cell = tree.cell_at(point))
    tree.refine(cell);
}

CellTree::Coordinates coordinates_of(CellTree const& tree, std::vector<double> const& x) {
  CellTree::Coordinates point{};
  tree.chart().view().coordinates(x.data(), point.data());
  return point;
}

// The points of training would miss a small part of a face, and a spot of the data.
void resolve_small_features(CellTree& tree, ProblemAnalysis const& analysis) {
  Composite const& composite = *composite_of(tree.domain());
  ChartView const chart = tree.chart().view();
  for (int face = 0; face < composite.face_count(); ++face) {
    auto const& [share, point] = composite.exposure(face);
    if (!point || share == 1 || chart.coordinate_of[composite.axis_across(face)] == ChartView::none)
      continue;
    auto x = *point;
    for (int axis = 0; axis < chart.dimension; ++axis)
      x[axis] -= composite.view().tolerance * composite.outward_normal(face, point->data(), axis);
    refine_at(tree, coordinates_of(tree, x), [&](int cell) {
      return points_on_faces(tree, cell, {face}, limits::degree_with_flux).weights.empty();
    });
  }
  auto const resolve = [&](auto const& feature) {
    refine_at(tree, coordinates_of(tree, feature.center), [&](int cell) {
      for (int c = 0; c < chart.count; ++c) {
        if (width_of(tree, cell, c) > feature.width[chart.axes[c]]) return true;
      }
      return false;
    });
  };
  for (Spot const& spot : analysis.survey.spots) resolve(spot);
  for (Peak const& peak : analysis.peaks) {
    if (peak.face != Peak::inside && !composite.is_flat(peak.face) && peak.datum == Datum::boundary)
      resolve(peak);
  }
}

void follow(CellTree& tree, CellTree const& earlier, double widening) {
  int finest = 0;
  for (auto const& cell : earlier.cells()) finest = std::max(finest, cell.level);
  for (int const leaf : earlier.leaves()) {
    double const factor =
        widening * limits::kept_width * (earlier.cells()[leaf].level == finest ? 2 : 1);
    CellTree::Coordinates middle{};
    for (int c = 0; c < tree.coordinate_count(); ++c)
      middle[c] = earlier.side(earlier.cells()[leaf], c).lower + 0.5 * width_of(earlier, leaf, c);
    if (earlier.cells()[leaf].level == 0) continue;
    refine_at(tree, middle, [&](int cell) {
      for (int c = 0; c < tree.coordinate_count(); ++c) {
        if (!tree.axis(c).is_fixed &&
            width_of(tree, cell, c) <= factor * width_of(earlier, leaf, c))
          return false;
      }
      return true;
    });
  }
}

}  // namespace

CellTree first_mesh(SlabProblem const& slab_problem, Chart const& chart,
                    std::optional<int> fixed_axis, CellTree const* earlier, double most_leaves) {
  ChartView const view = chart.view();
  for (double widening = 1;; widening *= 2) {
    CoarseGrid const grid(slab_problem, chart, widening);
    std::vector<MeshAxis> axes;
    axes.reserve(view.count);
    for (int c = 0; c < view.count; ++c) axes.push_back(grid.axis(c, view.axes[c] == fixed_axis));
    CellTree tree(slab_problem.analysis().domain(), chart, axes);
    resolve_faces(tree);
    resolve_small_features(tree, slab_problem.analysis());
    if (earlier != nullptr) follow(tree, *earlier, widening);
    if (static_cast<double>(tree.leaves().size()) <= most_leaves ||
        widening >= limits::most_widening)
      return tree;
  }
}

}  // namespace ekeland::majorant
