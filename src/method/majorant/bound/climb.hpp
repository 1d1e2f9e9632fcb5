#pragma once

#include <functional>
#include <vector>

#include "ekeland/geometry/domain.hpp"

namespace ekeland::majorant {

// Points on faces, one after another, on the host.
struct FacePoints {
  std::vector<double> points;
  std::vector<int> faces;
};

// The largest value that ascent along their faces reaches from the given points.
double climb(Domain const& domain, FacePoints starts,
             std::function<std::vector<double>(FacePoints const&)> const& heights_at);

}  // namespace ekeland::majorant
