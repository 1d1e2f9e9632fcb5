#include <algorithm>
#include <cmath>

#include "method/majorant/bound/shape_constants.hpp"

namespace ekeland::majorant {
namespace {

class BallConstants final : public ShapeConstants {
 public:
  using ShapeConstants::ShapeConstants;

  // Rayleigh's sum of the zeros of a Bessel function for Dirichlet data, and otherwise the
  // reciprocal of the largest value of the torsion function.
  double eigenvalue() const override {
    int const d = problem_.dimension();
    double const radius = problem_.domain.half_width(0);
    double const transfer = transfers_[0];
    if (transfer == 0 || least() == 0) return 0;
    if (std::isinf(transfer)) return least() * 2 * d * std::sqrt(0.5 * d + 1) / (radius * radius);
    return d / (radius * radius / (2 * least()) + radius / transfer);
  }

  double hardy_diffusivity(int /*face*/) const override { return least(); }

  std::optional<TraceConstants> trace(std::vector<int> const& /*faces*/) const override {
    return TraceConstants{problem_.domain.face_area_over_volume(0), 1 / least()};
  }

  bool knows_absorption() const override {
    auto const& entries = problem_.conductivity;
    return std::all_of(entries.begin(), entries.end(),
                       [&](Expression const& entry) { return entry == entries[0]; });
  }

  // No more than a half-space does.
  double absorbed_share(std::vector<int> const& /*faces*/, double early,
                        double late) const override {
    double const flat = 2 * std::sqrt(least() / M_PI) * (std::sqrt(late) - std::sqrt(early));
    return std::min(1.0, problem_.domain.face_area_over_volume(0) * flat);
  }

  bool absorbs_evenly() const override { return true; }

 private:
  double least() const { return *std::min_element(diffusivities_.begin(), diffusivities_.end()); }
};

}  // namespace

std::unique_ptr<ShapeConstants> constants_of(shapes::Ball /*shape*/, Problem const& problem,
                                             LeastCoefficients const& least) {
  return std::make_unique<BallConstants>(problem, least);
}

}  // namespace ekeland::majorant
