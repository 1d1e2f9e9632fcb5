#pragma once

// Where the solution will have thin layers, and how time is cut into slabs to follow them.

#include <vector>

#include "ekeland/network/inputs.hpp"
#include "method/majorant/model.hpp"

namespace ekeland::majorant {

// A plane, or a sphere, at which the solution changes quickly.
struct Layer {
  static constexpr int inside = -1;
  // A spreading layer widens by diffusion from each of its onsets; the others stay as they are.
  enum class Kind { spreading, standing, kink };

  Kind kind;
  // For the sphere, the dimension.
  int axis;
  double position;
  int face = inside;
  double width = 0;

  // By how much the state and the data contradict each other at some time: in the value, in the
  // slope across the layer, and in the rate of change.
  struct Onset {
    double time;
    double value;
    double slope;
    double rate;
  };
  std::vector<Onset> onsets{};
};

std::vector<Layer> find_layers(Model const& model);

struct SlabPlan {
  double start;
  double end;
  // Whether it starts at a contradiction that no polynomial in time resolves.
  bool is_singular;
  // Whether it lies in the early life of thin layers, whose errors may be left to die out.
  bool is_transient;
};

class Schedule {
 public:
  explicit Schedule(Model const& model);

  // Drops the layers that are too weak to matter beside the allowed error.
  void fit_to(double allowed_error, double tolerance, std::vector<double> const& output_times);

  bool starts_epoch(double time) const;
  // For the epoch that starts now. Slabs then grow geometrically, so this costs few of them.
  void limit_first_length(double time, double length);
  // After a slab has proved too long.
  void shorten(SlabPlan const& plan);
  void relax() { longest_ *= 1.3; }
  // What the three above have changed, as far as it matters from `time` on.
  std::vector<double> limits(double time) const;
  void set_limits(double time, std::vector<double> const& limits);

  // The slabs from `start` to the final time, as far as they can be foreseen.
  std::vector<SlabPlan> plan_from(double start) const;
  SlabPlan rest_of_epoch(double start) const;
  SlabPlan rest_of_run(double start) const { return {start, epochs_.back().end, false, false}; }
  // Output times, and those from which on the solution must be accurate between them too.
  std::vector<double> const& watched_times() const { return watched_; }

  // The number and order of the inputs are the same for all slabs.
  std::vector<Input> inputs(SlabPlan const& plan) const;
  std::vector<double> face_widths(SlabPlan const& plan) const;
  std::vector<Layer> const& layers() const { return layers_; }
  Input input_of(Layer const& layer, SlabPlan const& plan) const;

 private:
  struct Epoch {
    double start;
    double end;
    double first_length;
    double longest;
    // Until then, the layers that start with it are thin.
    double settled;
  };

  std::size_t epoch_at(double time) const;
  double width_of(Layer const& layer, SlabPlan const& plan) const;
  double extent(Layer const& layer) const;
  double diffusivity(Layer const& layer) const;
  double harmless_length(Layer const& layer, Layer::Onset const& onset, double allowed_error,
                         double first_output) const;
  SlabPlan next(double start) const;

  Model const* model_;
  std::vector<Epoch> epochs_;
  std::vector<Layer> layers_;
  std::vector<double> watched_;
  double longest_ = HUGE_VAL;
};

// The longest slab from `start` on which polynomials follow the source and the boundary data.
double length_resolving_data(Model const& model, double start, double end, double tolerance);

}  // namespace ekeland::majorant
