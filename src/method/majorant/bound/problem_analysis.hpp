#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ekeland/geometry/sampler.hpp"
#include "ekeland/problem/energy.hpp"
#include "ekeland/problem/problem.hpp"
#include "ekeland/problem/survey.hpp"
#include "geometry/shapes/geometry.hpp"
#include "method/majorant/bound/growth.hpp"
#include "method/majorant/bound/shape_constants.hpp"
#include "problem/survey/peaks.hpp"

namespace ekeland::majorant {

// How Dirichlet data enter the bound: not at all, since the solution has them built in; through the
// integral of the squared mismatch; or through its searched maximum.
enum class Mismatch { none, integral, maximum };

// What the method knows of a problem before it solves it. Rates are divided by the capacity.
struct ProblemAnalysis {
  // The densities follow the capacity.
  explicit ProblemAnalysis(Equation const& given, TrainDensities densities = {});
  // Its constants refer to its problem by address.
  ProblemAnalysis(ProblemAnalysis const&) = delete;
  ProblemAnalysis& operator=(ProblemAnalysis const&) = delete;
  ~ProblemAnalysis() = default;
  // For a run whose slabs do not have the Dirichlet data built in, or have a flux of their own.
  // Either is always allowed.
  void count_mismatch();
  void count_gap() { network_flux = true; }
  // For networks that take no part in a kink function.
  void drop_kinks() { kink_heights.clear(); }

  // In place of the one that the constants give.
  void take_eigenvalue(double value);

  // As it was given, and as confine() leaves it.
  Equation stated;
  Equation problem;
  Growth rates;
  TrainDensities capacity_densities;
  std::shared_ptr<Energy const> energy;
  Survey survey;
  std::vector<Peak> peaks;
  // The times between which the data are smooth, from 0 to the final time.
  std::vector<double> period_bounds;

  // For each axis: a proven lower bound, which may be 0, and a value for choosing scales.
  std::vector<double> least_diffusivity;
  std::vector<double> typical_diffusivity;
  // As in LeastCoefficients.
  std::vector<double> least_transfers;
  std::unique_ptr<ShapeConstants const> constants;
  // At least the largest capacity over the smallest.
  double capacity_ratio = 1;
  // For the Flux and Robin faces.
  std::optional<TraceConstants> trace;
  // The share of the dissipation that the faces leave; the rest holds their inflow in check.
  double retained = 1;
  // At most that share of the smallest eigenvalue of the diffusion operator; 0 unless the energy is
  // quadratic.
  double eigenvalue = 0;
  // Of all terms together.
  double growth = 0;

  // Whether the diffusion operator is symmetric and constant in time.
  bool has_spectrum = false;
  // Whether the flux through the faces is linear in u, at rates that are constant in time.
  bool has_fixed_faces = true;
  // Heat with a constant conductivity and capacity and no drift, whose kernel the shape may know.
  bool is_plain_diffusion = false;

  // For the ansatz. Empty unless there is a curved interface to follow.
  std::vector<double> kink_heights;
  std::vector<Expression> kink_levels;

  bool network_flux = false;
  bool insulated = false;
  Mismatch mismatch = Mismatch::none;
  std::vector<int> dirichlet_faces;
  // With holes, those of them whose data an MLP has built in, even if it pays for the others.
  std::vector<int> enveloped_faces;
  // The Flux and Robin faces that need a term.
  std::vector<int> flux_faces;

  // Why no bound holds, if a hypothesis fails.
  std::optional<std::string> objection;
  // One that no eigenvalue lifts, from the search for peaks or the size of the data.
  std::optional<std::string> objection_to_data;

  Domain const& domain() const { return problem.domain; }
  Geometry const& geometry() const { return geometry_of(problem.domain); }
  int dimension() const { return problem.dimension(); }
  bool is_linear() const { return energy->is_quadratic() && !depends_on_solution(); }
  bool depends_on_solution() const {
    return !problem.reaction.is_zero() || problem.has_outflows() ||
           problem.conductivity_has_solution();
  }
  bool is_periodic(int axis) const {
    return geometry().is_product() &&
           problem.condition_on(Geometry::lower_face(axis)).type == BoundaryType::periodic;
  }
  // Whether the data have a steep step or a pulse, whose flanks reach into the slabs beside it.
  bool is_steep_in_time() const;
  // The coordinate of an Input beyond the axes, as in kink_kernel.hpp.
  double depth(double const* x) const;
  bool has_built_in_dirichlet() const {
    return !dirichlet_faces.empty() && mismatch == Mismatch::none;
  }
};

}  // namespace ekeland::majorant
