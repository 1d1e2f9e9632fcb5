#include "geometry/mixture.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "geometry/shapes/kernels.hpp"
#include "geometry/train_density.hpp"

namespace ekeland {
namespace {

using shapes::DeviceComponent;

constexpr int bins = AxisDensity::bins;
constexpr int inside = -1;

struct DeviceMixture {
  DeviceDomain region;
  Vector<Mixture::Header> headers;
  Matrix<int> tables;
  Matrix<double> edges;
  // 0 inside the domain.
  int face_count;

  KOKKOS_FUNCTION DeviceComponent component(int index) const {
    return {region, &tables(index, 0), edges.data(), headers(index).free_axes, face_count > 0};
  }
  template <class Unit>
  KOKKOS_FUNCTION bool place(int index, int face, Unit const& unit, Column<double> const& x) const {
    return shapes::visit(region.shape, [&](auto shape) {
      return shapes::place(shape, component(index), face, unit, x);
    });
  }
  KOKKOS_FUNCTION Packed density(int index, PointPack at, Matrix<double> const& points,
                                 Packed faces) const {
    return shapes::visit(region.shape, [&](auto shape) {
      return shapes::density(shape, component(index), at, points, faces);
    });
  }
};

struct WeightKernel {
  DeviceMixture mixture;
  Sample sample;
  int blocks;
  // What the trains add to the sum of the densities. Empty if there are none.
  Vector<double> of_trains;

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
      if (!is_needed || header.is_train) continue;
      Packed const points =
          1.0 * header.points * mixture.density(component, at, sample.points, faces);
      sum += is_shared                      ? points / (1.0 * greater(mixture.face_count, 1))
             : faces == packed(header.face) ? points
                                            : packed(0);
    }
    for (int lane = 0; lane < PointPack::size && at.first + lane <= at.last; ++lane) {
      double const more = of_trains.size() > 0 ? of_trains(at.first + lane) : 0;
      sample.weights(at.first + lane) /= blocks * (PointPack::lane_of(sum, lane) + more);
    }
  }
};

Vector<double> densities_of_trains(std::vector<Component> const& components, Sample const& sample,
                                   int face_count) {
  std::vector<Component> trains;
  for (Component const& component : components) {
    if (!component.train) continue;
    assert(component.face == Component::every_face);
    auto const same = std::find_if(trains.begin(), trains.end(), [&](Component const& other) {
      return other.train == component.train;
    });
    if (same == trains.end()) {
      trains.push_back(component);
    } else {
      same->points += component.points;
    }
  }
  if (trains.empty()) return {};
  auto sums = zero_vector("ekeland::geometry::train_sums", sample.size());
  for (Component const& component : trains)
    component.train->add_densities(sample, component.points / (1.0 * std::max(face_count, 1)),
                                   sums);
  return sums;
}

}  // namespace

Mixture::Mixture(Domain const& domain, std::vector<Component> components)
    : components_(std::move(components)),
      region_(domain),
      sobol_(domain.dimension() + 2),
      tables_(unset_matrix<int>("ekeland::geometry::tables", components_.size(),
                                domain.dimension() + 1)) {
  std::vector<Header> headers;
  std::vector<int> tables(tables_.size(), DeviceComponent::no_table);
  std::vector<double> edges;
  auto const add_table = [&](int axis, AxisDensity const& density) {
    tables[headers.size() * tables_.extent(1) + axis] = static_cast<int>(edges.size() / (bins + 1));
    edges.insert(edges.end(), density.edges().begin(), density.edges().end());
  };
  for (auto const& component : components_) {
    for (auto const& [axis, density] : component.factors) add_table(axis, density);
    if (component.radial) add_table(domain.dimension(), *component.radial);
    headers.push_back({component.points, component.face,
                       domain.dimension() - static_cast<int>(component.factors.size()),
                       component.train != nullptr});
    block_size_ += component.points;
  }
  headers_ = to_device<Header>("ekeland::geometry::components", headers);
  edges_ =
      unset_matrix<double>("ekeland::geometry::densities", edges.size() / (bins + 1), bins + 1);
  copy_to_device(tables_, tables);
  copy_to_device(edges_, edges);
}

void Mixture::draw_part(Sample const& sample, int first, int count, RandomStream random,
                        Vector<int> const& faces) const {
  assert(count % block_size_ == 0 && first + sample.size() <= count);
  DeviceMixture const mixture{region_, headers_, tables_, edges_, faces.extent_int(0)};
  int const dimensions = region_.dimension + 2;
  int const blocks = count / block_size_;
  auto const seeds = unset_vector<std::uint64_t>("ekeland::geometry::scrambling_seeds",
                                                 components_.size() * dimensions);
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
  int begin = -first;
  for (Component const& component : components_) {
    int const end = begin + blocks * component.points;
    if (component.train && begin < sample.size() && end > 0)
      component.train->place(sample, std::max(begin, 0), std::min(end, sample.size()));
    begin = end;
  }
  for_each_pack("ekeland::geometry::weights", sample.size(),
                WeightKernel{mixture, sample, blocks,
                             densities_of_trains(components_, sample, mixture.face_count)});
}

}  // namespace ekeland
