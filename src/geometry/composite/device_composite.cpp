#include "geometry/composite/device_composite.hpp"

#include <utility>

#include "geometry/composite/composite.hpp"

namespace ekeland {
namespace {

std::vector<Expression> formulas_of(std::vector<FacePart> const& parts) {
  std::vector<Expression> formulas;
  formulas.reserve(parts.size());
  for (FacePart const& part : parts) formulas.push_back(part.where);
  return formulas;
}

}  // namespace

DeviceComposite::DeviceComposite(Composite const& composite, DeviceDomain on_device)
    : domain(std::move(on_device)),
      parts(formulas_of(composite.parts_)),
      faces(to_device<FaceRecord>("ekeland::geometry::face_records", composite.faces_)),
      inner_point(to_device<double>("ekeland::geometry::inner_point", composite.inner_point_)),
      fill(composite.fill_),
      view(composite.view_) {
  std::vector<double> shares;
  shares.reserve(composite.exposures_.size());
  for (auto const& exposure : composite.exposures_) shares.push_back(exposure.share);
  exposed_shares = to_device<double>("ekeland::geometry::exposed_shares", shares);

  std::pair<std::vector<int> const*, int const**> const arrays[] = {
      {&composite.first_surfaces_, &view.first_surfaces},
      {&composite.first_faces_, &view.first_faces},
      {&composite.bucket_firsts_, &view.buckets.firsts},
      {&composite.bucket_holes_, &view.buckets.holes}};
  std::vector<int> all;
  for (auto const& array : arrays) all.insert(all.end(), array.first->begin(), array.first->end());
  indices = to_device<int>("ekeland::geometry::hole_indices", all);
  int const* next = indices.data();
  for (auto const& array : arrays) *array.second = std::exchange(next, next + array.first->size());
  view.outer = domain.outer;
  view.holes = domain.holes.data();
  view.faces = faces.data();
}

}  // namespace ekeland
