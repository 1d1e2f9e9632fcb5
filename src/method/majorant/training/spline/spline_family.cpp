#include "method/majorant/training/spline/spline_family.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/available_memory.hpp"
#include "ekeland/core/ranks.hpp"
#include "method/energy_of.hpp"
#include "method/majorant/training/spline/first_mesh.hpp"
#include "method/majorant/training/spline/mesh_solution.hpp"
#include "method/majorant/training/spline/refinement.hpp"
#include "method/majorant/training/spline/rims.hpp"
#include "method/majorant/training/spline/symmetry.hpp"
#include "method/majorant/training/spline/thresholds.hpp"

namespace ekeland::majorant {
namespace {

namespace limits = spline_thresholds;

constexpr char const* state_name = "state/spline/progress";
constexpr char const* mesh_prefix = "state/spline/mesh/";
static_assert(limits::degree_in_time < sparse::most_modes);

// How far the work on one slab has come.
struct Progress {
  double start = -1;
  double end = -1;
  double target = 0;

  // The next one to solve on.
  std::shared_ptr<CellTree const> mesh;
};

SplineDegrees first_degrees(Chart const& chart, bool has_flux, double tolerance) {
  bool const is_fine = tolerance < limits::fine_tolerance && chart.view().count < 3;
  return {(has_flux ? limits::degree_with_flux : limits::degree_without_flux) + (is_fine ? 1 : 0),
          chart.view().count < 3 ? limits::degree_in_time : limits::degree_in_time_in_3d};
}

bool has_jump_along_a_face(ProblemAnalysis const& analysis, Chart const& chart) {
  auto const& breaks = analysis.survey.breaks;
  return !rims_of(analysis, chart).empty() ||
         std::any_of(breaks.begin(), breaks.end(), [](Break const& at) {
           return at.datum == Datum::boundary && at.axis != Break::time && at.value_jump != 0;
         });
}

bool has_small_hole(Domain const& domain) {
  Composite const& composite = *composite_of(domain);
  double size = HUGE_VAL;
  for (int axis = 0; axis < domain.dimension(); ++axis)
    size = std::min(size, domain.half_width(axis));
  for (int hole = 1; hole < composite.solid_count(); ++hole) {
    shapes::Solid const& solid = composite.view().solid(hole);
    if (solid.round_axes() > 0 && solid.radius() < limits::small_hole * size) return true;
  }
  return false;
}

class SplineFamily final : public NetworkFamily {
 public:
  SplineFamily(Chart chart, std::optional<int> fixed_axis, SplineDegrees degrees)
      : chart_(std::move(chart)), fixed_axis_(fixed_axis), degrees_(degrees) {}

  SlabHabits habits() const override {
    return {limits::grading,
            limits::slab_regrowth,
            false,
            false,
            limits::singular_share,
            true,
            limits::weight_of_present_slab};
  }

  Slab pilot(SlabProblem& slab_problem, std::function<bool()> const& has_time) override {
    auto const mesh = std::make_shared<CellTree const>(
        first_mesh(slab_problem, chart_, fixed_axis_, nullptr, HUGE_VAL));
    return solve_on(mesh, slab_problem, {degrees_.in_space, limits::pilot_degree_in_time}, 0,
                    has_time)
        .slab;
  }

  void train(SlabProblem& slab_problem, SlabSupervisor& supervisor, bool may_shorten) override {
    if (!progress_.mesh) {
      supervisor.note(fmt::format("the network is a Spline network of {} coordinate{}",
                                  chart_.view().count, chart_.view().count > 1 ? "s" : ""));
    }
    begin(slab_problem, supervisor);
    std::optional<MeshSolution> best;
    for (;; supervisor.offer_pause()) {
      double const began = supervisor.seconds_spent();
      MeshSolution const solution =
          solve_on(progress_.mesh, slab_problem, degrees_, limits::solved_share * progress_.target,
                   [&] { return supervisor.may_go_on(); });
      supervisor.count_iteration();
      supervisor.report(solution.slab, solution.errors.loss);
      double const seconds = supervisor.seconds_spent() - began;
      if (solution.errors.total() <= limits::near_target * progress_.target &&
          passes(solution, supervisor))
        return;
      Response const response = respond(solution, supervisor, seconds, may_shorten);
      if (!best || solution.errors.total() <= best->errors.total()) best = solution;
      if (response == Response::stop)
        supervisor.certify(better(*best, solution, slab_problem), true);
      if (response == Response::stop || response == Response::shorten) return;
      if (response == Response::go_on) continue;
      fixed_axis_.reset();
      progress_.start = -1;
      begin(slab_problem, supervisor);
    }
  }

  int degree() const override { return degrees_.in_time; }

  void store(Archive& checkpoint) const override {
    checkpoint[state_name] = {progress_.start, progress_.end, progress_.target};
    if (progress_.mesh) progress_.mesh->store(checkpoint, mesh_prefix);
  }

  void restore(Archive const& checkpoint, int /*degree*/, Problem const& problem,
               DeviceProblem const& /*on_device*/) override {
    auto const& state = array_in(checkpoint, state_name, 3);
    if (!(state[0] >= 0)) return;
    progress_ = {state[0], state[1], state[2],
                 std::make_shared<CellTree const>(
                     CellTree::restore(problem.domain, checkpoint, mesh_prefix))};
  }

 private:
  // A slab that a stop has cut short goes on as it was.
  void begin(SlabProblem const& slab_problem, SlabSupervisor const& supervisor) {
    SlabPlan const& plan = slab_problem.plan();
    loss_before_refinement_ = HUGE_VAL;
    if (progress_.start == plan.start && progress_.end == plan.end) return;
    int const count = chart_.view().count;
    double const seconds_of_a_leaf = (count < 3 ? limits::seconds_in_2d : limits::seconds_in_3d) *
                                     (slab_problem.ansatz().network_flux ? count + 1 : 1);
    bool const has_same_chart =
        progress_.mesh && progress_.mesh->chart().coordinate_of == chart_.coordinate_of;
    progress_ = {
        plan.start, plan.end,
        std::pow(limits::first_target_share * supervisor.rough_allowance(), 2),
        std::make_shared<CellTree const>(first_mesh(
            slab_problem, chart_, fixed_axis_, has_same_chart ? progress_.mesh.get() : nullptr,
            limits::share_of_first_solve * supervisor.affordable_seconds() / seconds_of_a_leaf))};
  }

  // Rounding can spoil the solve on a very fine mesh. But a loss also rises when finer cells see
  // more of the data, so the earlier solution is measured on those too.
  Slab const& better(MeshSolution const& earlier, MeshSolution const& last,
                     SlabProblem const& slab_problem) const {
    bool const is_spoilt =
        earlier.errors.total() < last.errors.total() &&
        errors_of(earlier.slab, *SplineSlab::tree_of(last.slab), slab_problem, degrees_).total() <
            last.errors.total();
    return is_spoilt ? earlier.slab : last.slab;
  }

  bool passes(MeshSolution const& solution, SlabSupervisor& supervisor) {
    Verdict const verdict = supervisor.certify(solution.slab, false);
    bool const is_measured = std::isfinite(verdict.excess) && verdict.excess > 1;
    progress_.target =
        solution.errors.total() * (is_measured ? limits::target_margin / std::pow(verdict.excess, 2)
                                               : limits::target_after_doubt);
    return verdict.passes;
  }

  enum class Response { go_on, free_axis, stop, shorten };

  Response respond(MeshSolution const& solution, SlabSupervisor& supervisor, double seconds,
                   bool may_shorten) {
    if (supervisor.seconds_left() <= seconds) return Response::stop;
    MeshErrors const& errors = solution.errors;
    double const loss = errors.of_space() + errors.of_time;
    bool const has_stalled =
        loss > limits::stalled_share * std::exchange(loss_before_refinement_, HUGE_VAL);
    // The error may lie along the fixed axis.
    if (has_stalled && fixed_axis_ && errors.of_time < limits::share_of_time * loss)
      return Response::free_axis;
    double const of_time = has_stalled ? loss : errors.of_time;
    if (solution.slab.ansatz().degree > 0 &&
        of_time > limits::share_of_time * std::max(progress_.target, loss)) {
      if (may_shorten && supervisor.spare_slabs(seconds) >= 1) {
        supervisor.ask_for_length(
            std::max(std::pow(limits::share_of_time * progress_.target / of_time,
                              1 / limits::order_in_length),
                     1 / limits::most_shrinkage));
        return Response::shorten;
      }
      if (has_stalled || errors.of_space() < progress_.target) return Response::stop;
    }

    if (errors.of_space() > progress_.target) loss_before_refinement_ = loss;
    return refine(solution, supervisor.seconds_left() / seconds) ? Response::go_on : Response::stop;
  }

  // The next solve may take so many times as long as the last. False if the mesh cannot grow.
  bool refine(MeshSolution const& solution, double time_factor) {
    double const factor = std::min(
        time_factor, limits::memory_share * ranks::from_first(available_memory()) / solution.bytes);
    double const growth = std::pow(
        factor,
        1 / (chart_.view().count == 3 ? limits::cost_exponent_in_3d : limits::cost_exponent_in_2d));
    if (growth < limits::least_growth) return false;
    auto const finer = std::make_shared<CellTree const>(
        refined(*progress_.mesh, solution.errors, progress_.target,
                growth * static_cast<double>(solution.errors.of_cells.size())));
    return std::exchange(progress_.mesh, finer)->cells().size() < finer->cells().size();
  }

  Chart chart_;
  std::optional<int> fixed_axis_;
  SplineDegrees degrees_;
  Progress progress_;

  double loss_before_refinement_ = HUGE_VAL;
};

}  // namespace

void check_spline_family(Problem const& problem) {
  auto const refuse = [](std::string const& need) {
    throw InputError("Solver/Network/Type", "this network needs " + need + "; write Auto or MLP");
  };
  if (composite_of(problem.domain) == nullptr)
    refuse("a cylinder, holes, or a part of another type than its face");
  if (!energy_of(problem)->is_quadratic()) refuse("the exponent 2");
  if (!symmetric_chart(problem))
    refuse("a problem that symmetry reduces to three coordinates or fewer");
}

bool has_spline_family(Archive const& checkpoint) { return checkpoint.count(state_name) > 0; }

std::unique_ptr<NetworkFamily> make_spline_family(ProblemAnalysis& analysis,
                                                  MajorantOptions const& options) {
  if (composite_of(analysis.domain()) == nullptr || !analysis.energy->is_quadratic())
    return nullptr;
  std::vector<std::vector<double>> landmarks;
  for (Spot const& spot : analysis.survey.spots) landmarks.push_back(spot.center);
  for (Peak const& peak : analysis.peaks) landmarks.push_back(peak.center);
  auto const chart = symmetric_chart(analysis.stated, landmarks);
  if (!chart) return nullptr;
  analysis.drop_kinks();
  analysis.enveloped_faces.clear();
  if (!analysis.dirichlet_faces.empty()) analysis.count_mismatch();
  // The residual of a gradient is not square-integrable at such an edge, unless it is exact.
  if (has_singular_edges(analysis.domain()) || has_jump_along_a_face(analysis, *chart) ||
      has_small_hole(analysis.domain()))
    analysis.count_gap();
  // Around a hole that is drilled through, halving the cells along it too would double them in
  // vain.
  bool const may_fix = chart->view().count == 3 && analysis.domain().hole_count() > 0 &&
                       !analysis.domain().has_parts();
  return std::make_unique<SplineFamily>(
      *chart, may_fix ? extruded_axis(analysis.stated, *chart) : std::nullopt,
      first_degrees(*chart, analysis.network_flux, options.tolerance));
}

}  // namespace ekeland::majorant
