#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "ekeland/geometry/sampler.hpp"
#include "geometry/composite/device_composite.hpp"
#include "geometry/point_density.hpp"

namespace ekeland {

// One density of a mixture, inside the domain or on its faces.
struct Component {
  static constexpr int every_face = -1;

  // In each block of the mixture.
  int points = 0;
  // Along some axes of the bounding box. Given those coordinates, the others are uniform on what is
  // left of the domain, so that a ball loses few points in any dimension. On the face of a hole
  // they count only in a component of that face, and span the hole's bounding box.
  std::map<int, AxisDensity> factors{};
  // In a ball: of the volume that the other coordinates enclose, over the most that they can.
  std::optional<AxisDensity> radial{};
  int face = every_face;
  // On a box, in place of the factors.
  std::shared_ptr<TrainDensity const> train{};
  // In place of the factors too. It is made for the inside, or for the faces that are drawn on.
  std::shared_ptr<PointDensity const> other{};

  static Component of(std::shared_ptr<PointDensity const> density, int points) {
    return {points, {}, {}, every_face, {}, std::move(density)};
  }
};

// Scrambled Sobol points from several densities. A point's weight is the inverse of the sum of all
// of them, so a further component can only lower the weights.
class Mixture {
 public:
  Mixture(Domain const& domain, std::vector<Component> components);

  std::vector<Component> const& components() const { return components_; }
  int block_size() const { return block_size_; }
  // As in Sampler; `count` is a multiple of the block size. Points that missed have the weight 0.
  void draw_part(Sample const& sample, int first, int count, RandomStream random,
                 Vector<int> const& faces) const;

  // Public because nvcc allows no private type in a kernel.
  struct Header {
    int points;
    int face;
    // The axes without a factor.
    int free_axes;
    // Whether a train or another density places its points: inside, and on faces.
    bool is_apart[2];
    bool is_uniform;
  };

 private:
  std::vector<Component> components_;
  int block_size_ = 0;
  DeviceDomain region_;
  std::optional<DeviceComposite> composite_;
  Sobol sobol_;
  Vector<Header> headers_;
  // Indexed (component, axis), with the radial density last: a row of the edges, or -1.
  Matrix<int> tables_;
  Matrix<double> edges_;
};

Mixture const& mixture_of(Sampler const& sampler);

}  // namespace ekeland
