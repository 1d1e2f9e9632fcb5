#pragma once

#include <vector>

namespace ekeland {

// A crowd of points around one place of the unit interval, thinning out like 1 / distance from
// `width` on, so that every scale above the width gets the same number of points.
struct Crowd {
  double center;
  double width;
  // Thins out like 1 / distance^3 instead.
  bool is_tight = false;
};

// A probability density on the unit interval, as the edges of bins of equal probability.
class AxisDensity {
 public:
  static constexpr int bins = 128;

  // `profile` has heights on equal intervals. The crowds share the probability `crowded`.
  explicit AxisDensity(std::vector<double> const& profile = {1.0},
                       std::vector<Crowd> const& crowds = {}, double crowded = 0);
  // A normal density, cut off at the ends of the interval.
  static AxisDensity normal(double center, double deviation);
  // About the same probability for each cell between these edges, which run from 0 to 1.
  static AxisDensity of_cells(std::vector<double> const& edges);

  std::vector<double> const& edges() const { return edges_; }

 private:
  std::vector<double> edges_;
};

// A product of densities, one for each axis of the bounding box.
using ProductDensity = std::vector<AxisDensity>;

// Heights that follow the marginal of `masses` along one coordinate in [0, 1], for a product of so
// many `factors`. A root and a floor keep weights bounded. Both fade as the factors grow in number,
// and what noise could explain is flattened, since the faults of all factors multiply.
std::vector<double> profile_following(std::vector<double> const& coordinates,
                                      std::vector<double> const& masses, int factors = 1);

}  // namespace ekeland
