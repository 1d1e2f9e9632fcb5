#include "geometry/mixture.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "geometry/composite/composite.hpp"
#include "geometry/shapes/kernels.hpp"
#include "geometry/train_density.hpp"

namespace ekeland {
namespace {

using shapes::DeviceComponent;

constexpr int bins = AxisDensity::bins;
constexpr int inside = -1;

// A uniform point that falls into a hole is drawn again, so that a thin wall gets its points.
constexpr int tries_of_a_point = 64;

struct DeviceMixture {
  DeviceDomain region;
  Vector<Mixture::Header> headers;
  Matrix<int> tables;
  Matrix<double> edges;
  // 0 inside the domain.
  int face_count;
  // As in DeviceComposite, and empty for a whole box or ball.
  Vector<FaceRecord> records;
  Vector<double> exposed_shares;
  double fill;

  KOKKOS_FUNCTION FaceRecord record_of(int face) const {
    return face == inside || records.size() == 0 ? FaceRecord{0, face} : records(face);
  }
  KOKKOS_FUNCTION DeviceComponent component(int index, int solid) const {
    bool const has_tables = solid == 0 || headers(index).face != Component::every_face;
    return {region.solid(solid), has_tables ? &tables(index, 0) : nullptr, edges.data(),
            has_tables ? headers(index).free_axes : region.dimension, face_count > 0};
  }

  template <class Unit>
  KOKKOS_FUNCTION bool place(int index, int face, Unit const& unit, Column<double> const& x) const {
    FaceRecord const record = record_of(face);
    return shapes::visit(region.solid(record.solid).shape, [&](auto shape) {
      return shapes::place(shape, component(index, record.solid), record.own_face, unit, x);
    });
  }

  KOKKOS_FUNCTION Packed density(int index, PointPack at, Matrix<double> const& points,
                                 Packed faces) const {
    if (headers(index).is_uniform)
      return packed(face_count > 0 || fill == 1 ? 1 : (1 - pow(1 - fill, tries_of_a_point)) / fill);
    // The faces of a composite belong to different solids, so each lane goes alone.
    bool const is_by_lane = face_count > 0 && records.size() > 0;
    Packed densities = packed(0);
    for (int lane = 0; lane < PointPack::size; ++lane) {
      FaceRecord const record = record_of(static_cast<int>(PointPack::lane_of(faces, lane)));
      Packed own = shapes::visit(region.solid(record.solid).shape, [&](auto shape) {
        return shapes::density(shape, component(index, record.solid),
                               is_by_lane ? PointPack{at.point(lane), at.point(lane)} : at, points,
                               is_by_lane ? packed(record.own_face) : faces);
      });
      if (!is_by_lane) return own;
      PointPack::lane_of(densities, lane) = PointPack::lane_of(own, 0);
    }
    return densities;
  }

  // The share of its solid's volume or face that is left where a point lies.
  KOKKOS_FUNCTION double share_left(int face) const {
    return records.size() == 0 ? 1 : face == inside ? fill : exposed_shares(face);
  }
};

// Takes the weight from the points that missed the domain or their face, and puts them where the
// data are defined.
struct RejectionKernel {
  DeviceComposite composite;
  Sample sample;
  // The component of each point follows from its number in the whole sample.
  Vector<Mixture::Header> headers;
  int first;
  int blocks;
  RandomStream random;

  KOKKOS_FUNCTION void operator()(int p) const {
    Column<double> const x(sample.points, p);
    bool const has_hit = sample.faces(p) == inside
                             ? finds_inside(p, x)
                             : composite.view.is_on_face(sample.faces(p), x, composite.where());
    if (has_hit && sample.weights(p) > 0) return;
    sample.weights(p) = 0;
    for (int axis = 0; axis < composite.domain.dimension; ++axis)
      x[axis] = composite.inner_point(axis);
  }

  KOKKOS_FUNCTION bool finds_inside(int p, Column<double> const& x) const {
    int component = 0;
    for (int end = blocks * headers(0).points; end <= first + p;)
      end += blocks * headers(++component).points;
    for (int tries = 1; !composite.view.contains(x); ++tries) {
      if (tries == tries_of_a_point || !headers(component).is_uniform ||
          headers(component).is_apart[0])
        return false;
      RandomStream const own = random.fork(tries);
      composite.domain.place_inside([&](int i) { return own.uniform(first + p, i); }, x);
    }
    return true;
  }
};

struct WeightKernel {
  DeviceMixture mixture;
  Sample sample;
  int blocks;
  // What the components that stand apart add to the sum of the densities. Empty if there are none.
  Vector<double> of_others;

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
      if (!is_needed || header.is_apart[mixture.face_count > 0 ? 1 : 0]) continue;
      Packed const points =
          1.0 * header.points * mixture.density(component, at, sample.points, faces);
      sum += is_shared                      ? points / (1.0 * greater(mixture.face_count, 1))
             : faces == packed(header.face) ? points
                                            : packed(0);
    }
    for (int lane = 0; lane < PointPack::size && at.first + lane <= at.last; ++lane) {
      double const more = of_others.size() > 0 ? of_others(at.first + lane) : 0;
      double& weight = sample.weights(at.first + lane);
      if (weight > 0)
        weight /= blocks * (PointPack::lane_of(sum, lane) + more) *
                  mixture.share_left(sample.faces(at.first + lane));
    }
  }
};

bool places(Component const& component, int face_count) {
  return component.other && component.other->is_for(face_count > 0);
}

Vector<double> densities_apart(std::vector<Component> const& components, Sample const& sample,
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
  auto const has_other = [](Component const& component) { return component.other != nullptr; };
  if (trains.empty() && std::none_of(components.begin(), components.end(), has_other)) return {};
  auto sums = zero_vector("ekeland::geometry::train_sums", sample.size());
  for (Component const& component : components) {
    if (places(component, face_count))
      component.other->add_densities(sample, component.points, sums);
  }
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
  if (Composite const* const composite = composite_of(domain))
    composite_.emplace(*composite, region_);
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

    headers.push_back(
        {component.points,
         component.face,
         domain.dimension() - static_cast<int>(component.factors.size()),
         {component.train || places(component, 0), component.train || places(component, 1)},
         component.factors.empty() && !component.radial});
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
  DeviceMixture const mixture{region_,
                              headers_,
                              tables_,
                              edges_,
                              faces.extent_int(0),
                              composite_ ? composite_->faces : Vector<FaceRecord>(),
                              composite_ ? composite_->exposed_shares : Vector<double>(),
                              composite_ ? composite_->fill : 1};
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
  std::uint32_t stream = tries_of_a_point;
  for (Component const& component : components_) {
    int const end = begin + blocks * component.points;
    PointRange const range{std::max(begin, 0), std::min(end, sample.size()), std::max(-begin, 0),
                           end - begin};
    ++stream;
    if (range.begin < range.end && component.train)
      component.train->place(sample, range.begin, range.end);
    if (range.begin < range.end && places(component, mixture.face_count))
      component.other->place(sample, range, random.fork(stream));
    begin = end;
  }
  if (composite_) {
    Kokkos::parallel_for("ekeland::geometry::reject", Range(0, sample.size()),
                         RejectionKernel{*composite_, sample, headers_, first, blocks, random});
  }
  for_each_pack("ekeland::geometry::weights", sample.size(),
                WeightKernel{mixture, sample, blocks,
                             densities_apart(components_, sample, mixture.face_count)});
}

}  // namespace ekeland
