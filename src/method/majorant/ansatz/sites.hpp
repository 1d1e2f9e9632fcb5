#pragma once

#include "method/majorant/ansatz/ansatz.hpp"
#include "method/majorant/ansatz/device_problem.hpp"
#include "method/majorant/ansatz/spatial_network.hpp"

namespace ekeland::majorant {

// The times at which each point is taken. The weights of a point's times add up to about 1.
struct TimeRule {
  enum class Kind {
    // One given time.
    instant,
    // A random time in each of `count` strata, which crowd at the ends of the slab, where the error
    // of a polynomial peaks. Means over the slab come out unbiased.
    stratified,
    // Chebyshev-Lobatto nodes of weight 1, for a maximum over the slab. The last `probes` times are
    // random instead, and tell whether the nodes are enough.
    grid
  };

  static constexpr int probes = 4;

  Kind kind;
  int count;
  double time;
  Vector<double> phases;
  // How often the strata are crowded at the ends. Twice, a share s there gets s^(1/4) of the times.
  int crowdings = 1;

  static TimeRule instant(double time) { return {Kind::instant, 1, time, {}}; }
  static TimeRule stratified(int count, Vector<double> const& phases, int crowdings) {
    return {Kind::stratified, count, 0, phases, crowdings};
  }
  static TimeRule grid(int count, Vector<double> const& phases) {
    return {Kind::grid, count, 0, phases};
  }
};

// Everything about some points and times that does not depend on the weights, and the outputs of
// the network there.
struct SiteView {
  // Rows of `places`.
  enum { envelope, envelope_laplacian, kink, capacity_factor, place_rows };
  // Rows of `time_rows`, for each time of a point; the Legendre modes and their rates follow.
  enum { time, weight, lift, lift_rate, lift_slope, fixed_time_rows };

  Tiled inputs, places, time_rows, outputs;
  InputRows input_rows;
  Channels channels;
  int modes;
  int times;
  int lift_axis;
  double amplitude;
  double flux_scale;
  // A length, which gives the slopes of the kink function a size of about 1.
  double kink_length;
  bool network_flux;
  bool has_kinks;

  KOKKOS_FUNCTION int dimension() const { return input_rows.dimension; }
  KOKKOS_FUNCTION static int envelope_slope(int axis) { return place_rows + 5 * axis; }
  KOKKOS_FUNCTION static int conductivity_slope(int axis) { return envelope_slope(axis) + 1; }
  KOKKOS_FUNCTION static int flux_factor(int axis) { return envelope_slope(axis) + 2; }
  KOKKOS_FUNCTION static int flux_factor_slope(int axis) { return envelope_slope(axis) + 3; }
  KOKKOS_FUNCTION static int kink_slope(int axis) { return envelope_slope(axis) + 4; }
  KOKKOS_FUNCTION int time_row(int q) const { return q * (fixed_time_rows + 2 * modes); }
};

class Sites {
 public:
  void place(DeviceProblem const& problem, Ansatz const& ansatz, SpatialNetwork const& network,
             Matrix<double> const& points, Order order, TimeRule const& rule);
  // For the same points. The outputs of the network do not depend on the time, and stay.
  void set_times(DeviceProblem const& problem, Ansatz const& ansatz, Matrix<double> const& points,
                 TimeRule const& rule);
  // Point by point.
  void copy_times(Vector<double> const& to) const;
  void evaluate(SpatialNetwork const& network) const {
    network.evaluate(batch(0, count_), view_.outputs);
  }

  SiteView const& view() const { return view_; }
  int count() const { return count_; }
  NetworkBatch batch(int first, int count) const {
    return {view_.inputs.from(first), count, order_};
  }

 private:
  SiteView view_{};
  int count_ = 0;
  Order order_ = Order::value;
  Buffer inputs_{"ekeland::majorant::inputs"};
  Buffer places_{"ekeland::majorant::places"};
  Buffer time_rows_{"ekeland::majorant::time_rows"};
  Buffer outputs_{"ekeland::majorant::outputs"};
  Buffer face_widths_{"ekeland::majorant::face_widths"};
  Buffer kink_heights_{"ekeland::majorant::kink_heights"};
};

}  // namespace ekeland::majorant
