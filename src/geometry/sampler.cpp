#include "ekeland/geometry/sampler.hpp"

#include <algorithm>
#include <cmath>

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
  KOKKOS_FUNCTION static double density(double const* table, double coordinate) {
    // Many factors are uniform, and then the bin is known.
    int bin = lesser(static_cast<int>(coordinate * bins), bins - 1);
    if (bin >= 0 && table[bin] <= coordinate && coordinate < table[bin + 1]) {
      return 1 / (bins * (table[bin + 1] - table[bin]));
    }
    bin = 0;
    for (int step = bins / 2; step > 0; step /= 2)
      bin += table[bin + step] <= coordinate ? step : 0;
    return 1 / (bins * (table[bin + 1] - table[bin]));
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

  // The density of the mixture, relative to the uniform one.
  KOKKOS_FUNCTION double density(int face, Column<double> const& x, double radius) const {
    bool const is_ball = region.shape == Shape::ball;
    if (is_ball && face != inside) return 1;
    double sum = share(0);
    for (int component = 1; component < components(); ++component) {
      if (is_ball && component == 1) {
        sum += share(1) * density(table(1, 0), pow(radius, 1.0 * region.dimension));
        continue;
      }
      double product = share(component) * fill;
      for (int i = 0; i < region.dimension; ++i) {
        if (face != inside && i == face / 2) continue;
        product *=
            density(table(component, i), 0.5 * (x[i] - region.lower(i)) / region.half_width(i));
      }
      sum += product;
    }
    return sum / Sampler::granule;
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
        Column<double> const x(sample.points, p);
        mixture.place(component, face, unit, x);
        double const radius = mixture.radius(x);
        sample.faces(p) = face;
        sample.phases(p) = sobol(index, 0, seed[0]);
        sample.weights(p) = greater(face_count, 1) / (count * mixture.density(face, x, radius));
        if (face != inside || radius <= 1) return;
        // A spot's density covers the bounding box; the data need not be defined outside the ball.
        sample.weights(p) = 0;
        for (int i = 0; i < mixture.region.dimension; ++i) x[i] = mixture.region.center(i);
      });
}

}  // namespace ekeland
