#include <algorithm>
#include <cassert>
#include <cmath>
#include <functional>

#include "method/majorant/bound/shape_constants.hpp"

namespace ekeland::majorant {
namespace {

// Until then a rod is a half-space, and from then on later modes have died out, both to 1e-20.
constexpr double half_space_fourier_number = 0.005;
// By then the slowest mode has died out too.
constexpr double lasting_fourier_number = 25;
constexpr int last_mode = 40;
constexpr int halvings = 60;
// Ages are tabulated from the final time down, over 30 decades.
constexpr double age_ratio = 1.15;
constexpr int tabulated_ages = 500;

// On an interval, the smallest wavenumber k solves k L = atan(h0 / kappa k) + atan(h1 / kappa k).
double interval_eigenvalue(double length, double diffusivity, double below, double above) {
  double low = 0;
  double high = M_PI / length;
  for (int halving = 0; halving < halvings; ++halving) {
    double const k = 0.5 * (low + high);
    double const angles = std::atan2(below, diffusivity * k) + std::atan2(above, diffusivity * k);
    (k * length < angles ? low : high) = k;
  }
  return diffusivity * low * low;
}

// The share of a uniform heat content that has left a rod with two cold ends through one of them.
double escaped_share(double fourier_number) {
  if (fourier_number < half_space_fourier_number) return 2 * std::sqrt(fourier_number / M_PI);
  double share = 0.5;
  for (int n = 1; n < last_mode; n += 2) {
    share -= 4 / (n * n * M_PI * M_PI) * std::exp(-n * n * M_PI * M_PI * fourier_number);
  }
  return share;
}

// The root mean square over a rod of the density of the time at which a particle meets its cold
// end, in units of the time of diffusion. The other end is cold too, or else taken to reflect.
double arrival_density(double fourier_number, bool has_two_cold_ends) {
  if (fourier_number < half_space_fourier_number)
    return std::pow(32 * M_PI * std::pow(fourier_number, 3), -0.25);
  double sum = 0;
  for (int n = 1; n < last_mode; ++n) {
    double const eigenvalue = std::pow((has_two_cold_ends ? n : n - 0.5) * M_PI, 2);
    sum += 2 * eigenvalue * std::exp(-2 * eigenvalue * fourier_number);
  }
  return std::sqrt(sum);
}

class BoxConstants final : public ShapeConstants {
 public:
  BoxConstants(Problem const& problem, LeastCoefficients const& least)
      : ShapeConstants(problem, least), ages_{problem.final_time}, spread_since_{0} {
    for (int axis = 0; problem.is_steady && axis < problem.dimension(); ++axis) {
      if (cold_ends(axis) > 0 && rate_along(axis) > 0)
        ages_[0] = std::max(ages_[0], lasting_fourier_number / rate_along(axis));
    }
    // The rate falls with the age, so its value at the young end of a step bounds it.
    for (int step = 1; step < tabulated_ages; ++step) {
      double const age = ages_.back() / age_ratio;
      spread_since_.push_back(spread_since_.back() + (ages_.back() - age) * spread_rate(age));
      ages_.push_back(age);
    }
  }

  double eigenvalue() const override {
    double sum = 0;
    for (int axis = 0; axis < problem_.dimension(); ++axis) {
      sum += interval_eigenvalue(2 * problem_.domain.half_width(axis), diffusivities_[axis],
                                 transfers_[2 * axis], transfers_[2 * axis + 1]);
    }
    return sum;
  }

  double hardy_diffusivity(int face) const override { return diffusivities_[face / 2]; }

  // The faces are in increasing order.
  std::optional<TraceConstants> trace(std::vector<int> const& faces) const override {
    TraceConstants sum{0, 0};
    int last_axis = -1;
    for (int const face : faces) {
      if (face / 2 == last_axis) continue;
      last_axis = face / 2;
      sum.area += 1 / problem_.domain.half_width(last_axis);
      sum.resistance += 1 / diffusivities_[last_axis];
    }
    return sum;
  }

  std::optional<TraceConstants> sections() const override {
    TraceConstants sum{0, 1.0 * problem_.dimension()};
    for (int axis = 0; axis < problem_.dimension(); ++axis) sum.area += std::sqrt(rate_along(axis));
    return sum;
  }

  bool knows_absorption() const override { return true; }

  double absorbed_share(std::vector<int> const& faces, double early, double late) const override {
    double most = 0;
    for (int const face : faces) {
      // With one cold end, a rod is half of one twice as long.
      double const halves = problem_.condition_on(face ^ 1).type == BoundaryType::dirichlet ? 1 : 2;
      double const rate =
          diffusivities_[face / 2] / std::pow(2 * halves * problem_.domain.half_width(face / 2), 2);
      most = std::max(most, halves * (escaped_share(rate * late) - escaped_share(rate * early)));
    }
    return most;
  }

  double smoothing(double age) const override {
    double product = 1;
    for (int axis = 0; axis < problem_.dimension(); ++axis) product *= smoothing_along(axis, age);
    return product;
  }

  double spread_from_faces(double early, double late) const override {
    return early < ages_.back() ? HUGE_VAL : spread_since(early) - spread_since(late);
  }

 private:
  double rate_along(int axis) const {
    return diffusivities_[axis] / std::pow(2 * problem_.domain.half_width(axis), 2);
  }
  int cold_ends(int axis) const {
    return static_cast<int>(problem_.condition_on(2 * axis).type == BoundaryType::dirichlet) +
           static_cast<int>(problem_.condition_on(2 * axis + 1).type == BoundaryType::dirichlet);
  }

  // The root of the largest value of the heat kernel at twice the age. Between cold ends that is
  // below the kernel of the line, and otherwise below that between insulated ends.
  double smoothing_along(int axis, double age) const {
    double const on_line = 1 / std::sqrt(8 * M_PI * rate_along(axis) * age);
    return std::sqrt(cold_ends(axis) == 2 ? on_line : 1 + 2 * on_line);
  }

  double spread_rate(double age) const {
    auto const kernel_along = [&](int axis) {
      return std::pow(smoothing_along(axis, age), 2) / (2 * problem_.domain.half_width(axis));
    };
    double kernels = 0;
    for (int axis = 0; axis < problem_.dimension(); ++axis) kernels += kernel_along(axis);
    double most = 0;
    for (int axis = 0; axis < problem_.dimension(); ++axis) {
      if (cold_ends(axis) == 0) continue;
      double const across =
          rate_along(axis) * arrival_density(rate_along(axis) * age, cold_ends(axis) == 2);
      most = std::max(most, across * std::sqrt(2 * problem_.domain.half_width(axis) *
                                               (kernels - kernel_along(axis))));
    }
    return most;
  }

  double spread_since(double age) const {
    assert(age <= ages_.front() || problem_.is_steady);
    if (age >= ages_.front()) return 0;
    std::size_t const young =
        std::lower_bound(ages_.begin() + 1, ages_.end() - 1, age, std::greater<>()) - ages_.begin();
    double const way = (ages_[young - 1] - age) / (ages_[young - 1] - ages_[young]);
    return spread_since_[young - 1] + way * (spread_since_[young] - spread_since_[young - 1]);
  }

  std::vector<double> ages_;
  std::vector<double> spread_since_;
};

}  // namespace

std::unique_ptr<ShapeConstants> constants_of(shapes::Box /*shape*/, Problem const& problem,
                                             LeastCoefficients const& least) {
  return std::make_unique<BoxConstants>(problem, least);
}

}  // namespace ekeland::majorant
