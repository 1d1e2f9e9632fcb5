#include "method/majorant/training/tensor/resolution_control.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace ekeland::majorant {
namespace {

constexpr char const* state_name = "state/tensor/numbers";
std::string mesh_name(std::size_t axis) { return "state/tensor/edges" + std::to_string(axis); }

int spline_degree_for(double tolerance) {
  int degree = tensor_thresholds::least_spline_degree;
  for (double const limit : tensor_thresholds::tolerances_for_higher_splines)
    degree += tolerance < limit ? 2 : 0;
  return degree;
}

double shortest_side(Domain const& domain) {
  double shortest = HUGE_VAL;
  for (int axis = 0; axis < domain.dimension(); ++axis)
    shortest = std::min(shortest, 2 * domain.half_width(axis));
  return shortest;
}

}  // namespace

ResolutionControl::ResolutionControl(OrderedProblem const& problem, double tolerance)
    : planner_(problem),
      shortest_side_(shortest_side(problem.analysis().domain())),
      resolution_{{},
                  spline_degree_for(tolerance),
                  tensor_thresholds::first_degree,
                  shortest_side_ * std::clamp(tensor_thresholds::ramp_for_a_tolerance * tolerance,
                                              tensor_thresholds::narrowest_ramp,
                                              tensor_thresholds::widest_ramp),
                  0} {}

Resolution ResolutionControl::coarsest(SlabProblem const& slab_problem) const {
  Resolution coarse{{},
                    tensor_thresholds::least_spline_degree,
                    tensor_thresholds::first_degree,
                    tensor_thresholds::widest_ramp * shortest_side_,
                    tensor_thresholds::pilot_accuracy * slab_problem.ansatz().amplitude};
  coarse.mesh = planner_.first_mesh(slab_problem, coarse);
  return coarse;
}

bool ResolutionControl::is_stored(Archive const& checkpoint) {
  return checkpoint.count(state_name) > 0;
}

void ResolutionControl::store(Archive& checkpoint) const {
  checkpoint[state_name] = {accuracy_share_,
                            resolution_.ramp,
                            resolution_.accuracy,
                            1.0 * resolution_.time_degree,
                            progress_.start,
                            progress_.end,
                            progress_.least_excess,
                            progress_.idle_certificates,
                            progress_.rounds_uncertified,
                            progress_.rounds};
  for (std::size_t axis = 0; axis < resolution_.mesh.size(); ++axis)
    checkpoint[mesh_name(axis)] = resolution_.mesh[axis];
}

void ResolutionControl::restore(Archive const& checkpoint, int degree, int dimension) {
  constexpr std::size_t stored_numbers = 10;
  auto number = array_in(checkpoint, state_name, stored_numbers).begin();
  regular_degree_ =
      std::clamp(degree, tensor_thresholds::least_degree, tensor_thresholds::highest_degree);
  for (double* const own : {&accuracy_share_, &resolution_.ramp, &resolution_.accuracy})
    *own = *number++;
  resolution_.time_degree =
      std::clamp(static_cast<int>(*number++), 1, tensor_thresholds::highest_degree);
  for (double* const own :
       {&progress_.start, &progress_.end, &progress_.least_excess, &progress_.idle_certificates,
        &progress_.rounds_uncertified, &progress_.rounds}) {
    *own = *number++;
  }
  // A later final time can bring new breaks, which the stored mesh lacks.
  for (int axis = 0; progress_.start >= 0 && axis < dimension; ++axis) {
    auto const& edges = resolution_.mesh.emplace_back(array_in(checkpoint, mesh_name(axis)));
    auto const& fixed = planner_.features()[axis].fixed_edges;
    if (!std::is_sorted(edges.begin(), edges.end()) ||
        !std::includes(edges.begin(), edges.end(), fixed.begin(), fixed.end()))
      progress_ = {};
  }
}

void ResolutionControl::set_accuracy(double accuracy, SlabProblem const& slab_problem) {
  resolution_.accuracy =
      std::max(accuracy, tensor_thresholds::finest_accuracy * slab_problem.ansatz().amplitude);
}

void ResolutionControl::fit_to_budget(SlabProblem const& slab_problem, double affordable) {
  if (last_round_seconds_ == 0) return;
  double const overrun =
      std::min(last_round_seconds_ / affordable, tensor_thresholds::most_overrun);
  haste_ = std::clamp(haste_ * overrun * overrun, 1.0, tensor_thresholds::most_haste);
  resolution_.affordable_cells = HUGE_VAL;
  if (haste_ == 1) return;
  std::size_t edges = 0;
  for (auto const& of_axis : resolution_.mesh) edges = std::max(edges, of_axis.size());
  // Too few cells for a ramp would cost far more accuracy than time.
  if (!planner_.has_ramps(slab_problem, resolution_))
    resolution_.affordable_cells = std::max<double>(static_cast<double>(edges) / std::cbrt(overrun),
                                                    tensor_thresholds::least_affordable_cells);
  if (overrun > 1)
    resolution_.ramp =
        std::min(overrun * resolution_.ramp, tensor_thresholds::widest_ramp * shortest_side_);
}

void ResolutionControl::begin(SlabProblem const& slab_problem, SlabSupervisor const& supervisor) {
  auto const& plan = slab_problem.plan();
  if (progress_.start == plan.start && progress_.end == plan.end) return;
  progress_ = {plan.start, plan.end};
  fit_to_budget(slab_problem, supervisor.affordable_seconds());
  // The amplitude may have missed a small patch of the data.
  double const size = std::max(slab_problem.ansatz().amplitude, supervisor.rough_allowance());
  set_accuracy(std::min(haste_ * accuracy_share_ * supervisor.rough_allowance(),
                        tensor_thresholds::pilot_accuracy * size),
               slab_problem);
  resolution_.time_degree = plan.is_singular ? tensor_thresholds::singular_degree : regular_degree_;
  resolution_.mesh = planner_.first_mesh(slab_problem, resolution_);
}

bool ResolutionControl::can_raise_degree(TrialSolution const& trial) const {
  return !trial.grid().slab_problem.plan().is_singular &&
         !trial.grid().analysis.problem.is_steady &&
         resolution_.time_degree < tensor_thresholds::highest_degree && !is_stiff(trial);
}

bool ResolutionControl::is_stuck(TrialSolution const& trial) const {
  return progress_.rounds > 0 && planner_.is_full(trial.grid().slab_problem, resolution_) &&
         tensor_thresholds::space_beside_time * trial.space_error() >
             std::max(resolution_.accuracy, trial.curable_time_error());
}

bool ResolutionControl::is_stiff(TrialSolution const& trial) {
  return trial.time_error() > tensor_thresholds::stiff_dominance * trial.curable_time_error();
}

bool ResolutionControl::shortening_helps(TrialSolution const& trial) const {
  auto const& bounds = trial.grid().analysis.period_bounds;
  return !can_raise_degree(trial) &&
         (!is_stiff(trial) || std::binary_search(bounds.begin(), bounds.end(), progress_.start));
}

bool ResolutionControl::refine(TrialSolution const& trial) {
  if (progress_.rounds_uncertified >= tensor_thresholds::most_rounds_uncertified) return false;
  bool const is_full = planner_.is_full(trial.grid().slab_problem, resolution_);
  if (is_full)
    resolution_.accuracy =
        std::max(resolution_.accuracy, tensor_thresholds::rest_beside_space * trial.space_error());
  double accuracy = resolution_.accuracy;
  bool const raises = trial.curable_time_error() > accuracy && can_raise_degree(trial);
  if (raises) {
    double const degrees = std::ceil(std::log(trial.curable_time_error() / accuracy) /
                                     std::log(tensor_thresholds::gain_of_a_degree));
    resolution_.time_degree = static_cast<int>(
        std::min<double>(resolution_.time_degree + degrees + 1, tensor_thresholds::highest_degree));
  } else if (shortening_helps(trial)) {
    accuracy = std::max(accuracy, tensor_thresholds::space_beside_time * trial.time_error());
  }
  bool remeshes = false;
  if (trial.space_error() > accuracy) {
    Mesh const mesh = planner_.next_mesh(trial, resolution_, accuracy, progress_.rounds == 0);
    for (std::size_t axis = 0; axis < mesh.size(); ++axis)
      remeshes = remeshes || progress_.rounds == 0 ||
                 (!is_full && mesh[axis].size() > resolution_.mesh[axis].size());
    if (remeshes) resolution_.mesh = mesh;
  }
  ++progress_.rounds;
  ++progress_.rounds_uncertified;
  return raises || remeshes;
}

bool ResolutionControl::is_exhausted(TrialSolution const& trial) const {
  return haste_ > 1 || is_stuck(trial) ||
         progress_.idle_certificates >= tensor_thresholds::most_idle_certificates;
}

std::optional<double> ResolutionControl::shortening(TrialSolution const& trial) const {
  bool const is_hopeless =
      !trial.grid().slab_problem.plan().is_singular && shortening_helps(trial) &&
      trial.time_error() > tensor_thresholds::hopeless_time_error * resolution_.accuracy;
  if (!is_hopeless) return {};
  return 1 / tensor_thresholds::hopeless_time_error;
}

std::optional<double> ResolutionControl::shortening(TrialSolution const& trial,
                                                    Verdict const& verdict) const {
  bool const is_too_long = verdict.excess_inside > 1 - tensor_thresholds::wanted_mismatch &&
                           std::isfinite(verdict.excess_inside) && shortening_helps(trial) &&
                           trial.time_error() > trial.space_error();
  if (!is_too_long) return {};
  double const gain = tensor_thresholds::accuracy_margin / verdict.excess_inside;
  return std::max(std::pow(gain, tensor_thresholds::singular_length_power),
                  1 / tensor_thresholds::most_shortening);
}

double ResolutionControl::least_share(TrialSolution const& trial,
                                      SlabSupervisor const& supervisor) const {
  if (last_round_seconds_ == 0) return 0;
  double const spare =
      supervisor.spare_slabs(tensor_thresholds::cost_of_later_slabs * last_round_seconds_);
  if (!trial.grid().slab_problem.plan().is_singular) return spare < 1 ? 1 : 0;
  return std::pow(tensor_thresholds::grading, -std::floor(spare));
}

bool ResolutionControl::narrow_ramps(TrialSolution const& trial, double mismatch) {
  double const narrowest = tensor_thresholds::narrowest_ramp * shortest_side_;
  if (!(mismatch > tensor_thresholds::large_mismatch) || resolution_.ramp <= narrowest ||
      trial.grid().analysis.mismatch != Mismatch::integral ||
      !planner_.has_ramps(trial.grid().slab_problem, resolution_)) {
    return false;
  }
  double const factor = std::max(
      std::pow(tensor_thresholds::wanted_mismatch / mismatch, tensor_thresholds::ramp_power),
      1 / tensor_thresholds::most_ramp_narrowing);
  resolution_.ramp = std::max(factor * resolution_.ramp, narrowest);
  return true;
}

void ResolutionControl::tighten(TrialSolution const& trial, Verdict const& verdict) {
  SlabProblem const& slab_problem = trial.grid().slab_problem;
  progress_.idle_certificates +=
      verdict.excess * tensor_thresholds::least_gain < progress_.least_excess ? 0 : 1;
  progress_.least_excess = std::min(progress_.least_excess, verdict.excess);
  progress_.rounds_uncertified = 0;
  // A narrower ramp cannot make up for a tolerance that earlier slabs have used up.
  bool const narrows = narrow_ramps(
      trial, std::min(verdict.excess - verdict.excess_inside, 2 * verdict.lasting_mismatch));
  if (!narrows || verdict.excess_inside > 1 - tensor_thresholds::large_mismatch) {
    double const excess = narrows ? verdict.excess_inside : verdict.excess;
    double const reached = std::min(resolution_.accuracy, trial.space_error() + trial.time_error());
    double const factor =
        std::isfinite(excess)
            ? std::clamp(excess / tensor_thresholds::accuracy_margin,
                         tensor_thresholds::least_tightening, tensor_thresholds::most_tightening)
            : tensor_thresholds::most_tightening;
    set_accuracy(
        std::max(reached / factor, resolution_.accuracy / (tensor_thresholds::most_tightening *
                                                           tensor_thresholds::most_tightening)),
        slab_problem);
  }
  resolution_.mesh = planner_.next_mesh(trial, resolution_, resolution_.accuracy, false);
  if (can_raise_degree(trial) && trial.curable_time_error() > resolution_.accuracy)
    resolution_.time_degree =
        std::min(resolution_.time_degree + 2, tensor_thresholds::highest_degree);
}

void ResolutionControl::finish(TrialSolution const& trial, Verdict const& verdict,
                               SlabSupervisor& supervisor) {
  double const present = resolution_.accuracy / supervisor.rough_allowance();
  double const worth = tensor_thresholds::accuracy_margin *
                       (trial.space_error() + trial.time_error()) /
                       (verdict.excess_inside * supervisor.rough_allowance());
  // A slab that fails can still show that the indicators ask too much.
  bool const is_telling = verdict.excess <= 1 || worth > present;
  if (haste_ == 1 && is_telling && worth > 0 && std::isfinite(present))
    accuracy_share_ = std::clamp(worth, present / tensor_thresholds::least_tightening,
                                 tensor_thresholds::most_loosening * present);
  if (haste_ == 1) narrow_ramps(trial, verdict.lasting_mismatch);
  if (!trial.grid().slab_problem.plan().is_singular && !trial.grid().analysis.problem.is_steady) {
    // As a layer widens, its errors count for more.
    auto const& plan = trial.grid().slab_problem.plan();
    double const expected =
        trial.curable_time_error() * (plan.is_transient ? tensor_thresholds::grading : 1);
    double const needed = std::ceil(std::log(expected / resolution_.accuracy) /
                                    std::log(tensor_thresholds::gain_of_a_degree));
    regular_degree_ = std::clamp(
        resolution_.time_degree + static_cast<int>(needed > -1 ? std::min(needed, 2.0) : -1),
        tensor_thresholds::least_degree, tensor_thresholds::highest_degree);
  }
  if (trial.grid().slab_problem.context().previous == nullptr)
    supervisor.note("the network is a Tensor network of " + trial.description() +
                    (trial.grid().analysis.problem.is_steady ? "" : " at first"));
  if (verdict.excess > 1 && !has_complained_ && !trial.solution().has_converged &&
      supervisor.may_go_on()) {
    has_complained_ = true;
    supervisor.note(trial.grid().analysis.problem.is_steady
                        ? "the iteration did not converge, so the result may be far from any "
                          "solution; give an Initial Condition nearer to one"
                        : fmt::format("the iteration did not converge at t = {:.3g}, so the result "
                                      "may be far off from there on",
                                      progress_.start));
  }
  if (verdict.excess > 1 && !has_complained_ && haste_ == 1 && supervisor.may_go_on() &&
      (trial.solution().sweep_error > resolution_.accuracy || is_stuck(trial))) {
    has_complained_ = true;
    supervisor.note(
        fmt::format("from t = {:.3g} on the Tensor network, with {}, is at the limit of its "
                    "memory or of rounding; a larger "
                    "Tolerance or Network/Type: MLP may suit this problem",
                    progress_.start, trial.description()));
  }
  progress_ = {};
}

}  // namespace ekeland::majorant
