#include "geometry/composite/collar_density.hpp"

#include <cmath>

#include "geometry/composite/composite.hpp"

namespace ekeland {
namespace {

// In logarithms. Beyond it the doubles end.
constexpr double largest_density = 600;

}  // namespace

CollarDensity::CollarDensity(Domain const& domain, std::vector<Collar> const& collars)
    : domain_(domain) {
  Composite const& composite = *composite_of(domain);
  std::vector<Entry> entries;
  for (auto const& [hole, width] : collars) {
    Geometry const& own = composite.geometry_of_solid(hole);
    double reach = 0;
    for (int axis = 0; axis < domain.dimension(); ++axis) {
      if (own.solid().is_round(axis)) reach = std::max(reach, domain.half_width(axis));
    }
    entries.push_back({hole, width, std::log1p(reach / width),
                       composite.geometry_of_solid(0).log_volume() - own.log_volume() -
                           std::log(own.face_area_over_volume(0))});
  }
  entries_ = to_device<Entry>("ekeland::geometry::collars", entries);
}

void CollarDensity::place(Sample const& sample, PointRange range, RandomStream random) const {
  auto const holes = domain_.holes;
  auto const entries = entries_;
  Kokkos::parallel_for(
      "ekeland::geometry::place_in_collars", Range(range.begin, range.end), KOKKOS_LAMBDA(int p) {
        int const index = range.first + p - range.begin;
        auto const unit = [&](int i) { return random.uniform(index, i); };
        double const position = (index + unit(0)) / range.count * entries.extent_int(0);
        int const number = lesser(static_cast<int>(position), entries.extent_int(0) - 1);
        Entry const& entry = entries(number);
        shapes::Solid const& hole = holes(entry.hole - 1);
        double const distance = entry.width * expm1((position - number) * entry.scales);
        shapes::place_on_sphere(hole, unit, 1 + distance / hole.radius(),
                                Column<double>(sample.points, p));
        sample.weights(p) = 1;
      });
}

void CollarDensity::add_densities(Sample const& sample, double factor,
                                  Vector<double> const& sums) const {
  auto const holes = domain_.holes;
  auto const entries = entries_;
  Kokkos::parallel_for(
      "ekeland::geometry::collar_densities", Range(0, sample.size()), KOKKOS_LAMBDA(int p) {
        Column<double> const x(sample.points, p);
        for (int number = 0; number < entries.extent_int(0); ++number) {
          Entry const& entry = entries(number);
          shapes::Solid const& hole = holes(entry.hole - 1);
          double const distance = hole.level(0, x);
          bool is_within = distance >= 0 && log1p(distance / entry.width) <= entry.scales;
          for (int face = 1; face < hole.face_count(); ++face)
            is_within = is_within && hole.level(face, x) <= 0;
          if (!is_within) continue;
          double const exponent =
              entry.log_depth - (hole.round_axes() - 1) * log1p(distance / hole.radius());
          sums(p) += factor * exp(lesser(exponent, +largest_density)) /
                     (entries.extent_int(0) * entry.scales * (distance + entry.width));
        }
      });
}

}  // namespace ekeland
