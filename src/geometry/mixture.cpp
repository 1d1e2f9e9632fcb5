#include "geometry/mixture.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/point_pack.hpp"

namespace ekeland {
namespace {

constexpr int bins = AxisDensity::bins;
constexpr int inside = -1;
constexpr int no_table = -1;

struct DeviceMixture {
  DeviceDomain region;
  Vector<Mixture::Header> headers;
  Matrix<int> tables;
  Matrix<double> edges;
  // 0 inside the domain.
  int face_count;

  KOKKOS_FUNCTION bool is_sphere() const { return face_count > 0 && region.shape == Shape::ball; }
  // A sphere needs one free axis.
  KOKKOS_FUNCTION int free_axes(int component) const {
    return greater(headers(component).free_axes, is_sphere() ? 1 : 0);
  }
  KOKKOS_FUNCTION double const* table(int component, int axis) const {
    bool const is_freed =
        is_sphere() && headers(component).free_axes == 0 && axis == region.dimension - 1;
    return tables(component, axis) == no_table || is_freed ? nullptr
                                                           : &edges(tables(component, axis), 0);
  }
  KOKKOS_FUNCTION double const* radial_table(int component) const {
    return is_sphere() || free_axes(component) == 0 ? nullptr : table(component, region.dimension);
  }
  KOKKOS_FUNCTION static double quantile(double const* table, double unit) {
    if (table == nullptr) return unit;
    int const bin = static_cast<int>(unit * bins);
    return table[bin] + (unit * bins - bin) * (table[bin + 1] - table[bin]);
  }
  // The inverse of the density. The lanes search side by side, since each step waits for a load.
  KOKKOS_FUNCTION static Packed spacing(double const* table, Packed coordinates) {
    int bin[PointPack::size];
    for (int lane = 0; lane < PointPack::size; ++lane) {
      double const coordinate = PointPack::lane_of(coordinates, lane);
      int below = 0;
      for (int step = bins / 2; step > 0; step /= 2)
        below += (table[below + step] <= coordinate) * step;
      bin[lane] = below;
    }
    Packed widths = packed(0);
    for (int lane = 0; lane < PointPack::size; ++lane) {
      PointPack::lane_of(widths, lane) = table[bin[lane] + 1] - table[bin[lane]];
    }
    return 1.0 * bins * widths;
  }

  // False if the point missed the domain. It is then put there, where the data are defined.
  template <class Unit>
  KOKKOS_FUNCTION bool place(int component, int face, Unit const& unit,
                             Column<double> const& x) const {
    if (region.shape == Shape::ball) return place_in_ball(component, unit, x);
    auto const warped = [&](int i) { return quantile(table(component, i), unit(i)); };
    face == inside ? region.place_inside(warped, x) : region.place_on_face(face, warped, x);
    return true;
  }

  template <class Unit>
  KOKKOS_FUNCTION bool place_in_ball(int component, Unit const& unit,
                                     Column<double> const& x) const {
    double room = 1;
    double free_square = 0;
    for (int i = 0; i < region.dimension; ++i) {
      double const* const own = table(component, i);
      x[i] = own != nullptr ? 2 * quantile(own, unit(i + 1)) - 1 : normal_quantile(unit(i + 1));
      room -= own != nullptr ? x[i] * x[i] : 0;
      free_square += own != nullptr ? 0 : x[i] * x[i];
    }
    double const volume = is_sphere() ? 1 : quantile(radial_table(component), unit(0));
    double const factor = pow(volume, 1.0 / free_axes(component)) * sqrt(room / free_square);
    for (int i = 0; i < region.dimension; ++i) {
      double const offset = table(component, i) != nullptr ? x[i] : factor * x[i];
      x[i] = region.center(i) + region.half_width(i) * (room > 0 ? offset : i == 0 && is_sphere());
    }
    return room > 0;
  }

  // Of one component, over the uniform density. `faces` holds whole numbers.
  KOKKOS_FUNCTION Packed density(int component, PointPack at, Matrix<double> const& points,
                                 Packed faces) const {
    bool const is_ball = region.shape == Shape::ball;
    Packed product = packed(1);
    Packed fixed_square = packed(0);
    Packed free_square = packed(0);
    for (int i = 0; i < region.dimension; ++i) {
      double const* const own = table(component, i);
      if (own == nullptr && !is_ball) continue;
      Packed const unit = 0.5 * (at.read(&points(i, 0)) - region.lower(i)) / region.half_width(i);
      (own != nullptr ? fixed_square : free_square) += (2 * unit - 1) * (2 * unit - 1);
      if (own == nullptr) continue;
      // Faces 2 i and 2 i + 1 of a box have no extent along axis i.
      Packed const distance = is_ball ? packed(1) : faces - (2 * i + 0.5);
      product = distance * distance < 1 ? product : product / spacing(own, unit);
    }
    return is_ball ? product * ball_factor(component, fixed_square, free_square) : product;
  }

  KOKKOS_FUNCTION Packed ball_factor(int component, Packed fixed_square, Packed free_square) const {
    int const free = free_axes(component);
    double const* const radial = radial_table(component);
    Packed factor = packed(1);
    Packed volume = packed(0);
    for (int lane = 0; lane < PointPack::size; ++lane) {
      double const rest = PointPack::lane_of(free_square, lane);
      double const room =
          greater(is_sphere() ? rest : 1 - PointPack::lane_of(fixed_square, lane), 1e-300);
      if (radial != nullptr) PointPack::lane_of(volume, lane) = pow(rest / room, 0.5 * free);
      if (free == region.dimension) continue;
      double const log_marginal = headers(component).log_marginal[is_sphere() ? 1 : 0] +
                                  0.5 * (is_sphere() ? free - 2 : free) * log(room);
      PointPack::lane_of(factor, lane) = exp(lesser(greater(-log_marginal, -700.0), 700.0));
    }
    return radial != nullptr ? factor / spacing(radial, volume) : factor;
  }
};

struct WeightKernel {
  DeviceMixture mixture;
  Sample sample;
  int blocks;

  KOKKOS_FUNCTION void operator()(PointPack at) const {
    Packed faces = packed(0);
    for (int lane = 0; lane < PointPack::size; ++lane)
      PointPack::lane_of(faces, lane) = sample.faces(at.point(lane));
    Packed sum = packed(0);
    for (int component = 0; component < mixture.headers.extent_int(0); ++component) {
      auto const& header = mixture.headers(component);
      bool const is_shared = header.face == Component::every_face;
      bool is_needed = is_shared;
      for (int lane = 0; lane < PointPack::size; ++lane)
        is_needed = is_needed || sample.faces(at.point(lane)) == header.face;
      if (!is_needed) continue;
      Packed const points =
          1.0 * header.points * mixture.density(component, at, sample.points, faces);
      sum += is_shared                      ? points / (1.0 * greater(mixture.face_count, 1))
             : faces == packed(header.face) ? points
                                            : packed(0);
    }
    for (int lane = 0; lane < PointPack::size && at.first + lane <= at.last; ++lane) {
      sample.weights(at.first + lane) /= blocks * PointPack::lane_of(sum, lane);
    }
  }
};

double log_unit_ball_volume(int dimension) {
  return 0.5 * dimension * std::log(M_PI) - std::lgamma(0.5 * dimension + 1);
}

// The tables are densities on [0, 1], where the unit ball spans [-1, 1].
Mixture::Header header_of(Component const& component, int d) {
  int const free = d - static_cast<int>(component.factors.size());
  auto const log_ratio = [&](int axes) {
    return log_unit_ball_volume(axes) - log_unit_ball_volume(d) + (d - axes) * std::log(2.0);
  };
  int const on_sphere = std::max(free, 1);
  return {component.points,
          component.face,
          free,
          {log_ratio(free), log_ratio(on_sphere) + std::log(1.0 * on_sphere / d)}};
}

}  // namespace

Mixture::Mixture(Domain const& domain, std::vector<Component> components)
    : components_(std::move(components)),
      region_(domain),
      sobol_(domain.dimension() + 2),
      tables_("ekeland::geometry::tables", components_.size(), domain.dimension() + 1),
      seeds_("ekeland::geometry::scrambling_seeds", components_.size() * (domain.dimension() + 2)) {
  std::vector<Header> headers;
  std::vector<int> tables(tables_.size(), no_table);
  std::vector<double> edges;
  auto const add_table = [&](int axis, AxisDensity const& density) {
    tables[headers.size() * tables_.extent(1) + axis] = static_cast<int>(edges.size() / (bins + 1));
    edges.insert(edges.end(), density.edges().begin(), density.edges().end());
  };
  for (auto const& component : components_) {
    for (auto const& [axis, density] : component.factors) add_table(axis, density);
    if (component.radial) add_table(domain.dimension(), *component.radial);
    headers.push_back(header_of(component, domain.dimension()));
    block_size_ += component.points;
  }
  headers_ = to_device<Header>("ekeland::geometry::components", headers);
  edges_ = Matrix<double>("ekeland::geometry::densities", edges.size() / (bins + 1), bins + 1);
  copy_to_device(tables_, tables);
  copy_to_device(edges_, edges);
}

void Mixture::draw_part(Sample const& sample, int first, int count, RandomStream random,
                        Vector<int> const& faces) const {
  DeviceMixture const mixture{region_, headers_, tables_, edges_, faces.extent_int(0)};
  int const dimensions = region_.dimension + 2;
  int const blocks = count / block_size_;
  auto const seeds = seeds_;
  auto const sobol = sobol_;
  Kokkos::parallel_for(
      "ekeland::geometry::scramble", Range(0, seeds.extent_int(0)),
      KOKKOS_LAMBDA(int i) { seeds(i) = random.bits(i); });
  Kokkos::parallel_for(
      "ekeland::geometry::draw", Range(0, sample.size()), KOKKOS_LAMBDA(int p) {
        int component = 0;
        int index = first + p;
        int own_count = blocks * mixture.headers(0).points;
        while (index >= own_count) {
          index -= own_count;
          own_count = blocks * mixture.headers(++component).points;
        }
        auto const* const seed = &seeds(component * dimensions);
        auto const unit = [&](int i) { return sobol(index, i + 1, seed[i + 1]); };
        int face = mixture.face_count > 0 ? mixture.headers(component).face : inside;
        if (mixture.face_count > 0 && face == Component::every_face) {
          double const position = (index + random.uniform(first + p, 1)) / own_count;
          face = faces(
              lesser(static_cast<int>(position * mixture.face_count), mixture.face_count - 1));
        }
        sample.weights(p) = mixture.place(component, face, unit, Column<double>(sample.points, p));
        sample.faces(p) = face;
        sample.phases(p) = sobol(index, 0, seed[0]);
      });
  for_each_pack("ekeland::geometry::weights", sample.size(), WeightKernel{mixture, sample, blocks});
}

}  // namespace ekeland
