#include "method/majorant/training/spline/rims.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "method/majorant/training/spline/thresholds.hpp"

namespace ekeland::majorant {
namespace {

// The curved surface of one solid, in the plane of the chart.
class Circle {
 public:
  Circle(Problem const& problem, Chart const& chart, int solid)
      : problem_(problem),
        composite_(*composite_of(problem.domain)),
        chart_(chart.view()),
        solid_(composite_.view().solid(solid)) {
    CompositeView const& view = composite_.view();
    for (int face = view.first_faces[view.first_surfaces[solid]]; face != FaceRecord::none;
         face = composite_.record(face).next)
      faces_.push_back(face);
  }

  bool may_have_rims() const {
    auto const varies = [&](int face) {
      return composite_.record(face).part != FaceRecord::none ||
             !problem_.condition_on(face).value.axes().empty() ||
             !problem_.condition_on(face).coefficient_factor.axes().empty();
    };
    return solid_.is_round(chart_.axes[0]) && solid_.is_round(chart_.axes[1]) &&
           std::any_of(faces_.begin(), faces_.end(), varies);
  }

  // Even steps could pass over a small part or a narrow peak, so those add angles of their own.
  std::vector<double> angles(std::vector<Peak> const& peaks) const {
    std::vector<double> all;
    for (int k = 0; k <= spline_thresholds::steps_of_a_circle; ++k)
      all.push_back(M_PI * (2.0 * k / spline_thresholds::steps_of_a_circle - 1));
    for (int const face : faces_) {
      if (auto const& x = composite_.exposure(face).point) all.push_back(angle_of(*x));
      for (Peak const& peak : peaks) {
        if (peak.face == face) all.push_back(angle_of(peak.center));
      }
    }
    std::sort(all.begin(), all.end());
    return all;
  }

  // A jump keeps its height as the arc is halved.
  std::optional<Rim> rim_within(Interval arc) const {
    double const first = change(arc);
    for (int halving = 0; halving < spline_thresholds::radial_halvings; ++halving) {
      double const middle = 0.5 * (arc.lower + arc.upper);
      (change({arc.lower, middle}) < change({middle, arc.upper}) ? arc.lower : arc.upper) = middle;
      if (!(change(arc) > 0 && change(arc) >= spline_thresholds::kept_of_a_jump * first))
        return std::nullopt;
    }
    int const c = std::abs(std::sin(arc.lower)) > std::abs(std::cos(arc.lower)) ? 0 : 1;
    return Rim{c, point_at(arc.lower)[c]};
  }

 private:
  double center(int c) const {
    return solid_.center(chart_.axes[c]) - chart_.origin[chart_.axes[c]];
  }
  CellTree::Coordinates point_at(double angle) const {
    return {center(0) + solid_.radius() * std::cos(angle),
            center(1) + solid_.radius() * std::sin(angle)};
  }
  double angle_of(std::vector<double> const& x) const {
    CellTree::Coordinates point{};
    chart_.coordinates(x.data(), point.data());
    return std::atan2(point[1] - center(1), point[0] - center(0));
  }

  struct State {
    int face;
    double data;
  };

  State state_at(double angle) const {
    std::vector<double> x(chart_.dimension);
    chart_.lift(point_at(angle).data(), x.data());
    for (int const face : faces_) {
      if (!composite_.is_on_face(face, x.data())) continue;
      auto const& condition = problem_.condition_on(face);
      double data = 0;
      for (double const share : spline_thresholds::times_of_a_rim) {
        data += condition.value(share * problem_.final_time, x.data(), 1) +
                condition.coefficient_factor(share * problem_.final_time, x.data());
      }
      return {face, data};
    }
    return {FaceRecord::none, 0};
  }

  double change(Interval arc) const {
    State const a = state_at(arc.lower);
    State const b = state_at(arc.upper);
    if (a.face == FaceRecord::none || b.face == FaceRecord::none) return 0;
    double const difference = std::abs(a.data - b.data);
    return a.face != b.face                                                       ? HUGE_VAL
           : difference > spline_thresholds::symmetry_rounding * std::abs(a.data) ? difference
                                                                                  : 0;
  }

  Problem const& problem_;
  Composite const& composite_;
  ChartView chart_;
  shapes::Solid const& solid_;
  std::vector<int> faces_;
};

}  // namespace

std::vector<Rim> rims_of(ProblemAnalysis const& analysis, Chart const& chart) {
  std::vector<Rim> rims;
  if (chart.view().count != 2) return rims;
  for (int solid = 0; solid < composite_of(analysis.domain())->solid_count(); ++solid) {
    Circle const circle(analysis.stated, chart, solid);
    if (!circle.may_have_rims()) continue;
    auto const angles = circle.angles(analysis.peaks);
    for (std::size_t k = 1; k < angles.size(); ++k) {
      if (auto const rim = circle.rim_within({angles[k - 1], angles[k]})) rims.push_back(*rim);
    }
  }
  return rims;
}

}  // namespace ekeland::majorant
