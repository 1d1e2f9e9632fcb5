#include "method/majorant/training/tensor/tensor_family.hpp"

#include <algorithm>
#include <cmath>

#include "method/majorant/training/tensor/resolution_control.hpp"
#include "problem/interfaces.hpp"

namespace ekeland::majorant {
namespace {

class TensorFamily final : public NetworkFamily {
 public:
  TensorFamily(ProblemAnalysis const& analysis, double tolerance) : control_(analysis, tolerance) {}

  SlabHabits habits() const override {
    return {tensor_thresholds::grading, tensor_thresholds::slab_regrowth, true, true};
  }

  Slab pilot(SlabProblem& slab_problem, std::function<bool()> const& has_time) override {
    Resolution coarse = control_.coarsest(slab_problem);
    for (int round = 1;; ++round) {
      TrialSolution const trial(slab_problem, control_.planner().features(), coarse, has_time);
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
      TrialSolution const trial(slab_problem, control_.planner().features(), control_.resolution(),
                                may_go_on);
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

      Verdict const verdict = supervisor.certify(trial.slab(may_go_on), is_final);
      control_.set_last_round(supervisor.seconds_spent() - began);
      if (verdict.passes) return control_.finish(trial, verdict, supervisor);
      if (auto const share = control_.shortening(trial, verdict); share && may_shorten)
        return give_up(supervisor, *share);
      control_.tighten(trial, verdict);
    }
  }

  int degree() const override { return control_.regular_degree(); }
  void store(Archive& checkpoint) const override { control_.store(checkpoint); }
  void restore(Archive const& checkpoint, int degree, Problem const& problem,
               DeviceProblem const& /*on_device*/) override {
    control_.restore(checkpoint, degree, problem.dimension());
  }

 private:
  void give_up(SlabSupervisor& supervisor, double share) {
    supervisor.ask_for_shorter_slab(share);
    control_.abandon_slab();
  }

  ResolutionControl control_;
};

}  // namespace

void check_tensor_family(Problem const& problem) {
  if (!geometry_of(problem.domain).is_product())
    throw InputError("Solver/Network/Type", "a Tensor network needs a box; write Auto or MLP");
  if (problem.energy ? !problem.energy->is_quadratic() : problem.exponent != 2)
    throw InputError("Solver/Network/Type",
                     "a Tensor network needs the exponent 2; write Auto or MLP");
}

bool tensor_family_suits(ProblemAnalysis const& analysis) {
  auto const& problem = analysis.problem;
  if (!analysis.geometry().is_product() || !analysis.energy->is_quadratic() ||
      analysis.dimension() > tensor_thresholds::most_automatic_dimension)
    return false;
  return analysis.kink_heights.empty() &&
         std::all_of(problem.conductivity.begin(), problem.conductivity.end(),
                     [](Expression const& entry) { return interface_levels(entry).empty(); });
}

bool has_tensor_family(Archive const& checkpoint) {
  return ResolutionControl::is_stored(checkpoint);
}

std::unique_ptr<NetworkFamily> make_tensor_family(ProblemAnalysis& analysis,
                                                  MajorantOptions const& options) {
  auto const& faces = analysis.dirichlet_faces;
  auto const& problem = analysis.problem;
  bool const is_one_constant = std::all_of(faces.begin(), faces.end(), [&](int face) {
    auto const& value = problem.condition_on(face).value;
    return value.is_constant() && value == problem.condition_on(faces.front()).value;
  });
  analysis.drop_kinks();
  if (!is_one_constant) analysis.count_mismatch();
  if (flux_may_jump(analysis)) analysis.count_gap();
  return std::make_unique<TensorFamily>(analysis, options.tolerance);
}

}  // namespace ekeland::majorant
