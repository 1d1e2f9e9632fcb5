#pragma once

#include "ekeland/expression/device_expression.hpp"
#include "ekeland/geometry/clusters.hpp"
#include "ekeland/method/options.hpp"
#include "ekeland/network/leaky_mlp.hpp"
#include "ekeland/optimize/adam.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland::minimax {

// The four terms of the paper's functional for one step.
struct FunctionalTerms {
  double gradient = 0;
  double dual = 0;
  double inner_product = 0;
  double penalty = 0;

  double total() const { return gradient + dual + inner_product + penalty; }
};

template <class Real>
struct Player {
  LeakyMlp<Real> network;
  Integrands<Real> integrands;
  Vector<double> gradient;
  Adam adam;
  // At the points, when the network was last frozen.
  Vector<Real> values;

  Player(LeakyShape const& shape, int point_count, AdamSettings const& settings);
  void step(double learning_rate) { adam.step(network.parameters(), gradient, learning_rate); }

  void store(Archive& archive, std::string const& prefix) const;
  void restore(Archive const& archive, std::string const& prefix);
};

// The losses of the primal network w and the dual network v on the points of one run.
// Each *_gradient() leaves in its player the gradient of its loss divided by the volume, which
// itself leaves the range of a float in high dimension. None allocates or waits for the device.
template <class Real>
class Game {
 public:
  Game(Problem const& problem, MinimaxOptions const& options, std::uint64_t seed);

  // This rank's share, the interior ones first.
  Matrix<double> const& points() const { return own_.points; }
  int own_interior_count() const { return own_.interior_count; }
  Player<Real>& primal() { return primal_; }
  Player<Real>& dual() { return dual_; }

  // The loss is the squared L2 distance of w from the initial condition.
  void begin_fit();
  void fit_gradient();

  // The primal network as it stands is the solution at `start`.
  void begin_step(double start, double end);

  // The dual loss is minus the conjugate energy of the residual of the frozen w, tested with v.
  // Returns the terms of the functional at w, all but the dual one.
  FunctionalTerms freeze_primal();
  void dual_gradient();

  // The primal loss is the functional, with its conjugate energy tested with the frozen v.
  // Returns the dual term for the frozen w and v.
  double freeze_dual();
  void primal_gradient();

  void evaluate_primal() { primal_.network.evaluate(inputs_, primal_.values); }
  // Of the values when the primal network was last frozen or evaluated.
  double primal_rms() const;
  // The root mean square that the data allow the solution to have at the end of the step.
  double a_priori_rms() const { return a_priori_rms_; }

 private:
  double volume_per_point() const { return volume_ / interior_count_; }

  // Of all ranks.
  int interior_count_;
  double volume_;
  // The penalty times the weight of a boundary point, relative to that of an interior point.
  double boundary_mass_;
  double diffusivity_;
  double capacity_;
  DeviceExpression initial_condition_;
  DeviceExpression source_;
  OwnPoints own_;
  Matrix<Real> inputs_;
  Matrix<Real> gradients_;
  Player<Real> primal_;
  Player<Real> dual_;
  double step_ = 0;
  double dual_norm_ = 0;
  double a_priori_rms_ = 0;
};

LeakyShape shape_of(MinimaxNetworkOptions const& options, int dimension);

}  // namespace ekeland::minimax
