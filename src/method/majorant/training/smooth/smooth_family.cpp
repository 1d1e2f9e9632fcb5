#include "method/majorant/training/smooth/smooth_family.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/available_memory.hpp"
#include "method/energy_of.hpp"
#include "method/majorant/training/smooth/network_selector.hpp"
#include "method/majorant/training/thresholds.hpp"
#include "network/smooth/architectures.hpp"

namespace ekeland::majorant {
namespace {

// The registry of designs: those that a choice of network allows, the likeliest first.
std::vector<Design> designs_for(NetworkType type, Problem const& problem) {
  auto const& domain = problem.domain;
  Design const separable{Architecture::separable, Activation::sine, 1};
  bool const is_product = is_whole_box(domain);
  if (type == NetworkType::separable) {
    if (is_product) return {separable};
    throw InputError("Solver/Network/Type",
                     "a Separable network needs a box without holes or parts; write Auto or MLP");
  }
  std::vector<Design> designs{{Architecture::mlp, Activation::sine, 1},
                              {Architecture::mlp, Activation::sine, 2},
                              {Architecture::mlp, Activation::tanh, 2}};
  // With the exponent 2, a problem that suits a few products has gone to the Tensor network.
  if (type == NetworkType::automatic && is_product && domain.dimension() > 1 &&
      !energy_of(problem)->is_quadratic())
    designs.insert(designs.begin() + 1, separable);
  return designs;
}

// Bytes for the smallest network of a design, at the points of a certificate. A network flux has d
// outputs for each mode, with d derivatives each.
double least_memory(Problem const& problem, Design const& design) {
  constexpr double modes = 6;
  constexpr double points_at_once = 4096;
  constexpr double least_units = 4;
  constexpr double parameters_of_a_field = 30;
  constexpr double sample_points = 40000;
  double const d = problem.dimension();
  bool const is_smooth = std::all_of(problem.conductivity.begin(), problem.conductivity.end(),
                                     [](Expression const& entry) { return entry.is_smooth(); });
  double const fields = is_smooth && problem.exponent == 2 && !problem.energy ? 1 : d + 1;
  double const outputs = modes * fields * (d + 2);
  double const hidden = smooth::rules_of(design.architecture).first_parameters(problem.dimension());
  double const parameters = std::max(hidden, least_units * d) + parameters_of_a_field * fields;
  return sizeof(double) *
         (outputs * (points_at_once + tile_points * fields + 3 * parameters / fields) +
          sample_points * 3 * d);
}

// A later final time can bring new layers or a new kind of flux, which an old network lacks.
bool suits(SmoothSlab const& slab, SlabProblem const& slab_problem) {
  auto const& own = slab.weights().inputs;
  auto const is_alike = [](Input const& a, Input const& b) {
    return a.kind == b.kind && a.axis == b.axis;
  };
  return slab.ansatz().network_flux == slab_problem.ansatz().network_flux &&
         slab.ansatz().kink_heights == slab_problem.ansatz().kink_heights &&
         std::equal(own.begin(), own.end(), slab_problem.inputs().begin(),
                    slab_problem.inputs().end(), is_alike);
}

int first_degree(double tolerance) {
  auto const degree =
      static_cast<int>(std::lround(thresholds::degree_offset - std::log10(tolerance)));
  return std::clamp(degree, thresholds::least_first_degree, thresholds::most_first_degree);
}

class SmoothFamily final : public NetworkFamily {
 public:
  SmoothFamily(std::vector<Design> designs, double tolerance)
      : designs_(std::move(designs)), degree_(first_degree(tolerance)) {}

  SlabHabits habits() const override {
    return {thresholds::grading, thresholds::slab_regrowth, false, false};
  }

  Slab pilot(SlabProblem& slab_problem, std::function<bool()> const& has_time) override {
    Workspace workspace{slab_problem, Objective(slab_problem.context()), optimizer_};
    Trainer trainer(workspace, designs_.front(), thresholds::pilot_degree);
    trainer.begin_equation();
    for (int iteration = 0; iteration < thresholds::pilot_iterations &&
                            trainer.work() < thresholds::pilot_work && has_time();
         ++iteration) {
      trainer.iterate();
    }
    return trainer.slab();
  }

  void train(SlabProblem& slab_problem, SlabSupervisor& supervisor, bool may_shorten) override {
    bool const has_kinks = !slab_problem.ansatz().kink_heights.empty();
    int const least =
        slab_problem.plan().is_transient && !has_kinks ? thresholds::least_transient_degree : 0;
    selector_.emplace(slab_problem, supervisor, optimizer_, designs_, std::max(degree_, least));
    seed_selector(slab_problem);
    TrainingState const winner = selector_->run(may_shorten);
    selector_.reset();
    announce(winner, supervisor);
    incumbent_ = winner;
    degree_ = std::min(winner.slab.ansatz().degree, thresholds::most_inherited_degree);
  }

  int degree() const override { return selector_ ? selector_->best().degree() : degree_; }

  // Of the rivals only the best is kept.
  void store(Archive& checkpoint) const override {
    if (incumbent_) incumbent_->store(checkpoint, "state/incumbent/");
    if (interrupted_) interrupted_->store(checkpoint, "state/leader/");
    if (selector_ && selector_->best().has_started())
      selector_->best().state().store(checkpoint, "state/leader/");
  }

  void restore(Archive const& checkpoint, int degree, Problem const& problem,
               DeviceProblem const& on_device) override {
    degree_ = degree;
    incumbent_ = TrainingState::restore(checkpoint, "state/incumbent/", problem, on_device);
    interrupted_ = TrainingState::restore(checkpoint, "state/leader/", problem, on_device);
    // A checkpoint may hold a design that is no candidate for a new run.
    for (auto const* const state : {&incumbent_, &interrupted_}) {
      if (designs_.size() > 1 && *state &&
          std::count(designs_.begin(), designs_.end(), (*state)->design) == 0)
        designs_.push_back((*state)->design);
    }
  }

 private:
  void seed_selector(SlabProblem const& slab_problem) {
    if (interrupted_ && suits(interrupted_->slab, slab_problem)) {
      Ansatz const& own = interrupted_->slab.ansatz();
      selector_->seed(*interrupted_, own.end == slab_problem.ansatz().end &&
                                         own.face_widths == slab_problem.ansatz().face_widths);
    } else if (incumbent_ && suits(incumbent_->slab, slab_problem)) {
      selector_->seed(*incumbent_, false);
    }
    interrupted_.reset();
  }

  void announce(TrainingState const& winner, SlabSupervisor& supervisor) const {
    if (designs_.size() == 1 || (incumbent_ && incumbent_->design == winner.design)) return;
    auto const network = winner.slab.weights().description();
    supervisor.note(incumbent_
                        ? fmt::format("progress stalled, so from t = {:.3g} on the network is a {}",
                                      winner.slab.ansatz().start, network)
                        : fmt::format("after a trial of {} designs, the network is a {}",
                                      designs_.size(), network));
  }

  LevenbergMarquardt optimizer_;
  std::vector<Design> designs_;
  int degree_;
  // The winner on the last slab, and the best network of a training that a stop cut short.
  std::optional<TrainingState> incumbent_;
  std::optional<TrainingState> interrupted_;
  // While a slab is trained.
  std::optional<NetworkSelector> selector_;
};

}  // namespace

void check_smooth_family(Problem const& problem, MajorantOptions const& options) {
  check_memory(least_memory(problem, designs_for(options.network, problem).front()),
               "Problem/Dimension",
               "lower the dimension, or use the exponent 2 with a smooth conductivity");
}

std::unique_ptr<NetworkFamily> make_smooth_family(ProblemAnalysis& analysis,
                                                  MajorantOptions const& options) {
  // A product over the axes has no place for the level of an interface.
  if (options.network == NetworkType::separable) analysis.drop_kinks();
  // The many fields of a kink make each iteration too dear for a trial, which this design mostly
  // wins.
  auto const designs = analysis.kink_heights.empty()
                           ? designs_for(options.network, analysis.problem)
                           : std::vector<Design>{{Architecture::mlp, Activation::sine, 2}};
  return std::make_unique<SmoothFamily>(designs, options.tolerance);
}

}  // namespace ekeland::majorant
