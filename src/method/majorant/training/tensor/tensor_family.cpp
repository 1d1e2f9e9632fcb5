#include "method/majorant/training/tensor/tensor_family.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "method/majorant/training/tensor/couplings.hpp"
#include "method/majorant/training/tensor/data_ranks.hpp"
#include "method/majorant/training/tensor/resolution_control.hpp"
#include "problem/interfaces.hpp"

namespace ekeland::majorant {
namespace {

constexpr char const* order_name = "state/tensor/coordinates";

class TensorFamily final : public NetworkFamily {
 public:
  TensorFamily(ProblemAnalysis const& analysis, tensor::AxisOrder const& order,
               TrainDensities densities, double tolerance)
      : problem_(analysis, order),
        densities_(std::move(densities)),
        control_(problem_, tolerance) {}

  TrainDensities densities_of_data() const override { return densities_; }

  SlabHabits habits() const override {
    return {tensor_thresholds::grading, tensor_thresholds::slab_regrowth, true, true};
  }

  Slab pilot(SlabProblem& slab_problem, std::function<bool()> const& has_time) override {
    Resolution coarse = control_.coarsest(slab_problem);
    for (int round = 1;; ++round) {
      TrialSolution const trial(slab_problem, problem_, coarse, has_time);
      if (!trial.solution().has_converged) return slab_problem.lift_alone();
      if (round == tensor_thresholds::pilot_rounds || trial.space_error() < coarse.accuracy ||
          !has_time())
        return trial.preview();
      coarse.mesh = control_.planner().next_mesh(trial, coarse, coarse.accuracy, false);
    }
  }

  void train(SlabProblem& slab_problem, SlabSupervisor& supervisor, bool may_shorten) override {
    control_.begin(slab_problem, supervisor);
    auto const may_go_on = [&] { return supervisor.may_go_on(); };
    for (double earlier_round = HUGE_VAL;; supervisor.offer_pause()) {
      double const began = supervisor.seconds_spent();
      TrialSolution const trial(slab_problem, problem_, control_.resolution(), may_go_on);
      supervisor.count_iteration();
      supervisor.report(trial.preview(),
                        {std::pow(trial.time_error(), 2), std::pow(trial.space_error(), 2)});
      // Even without time, a slab whose iteration has failed is of no use.
      if (may_shorten && !trial.solution().has_converged && supervisor.may_go_on())
        return give_up(supervisor, 1);

      double const round = supervisor.seconds_spent() - began;
      double const growth =
          std::clamp(round / earlier_round, tensor_thresholds::least_cost_of_a_round,
                     tensor_thresholds::most_cost_of_a_round);
      earlier_round = round;
      bool const is_final =
          supervisor.seconds_left() <= growth * round || control_.is_exhausted(trial);
      if (!is_final && control_.refine(trial)) continue;
      if (auto const share = control_.shortening(trial); share && may_shorten && !is_final)
        return give_up(supervisor, *share);

      slab_problem.suggest(trial.densities());
      bool const has_no_room = control_.least_share(trial, supervisor) >= 1;
      Slab const slab = trial.slab(may_go_on);
      Verdict const verdict = supervisor.certify(slab, is_final || has_no_room);
      control_.set_last_round(supervisor.seconds_spent() - began);
      if (verdict.passes) return control_.finish(trial, verdict, supervisor);
      double const least = control_.least_share(trial, supervisor);
      auto const share = control_.shortening(trial, verdict);
      if (share && may_shorten && least != 1) return give_up(supervisor, std::max(*share, least));
      // Finer cells would gain nothing against the singularity.
      if (share && slab_problem.plan().is_singular)
        return control_.finish(trial, supervisor.certify(slab, true), supervisor);
      control_.tighten(trial, verdict);
    }
  }

  int degree() const override { return control_.regular_degree(); }
  void store(Archive& checkpoint) const override {
    control_.store(checkpoint);
    tensor::store_order(problem_.order(), checkpoint, order_name);
  }
  void restore(Archive const& checkpoint, int degree, Problem const& problem,
               DeviceProblem const& /*on_device*/) override {
    control_.restore(checkpoint, degree, problem.dimension());
  }

 private:
  void give_up(SlabSupervisor& supervisor, double share) {
    supervisor.ask_for_length(share);
    control_.abandon_slab();
  }

  OrderedProblem problem_;
  TrainDensities densities_;
  ResolutionControl control_;
};

// As far as that can be told without the ranks of the data.
bool may_suit(ProblemAnalysis const& analysis) {
  auto const& problem = analysis.problem;
  if (!is_whole_box(analysis.domain()) || !analysis.energy->is_quadratic()) return false;
  if (analysis.dimension() >= least_high_dimension && has_curved_jumps(problem, true)) return false;
  if (problem.has_steep_capacity && analysis.network_flux) return false;
  return analysis.kink_heights.empty() && interface_levels(problem.capacity_factor).empty() &&
         std::all_of(problem.conductivity.begin(), problem.conductivity.end(),
                     [](Expression const& entry) { return interface_levels(entry).empty(); });
}

}  // namespace

void check_tensor_family(Problem const& problem) {
  if (!is_whole_box(problem.domain))
    throw InputError("Solver/Network/Type", "a Tensor network needs a box; write Auto or MLP");
  if (problem.energy ? !problem.energy->is_quadratic() : problem.exponent != 2)
    throw InputError("Solver/Network/Type",
                     "a Tensor network needs the exponent 2; write Auto or MLP");
}

bool has_tensor_family(Archive const& checkpoint) {
  return ResolutionControl::is_stored(checkpoint);
}

std::unique_ptr<NetworkFamily> make_tensor_family(ProblemAnalysis& analysis,
                                                  MajorantOptions const& options,
                                                  Archive const& checkpoint) {
  bool const may_decline = checkpoint.empty() && options.network == NetworkType::automatic;
  if (may_decline && !may_suit(analysis)) return nullptr;
  if (analysis.problem.has_steep_capacity && analysis.network_flux) {
    throw InputError("Solver/Network/Type",
                     "with a capacity that spans many decades, a Tensor network needs smooth data "
                     "and a conductivity without t or u; write Auto or MLP");
  }
  auto const order = checkpoint.empty()
                         ? order_by_couplings(analysis.problem)
                         : tensor::restore_order(checkpoint, order_name, analysis.dimension());
  auto const ranks = probe_ranks(analysis, order, options.tolerance, may_decline);
  if (may_decline && !ranks.are_low) return nullptr;

  auto const& faces = analysis.dirichlet_faces;
  auto const& problem = analysis.problem;
  bool const is_one_constant = std::all_of(faces.begin(), faces.end(), [&](int face) {
    auto const& value = problem.condition_on(face).value;
    return value.is_constant() && value == problem.condition_on(faces.front()).value;
  });
  analysis.drop_kinks();
  if (!is_one_constant) analysis.count_mismatch();
  if (flux_may_jump(analysis) && !problem.has_steep_capacity) analysis.count_gap();
  return std::make_unique<TensorFamily>(analysis, order, ranks.densities, options.tolerance);
}

}  // namespace ekeland::majorant
