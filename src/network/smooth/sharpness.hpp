#pragma once

// Where a network can change so fast, or live on so little, that evenly spread points could miss
// it.

#include <vector>

#include "core/tensor/table.hpp"
#include "ekeland/geometry/domain.hpp"
#include "ekeland/network/smooth_weights.hpp"

namespace ekeland {

// The axis is that of an Input, so those from the dimension on stand for depths.
struct SharpPlane {
  int axis;
  double position;
  double width;
};

// Every place where an input bends, with its images along a periodic axis.
std::vector<SharpPlane> sharp_planes(std::vector<Input> const& inputs, Domain const& domain);

// For each axis, the values of one factor at the middles of equal cells.
using ProductProfile = std::vector<std::vector<double>>;
// The features that are products over the axes, each of which may live on a share of the domain
// that shrinks exponentially with the dimension.
std::vector<ProductProfile> product_features(SmoothWeights const& weights, Domain const& domain,
                                             int cells);

// A saturating unit with large weights is a thin front, in a place that no input foretells.
// This is the number of such units that a network may have: all, or none if its weights are small.
int possible_fronts(SmoothWeights const& weights);
// The arguments of those units, indexed (point, unit). A unit changes only where its argument is
// near 0. The depths are indexed (depth, point).
tensor::Table front_arguments(SmoothWeights const& weights, Matrix<double> const& points,
                              Vector<double> const& depths);

}  // namespace ekeland
