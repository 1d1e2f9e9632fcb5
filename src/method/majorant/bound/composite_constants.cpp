#include <algorithm>
#include <cmath>

#include "geometry/composite/composite.hpp"
#include "method/majorant/bound/shape_constants.hpp"

namespace ekeland::majorant {
namespace {

using shapes::Solid;

constexpr int halvings = 50;

// The wall between two concentric spheres in m dimensions.
struct Shell {
  int m;
  double diffusivity;

  // The largest value of the torsion function between a wall and an insulated sphere.
  double relaxation_time(double wall, double transfer, double insulated) const {
    if (transfer == 0) return HUGE_VAL;
    double const logarithm = std::log(wall / insulated);
    double const integral = m == 2 ? logarithm : std::expm1((2 - m) * logarithm) / (2 - m);
    double const across = insulated * insulated * (0.5 * std::expm1(2 * logarithm) - integral);
    return across / (m * diffusivity) +
           wall * std::abs(std::expm1(-m * logarithm)) / (m * transfer);
  }

  // Insulating a sphere within the wall only lowers the eigenvalue.
  double eigenvalue(Interval radii, double inner_transfer, double outer_transfer) const {
    double least = std::min(relaxation_time(radii.lower, inner_transfer, radii.upper),
                            relaxation_time(radii.upper, outer_transfer, radii.lower));
    Interval cuts = radii;
    for (int halving = 0; halving < halvings; ++halving) {
      double const cut = 0.5 * (cuts.lower + cuts.upper);
      double const inner = relaxation_time(radii.lower, inner_transfer, cut);
      double const outer = relaxation_time(radii.upper, outer_transfer, cut);
      least = std::min(least, std::max(inner, outer));
      (inner < outer ? cuts.lower : cuts.upper) = cut;
    }
    return least > 0 ? 1 / least : 0;
  }
};

// The outer shape along one flat axis, or along all round ones, as a problem of its own.
struct Factor {
  Problem problem;
  std::unique_ptr<ShapeConstants const> constants;
};

class CompositeConstants final : public ShapeConstants {
 public:
  CompositeConstants(Problem const& problem, LeastCoefficients const& least)
      : ShapeConstants(problem, least),
        composite_(*composite_of(problem.domain)),
        outer_(composite_.view().outer) {
    for (int face = 0; face < composite_.face_count(); ++face) {
      int const solid = composite_.record(face).solid;
      if (solid > 0 && !std::isinf(transfers_[face])) obstacles_.push_back(solid);
    }
    if (knows_absorption()) {
      section_ = section();
      along_axis_ = interval(outer_.flat_begin);
    }
  }

  // A function that vanishes on a hole continues into it by 0. Any other hole must keep out of the
  // way of the lines or sections along which the outer shape has its eigenvalue.
  double eigenvalue() const override {
    double sum = outer_.round_axes() > 0 ? round_eigenvalue() : 0;
    for (int axis = outer_.flat_begin; axis < outer_.flat_end; ++axis) {
      if (std::all_of(obstacles_.begin(), obstacles_.end(),
                      [&](int hole) { return composite_.spans(hole, axis); }))
        sum += interval(axis)->constants->eigenvalue();
    }
    return sum;
  }

  std::optional<TraceConstants> trace(std::vector<int> const& /*faces*/) const override {
    return TraceConstants{2 * outer_.dimension / long_chord(), outer_.dimension / least()};
  }
  // Any length is right. This is about the chord of a ball along an axis.
  double long_chord() const override {
    return std::min(2 * std::sqrt(outer_.dimension) / problem_.domain.boundary_area_over_volume(),
                    composite_.view().buckets.reach);
  }

  // Only a whole cylinder is a product, whose factors absorb on their own.
  bool knows_absorption() const override {
    auto const& entries = problem_.conductivity;
    return problem_.domain.hole_count() == 0 && !problem_.domain.has_parts() &&
           std::all_of(entries.begin(), entries.end(),
                       [&](Expression const& entry) { return entry == entries[0]; });
  }
  double absorbed_share(std::vector<int> const& faces, double early, double late) const override {
    double most = 0;
    for (int const face : faces) {
      Factor const& factor = composite_.is_flat(face) ? *along_axis_ : *section_;
      most = std::max(most, factor.constants->absorbed_share({std::max(face - 1, 0)}, early, late));
    }
    return most;
  }

 private:
  double least() const { return *std::min_element(diffusivities_.begin(), diffusivities_.end()); }

  // Over all parts of one face of a solid.
  double least_transfer(int solid, int own_face) const {
    double least = HUGE_VAL;
    CompositeView const& view = composite_.view();
    for (int face = view.first_faces[view.first_surfaces[solid] + own_face];
         face != FaceRecord::none; face = composite_.record(face).next)
      least = composite_.exposure(face).point ? std::min(least, transfers_[face]) : least;
    return least;
  }

  std::unique_ptr<Factor> interval(int axis) const {
    int const face = outer_.lower_face(axis);
    auto factor = std::make_unique<Factor>();
    factor->problem.domain = Domain::box({outer_.lower(axis)}, {outer_.upper(axis)});
    factor->problem.boundary = {problem_.condition_on(face), problem_.condition_on(face + 1)};
    factor->constants = constants_of(
        shapes::Box{}, factor->problem,
        {{diffusivities_[axis]}, {least_transfer(0, face), least_transfer(0, face + 1)}});
    return factor;
  }

  std::unique_ptr<Factor> section() const {
    auto factor = std::make_unique<Factor>();
    factor->problem.domain =
        Domain::ball(std::vector<double>(outer_.round_axes()), outer_.radius());
    factor->constants =
        constants_of(shapes::Ball{}, factor->problem, {{least()}, {least_transfer(0, 0)}});
    return factor;
  }

  bool is_concentric(int hole) const {
    Solid const& own = composite_.view().solid(hole);
    for (int axis = 0; axis < outer_.dimension; ++axis) {
      bool const fits =
          outer_.is_round(axis)
              ? own.is_round(axis) &&
                    std::abs(own.center(axis) - outer_.center(axis)) <= composite_.view().tolerance
              : composite_.spans(hole, axis);
      if (!fits) return false;
    }
    return true;
  }

  double round_eigenvalue() const {
    double largest = obstacles_.empty() ? section()->constants->eigenvalue() : 0;
    for (int hole = 1; hole < composite_.solid_count(); ++hole) {
      if (!is_concentric(hole) || std::any_of(obstacles_.begin(), obstacles_.end(),
                                              [&](int other) { return other != hole; }))
        continue;
      largest = std::max(largest, Shell{outer_.round_axes(), least()}.eigenvalue(
                                      {composite_.view().solid(hole).radius(), outer_.radius()},
                                      least_transfer(hole, 0), least_transfer(0, 0)));
    }
    return largest;
  }

  Composite const& composite_;
  Solid const& outer_;
  // The holes that have other faces than Dirichlet ones.
  std::vector<int> obstacles_;
  std::unique_ptr<Factor> section_;
  std::unique_ptr<Factor> along_axis_;
};

}  // namespace

std::unique_ptr<ShapeConstants> composite_constants(Problem const& problem,
                                                    LeastCoefficients const& least) {
  return std::make_unique<CompositeConstants>(problem, least);
}

}  // namespace ekeland::majorant
