#pragma once

// Where the solution will have thin layers, and how time is cut into slabs to follow them.

#include <optional>
#include <vector>

#include "ekeland/network/inputs.hpp"
#include "method/majorant/bound/problem_analysis.hpp"
#include "method/majorant/training/slab_plan.hpp"
#include "method/majorant/training/thresholds.hpp"

namespace ekeland::majorant {

// A plane, or a sphere, at which the solution changes quickly.
struct ThinLayer {
  static constexpr int inside = -1;
  // A spreading layer widens by diffusion from each of its onsets; the next two stay as they are.
  // A curved one spreads from curved interfaces. It shortens the first slabs, and has no input.
  enum class Kind { spreading, standing, kink, curved };

  Kind kind;
  // For a curved face, as in FacePlane.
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

std::vector<ThinLayer> find_layers(ProblemAnalysis const& analysis);
std::optional<ThinLayer> curved_layer(ProblemAnalysis const& analysis);

// What a network sees of the holes, however the solution develops.
std::vector<Input> inputs_of_holes(Problem const& problem);
// Whether a layer at this face gets an input.
bool has_layer_input(Problem const& problem, int face);

class Schedule {
 public:
  explicit Schedule(ProblemAnalysis const& analysis,
                    SlabHabits habits = {thresholds::grading, thresholds::slab_regrowth, false,
                                         false});

  // Drops the layers that are too weak to matter beside the allowed error.
  void fit_to(double allowed_error, double tolerance, std::vector<double> const& output_times);

  bool starts_period(double time) const;
  // For the period that starts now. Slabs then grow geometrically, so this costs few of them.
  void limit_first_length(double time, double length);
  // After a slab has proved too long: to this share of it, if that is less than the usual step. A
  // share above 1 lengthens the first slab of a period.
  void resize(SlabPlan const& plan, double share);
  // After one has been solved.
  void relax(SlabPlan const& solved);
  bool may_shorten(SlabPlan const& plan) const;
  // For a checkpoint: the longest first slab of the period at `time`, and the longest other slab.
  std::vector<double> limits(double time) const;
  void set_limits(double time, std::vector<double> const& limits);

  // The slabs from `start` to the final time, as far as they can be foreseen.
  std::vector<SlabPlan> plan_from(double start) const;
  SlabPlan rest_of_period(double start) const;
  SlabPlan rest_of_run(double start) const { return {start, periods_.back().end, false, false}; }
  // Output times, and those from which on the solution must be accurate between them too.
  std::vector<double> const& watched_times() const { return watched_; }

  SlabLayers layers_of(SlabPlan const& plan) const;

 private:
  struct Period {
    double start;
    double end;
    double first_length;
    double longest;
    // Until then, the layers that start with it are thin.
    double settled;
  };

  std::size_t period_at(double time) const;
  std::vector<Input> inputs(SlabPlan const& plan) const;
  std::vector<double> face_widths(SlabPlan const& plan) const;
  Input input_of(ThinLayer const& layer, SlabPlan const& plan) const;
  double width_of(ThinLayer const& layer, SlabPlan const& plan) const;
  bool is_resolved(ThinLayer const& layer, double length) const;
  double extent(ThinLayer const& layer) const;
  int axis_across(ThinLayer const& layer) const;
  double diffusivity(ThinLayer const& layer) const;
  double harmless_length(ThinLayer const& layer, ThinLayer::Onset const& onset,
                         double allowed_error, double first_output) const;
  double regrowth_after(SlabPlan const& plan) const;
  double shortest_first_slab(double time) const;
  SlabPlan next(double start, double longest) const;

  ProblemAnalysis const* analysis_;
  SlabHabits habits_;
  std::vector<Period> periods_;
  std::vector<ThinLayer> layers_;
  std::vector<double> watched_;
  double longest_ = HUGE_VAL;
};

// The longest slab from `start` on which polynomials follow the source and the boundary data.
double length_resolving_data(ProblemAnalysis const& analysis, double start, double end,
                             double tolerance);

}  // namespace ekeland::majorant
