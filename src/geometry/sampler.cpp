#include "ekeland/geometry/sampler.hpp"

#include <algorithm>
#include <cmath>

#include "core/point_pack.hpp"
#include "geometry/sobol_table.hpp"

namespace ekeland {
namespace {

constexpr int bins = AxisDensity::bins;
constexpr int inside = -1;

// Component 0 is uniform, 1 is the main density, and the others are the spots.
struct Mixture {
  DeviceDomain region;
  Matrix<double> edges;
  int spots;
  // The volume of the domain over that of its bounding box.
  double fill;

  KOKKOS_FUNCTION int components() const { return 2 + spots; }
  // In parts of Sampler::granule.
  KOKKOS_FUNCTION int share(int component) const {
    int const of_spot = spots == 0 ? 0 : 12 / spots;
    return component == 0 ? 8 : component == 1 ? 24 - spots * of_spot : of_spot;
  }
  KOKKOS_FUNCTION double const* table(int component, int axis) const {
    return &edges((component - 1) * region.dimension + axis, 0);
  }
  KOKKOS_FUNCTION static double quantile(double const* table, double unit) {
    int const bin = static_cast<int>(unit * bins);
    return table[bin] + (unit * bins - bin) * (table[bin + 1] - table[bin]);
  }
  // The inverse of the density. The lanes search side by side, since each step waits for a load.
  KOKKOS_FUNCTION static Packed spacing(double const* table, Packed coordinates) {
    int bin[PointPack::size];
    bool is_found = true;
    // Many factors are uniform, and then the bin is known.
    for (int lane = 0; lane < PointPack::size; ++lane) {
      double const coordinate = PointPack::lane_of(coordinates, lane);
      bin[lane] = greater(0, lesser(static_cast<int>(coordinate * bins), bins - 1));
      is_found = is_found && table[bin[lane]] <= coordinate && coordinate < table[bin[lane] + 1];
    }
    for (int lane = 0; !is_found && lane < PointPack::size; ++lane) {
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

  template <class Unit>
  KOKKOS_FUNCTION void place(int component, int face, Unit const& unit,
                             Column<double> const& x) const {
    bool const is_ball = region.shape == Shape::ball;
    auto const warped = [&](int i) {
      bool const is_plain = component == 0 || (is_ball && component == 1 && i > 0);
      return is_plain ? unit(i) : quantile(table(component, i), unit(i));
    };
    if (face != inside) {
      is_ball ? region.place_on_face(face, unit, x) : region.place_on_face(face, warped, x);
    } else if (component < 2) {
      region.place_inside(warped, x);
    } else {
      for (int i = 0; i < region.dimension; ++i) {
        x[i] = region.lower(i) + 2 * region.half_width(i) * warped(i);
      }
    }
  }

  // The density of the mixture, relative to the uniform one. `faces` holds whole numbers.
  KOKKOS_FUNCTION Packed density(PointPack at, Matrix<double> const& points, Packed faces,
                                 Packed radii) const {
    bool const is_ball = region.shape == Shape::ball;
    Packed sum = packed(share(0));
    for (int component = 1; component < components(); ++component) {
      if (is_ball && component == 1) {
        for (int lane = 0; lane < PointPack::size; ++lane) {
          double& radius = PointPack::lane_of(radii, lane);
          radius = pow(radius, 1.0 * region.dimension);
        }
        sum += 1.0 * share(1) / spacing(table(1, 0), radii);
        continue;
      }
      Packed product = packed(share(component) * fill);
      for (int i = 0; i < region.dimension; ++i) {
        Packed const unit = 0.5 * (at.read(&points(i, 0)) - region.lower(i)) / region.half_width(i);
        // Faces 2 i and 2 i + 1 have no extent along axis i.
        Packed const distance = faces - (2 * i + 0.5);
        product = distance * distance < 1 ? product : product / spacing(table(component, i), unit);
      }
      sum += product;
    }
    return sum / (1.0 * Sampler::granule);
  }

  KOKKOS_FUNCTION double radius(Column<double> const& x) const {
    double square = 0;
    for (int i = 0; region.shape == Shape::ball && i < region.dimension; ++i) {
      double const offset = (x[i] - region.center(i)) / region.half_width(i);
      square += offset * offset;
    }
    return sqrt(square);
  }
};

struct WeightKernel {
  Mixture mixture;
  Sample sample;
  int count;
  int face_count;

  KOKKOS_FUNCTION void operator()(PointPack at) const {
    Packed faces = packed(0);
    Packed radii = packed(0);
    for (int lane = 0; lane < PointPack::size; ++lane) {
      PointPack::lane_of(faces, lane) = sample.faces(at.point(lane));
      PointPack::lane_of(radii, lane) =
          mixture.radius(Column<double>(sample.points, at.point(lane)));
    }
    bool const is_on_sphere = face_count > 0 && mixture.region.shape == Shape::ball;
    Packed densities = is_on_sphere ? packed(1) : mixture.density(at, sample.points, faces, radii);
    for (int lane = 0; lane < PointPack::size && at.first + lane <= at.last; ++lane) {
      int const p = at.first + lane;
      sample.weights(p) = greater(face_count, 1) / (count * PointPack::lane_of(densities, lane));
      if (face_count > 0 || PointPack::lane_of(radii, lane) <= 1) continue;
      // A spot's density covers the bounding box; the data need not be defined outside the ball.
      sample.weights(p) = 0;
      for (int i = 0; i < mixture.region.dimension; ++i)
        sample.points(i, p) = mixture.region.center(i);
    }
  }
};

double fill_of(Domain const& domain) {
  if (domain.shape() == Shape::box) return 1;
  return std::exp(domain.log_volume() - domain.dimension() * std::log(2 * domain.half_width(0)));
}

}  // namespace

Sobol::Sobol(int dimensions) : sums_("ekeland::geometry::sobol", dimensions, 8 * 16) {
  auto const directions = sobol_directions(dimensions);
  std::vector<std::uint32_t> sums(sums_.size());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    for (int bit = 0; bit < 4; ++bit) {
      if ((i >> bit & 1) != 0) sums[i] ^= reversed(directions[i / 16 * 4 + bit]);
    }
  }
  copy_to_device(sums_, sums);
}

void Sample::resize(int dimension, int count) {
  if (count == size()) return;
  points = Matrix<double>("ekeland::geometry::points", dimension, count);
  weights = Vector<double>("ekeland::geometry::weights", count);
  phases = Vector<double>("ekeland::geometry::phases", count);
  faces = Vector<int>("ekeland::geometry::faces", count);
}

Sampler::Sampler(Domain const& domain)
    : domain_(domain),
      region_(domain),
      sobol_(domain.dimension() + 2),
      seeds_("ekeland::geometry::scrambling_seeds", (2 + most_spots) * (domain.dimension() + 2)) {
  set_densities({}, {});
}

void Sampler::set_densities(ProductDensity const& main, std::vector<ProductDensity> const& spots) {
  spot_count_ = std::min(static_cast<int>(spots.size()), most_spots);
  AxisDensity const uniform;
  std::vector<double> edges;
  for (int component = 0; component <= spot_count_; ++component) {
    auto const& factors = component == 0 ? main : spots[component - 1];
    for (std::size_t axis = 0; axis < domain_.lower().size(); ++axis) {
      auto const& table = (axis < factors.size() ? factors[axis] : uniform).edges();
      edges.insert(edges.end(), table.begin(), table.end());
    }
  }
  edges_ = Matrix<double>("ekeland::geometry::densities", edges.size() / (bins + 1), bins + 1);
  copy_to_device(edges_, edges);
}

std::vector<std::vector<double>> Sampler::main_coordinates(Sample const& sample) const {
  int const d = domain_.dimension();
  bool const is_ball = domain_.shape() == Shape::ball;
  auto const points = to_host(sample.points);
  std::vector<std::vector<double>> coordinates(is_ball ? 1 : d, std::vector<double>(sample.size()));
  for (int axis = 0; axis < d; ++axis) {
    for (int p = 0; p < sample.size(); ++p) {
      double const offset =
          (points[static_cast<std::size_t>(axis) * sample.size() + p] - domain_.center(axis)) /
          domain_.half_width(axis);
      coordinates[is_ball ? 0 : axis][p] += is_ball ? offset * offset : 0.5 * (offset + 1);
    }
  }
  if (is_ball) {
    for (double& square : coordinates[0]) square = std::pow(square, 0.5 * d);
  }
  return coordinates;
}

void Sampler::draw(Sample const& sample, RandomStream random, Vector<int> const& faces) const {
  draw_part(sample, 0, sample.size(), random, faces);
}

void Sampler::draw_part(Sample const& sample, int first, int count, RandomStream random,
                        Vector<int> const& faces) const {
  Mixture const mixture{region_, edges_, spot_count_, fill_of(domain_)};
  int const dimensions = domain_.dimension() + 2;
  int const seed_count = mixture.components() * dimensions;
  auto const seeds = seeds_;
  auto const sobol = sobol_;
  Kokkos::parallel_for(
      "ekeland::geometry::scramble", Range(0, seed_count),
      KOKKOS_LAMBDA(int i) { seeds(i) = random.bits(i); });

  int const face_count = faces.extent_int(0);
  Kokkos::parallel_for(
      "ekeland::geometry::draw", Range(0, sample.size()), KOKKOS_LAMBDA(int p) {
        int component = 0;
        int index = first + p;
        int block = count / granule * mixture.share(0);
        while (index >= block) {
          index -= block;
          block = count / granule * mixture.share(++component);
        }
        auto const* const seed = &seeds(component * dimensions);
        auto const unit = [&](int i) { return sobol(index, i + 1, seed[i + 1]); };
        int face = inside;
        if (face_count > 0) {
          double const position = (index + random.uniform(first + p, 1)) / block;
          face = faces(lesser(static_cast<int>(position * face_count), face_count - 1));
        }
        mixture.place(component, face, unit, Column<double>(sample.points, p));
        sample.faces(p) = face;
        sample.phases(p) = sobol(index, 0, seed[0]);
      });
  for_each_pack("ekeland::geometry::weights", sample.size(),
                WeightKernel{mixture, sample, count, face_count});
}

}  // namespace ekeland
