#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "ekeland/core/random.hpp"
#include "ekeland/geometry/density.hpp"
#include "ekeland/geometry/device_domain.hpp"
#include "ekeland/geometry/sobol.hpp"

namespace ekeland {

class Mixture;
class TrainDensity;
using TrainDensities = std::vector<std::shared_ptr<TrainDensity const>>;

struct Sample {
  // Indexed (axis, point).
  Matrix<double> points;
  // A weighted sum estimates, without bias, the mean over the domain or the sum over the faces of
  // the mean over each face. A point that missed, say by falling into a hole, has the weight 0.
  Vector<double> weights;
  // One more quasi-random coordinate in (0, 1), for the time.
  Vector<double> phases;
  Vector<int> faces;

  int size() const { return weights.extent_int(0); }
  void resize(int dimension, int count);
};

// The surroundings of the round face of a hole, counted from 1, down to some width.
struct Collar {
  int hole;
  double width;
};

// Scrambled Sobol points from a mixture: a quarter uniform, so that no weight exceeds four times
// that of a uniform point; the rest from a density that follows the solution, and from spots.
class Sampler {
 public:
  // The number of points must be a multiple of this.
  static constexpr int granule = 32;
  static constexpr int most_spots = 8;

  explicit Sampler(Domain const& domain);

  // For a box the main density is a product; for a ball it has one factor, for (radius / R)^d.
  void set_densities(ProductDensity const& main, std::vector<ProductDensity> const& spots);
  // Densities that follow tensor trains take most of the main density's points.
  void set_densities(ProductDensity const& main, std::vector<ProductDensity> const& spots,
                     TrainDensities const& trains);
  // They take a share of the points from the next densities on.
  void set_collars(std::vector<Collar> collars) { collars_ = std::move(collars); }
  // The coordinates, in [0, 1], on which the factors of the main density act.
  std::vector<std::vector<double>> main_coordinates(Sample const& sample) const;

  // Each stream gives an independent scrambling. With no faces the points lie inside.
  void draw(Sample const& sample, RandomStream random, Vector<int> const& faces = {}) const;
  // Those from `first` on of a sample of `count` points; only that must be a multiple of a granule.
  void draw_part(Sample const& sample, int first, int count, RandomStream random,
                 Vector<int> const& faces) const;

 private:
  friend Mixture const& mixture_of(Sampler const& sampler);

  Domain domain_;
  std::vector<Collar> collars_;
  std::shared_ptr<Mixture const> mixture_;
};

}  // namespace ekeland
