#include "method/majorant/training/tensor/data_ranks.hpp"

#include <algorithm>
#include <cmath>

#include "expression/algebra.hpp"
#include "geometry/train_density.hpp"
#include "method/majorant/ansatz/ansatz.hpp"
#include "method/majorant/bound/data_size.hpp"
#include "method/majorant/training/tensor/formula_train.hpp"
#include "method/majorant/training/tensor/ordered_problem.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"
#include "network/tensor/knots.hpp"
#include "problem/probes.hpp"

namespace ekeland::majorant {
namespace {

// Equal cells would give a function of the sum of the coordinates few values, and so a low rank.
std::vector<double> uneven_edges(double lower, double upper, int cells, RandomStream random) {
  std::vector<double> edges{lower};
  for (int edge = 1; edge < cells; ++edge)
    edges.push_back(lower + (upper - lower) *
                                (edge + tensor_thresholds::probe_jitter * random.symmetric(edge)) /
                                cells);
  edges.push_back(upper);
  return edges;
}

class RankProbe {
 public:
  RankProbe(ProblemAnalysis const& analysis, tensor::AxisOrder const& order, double tolerance)
      : analysis_(analysis),
        order_(order),
        problem_(reordered(analysis.problem, order)),
        tolerance_(tolerance),
        grid_{tensor::middles_of(
            uneven_edges(0, problem_.final_time, tensor_thresholds::probed_times, {}))} {
    int const cells = static_cast<int>(
        tensor_thresholds::probed_cells *
        std::sqrt(std::max(problem_.dimension(), tensor_thresholds::probed_cells)));
    for (int axis = 0; axis < problem_.dimension(); ++axis) {
      edges_.push_back(uneven_edges(problem_.domain.lower()[axis], problem_.domain.upper()[axis],
                                    cells, RandomStream().fork(axis)));
      grid_.push_back(tensor::middles_of(edges_.back()));
    }
    for (Peak const& peak : analysis.peaks) {
      auto& center = landmarks_.emplace_back();
      for (int const axis : order) center.push_back(peak.center[axis]);
    }
  }

  DataRanks run(bool needs_low_ranks) const {
    DataRanks found{true, {}};
    for (Datum const datum : {Datum::initial_condition, Datum::source}) {
      auto const& formula = datum == Datum::source ? problem_.source : problem_.initial_condition;
      if (formula.axes().empty()) continue;
      auto const [train, has_converged] = train_of(formula, size_of(datum), grid_);
      found.are_low = found.are_low && has_converged;
      if (!found.are_low && needs_low_ranks) return found;
      if (!train.empty())
        found.densities.push_back(
            std::make_shared<TrainDensity const>(order_, edges_, train, false));
    }
    if (needs_low_ranks) found.are_low = conductivity_is_low() && faces_are_low();
    return found;
  }

 private:
  tensor::CrossResult train_of(Expression const& formula, double size, NodeGrid const& grid,
                               int most_rank = tensor_thresholds::most_probed_rank) const {
    return formula_train(formula, 0, grid, landmarks_,
                         {tensor_thresholds::accuracy_of_probe * tolerance_ * size,
                          most_rank,
                          tensor_thresholds::cross_probes,
                          {},
                          {},
                          size});
  }

  bool conductivity_is_low() const {
    auto formulas = problem_.drift;
    if (!analysis_.problem.has_steep_capacity) formulas.push_back(problem_.capacity_factor);
    for (Expression const& entry : problem_.conductivity)
      formulas.push_back(
          analysis_.problem.has_steep_capacity ? quotient(entry, problem_.capacity_factor) : entry);
    return std::all_of(formulas.begin(), formulas.end(), [&](Expression const& formula) {
      return formula.axes().size() < 2 || train_of(formula, typical_size(formula), grid_,
                                                   tensor_thresholds::most_probed_conductivity_rank)
                                              .has_converged;
    });
  }

  double typical_size(Expression const& formula) const {
    Probes const probes(problem_.domain);
    double size = 0;
    for (int k = 0; k < tensor_thresholds::cross_probes; ++k)
      size = std::hypot(
          size, formula(probes.time_fraction(k) * problem_.final_time, probes.inside(k).data()));
    return size / std::sqrt(tensor_thresholds::cross_probes);
  }
  double size_of(Datum datum) const {
    return majorant::size_of(analysis_.problem, analysis_.peaks, datum);
  }

  // One face stands for all that have its formula.
  bool faces_are_low() const {
    for (int face = 0; face < static_cast<int>(problem_.boundary.size()); ++face) {
      auto const& formula = problem_.boundary[face].value;
      bool const is_new =
          std::none_of(problem_.boundary.begin(), problem_.boundary.begin() + face,
                       [&](BoundaryCondition const& other) { return other.value == formula; });
      if (formula.axes().size() < 2 || !is_new) continue;
      FacePlane const plane = geometry_of(problem_.domain).plane_of(face);
      NodeGrid on_face = grid_;
      on_face[plane.axis + 1] = {plane.position};
      if (!train_of(formula, size_of(Datum::boundary), on_face).has_converged) return false;
    }
    return true;
  }

  ProblemAnalysis const& analysis_;
  tensor::AxisOrder const& order_;
  Problem problem_;
  double tolerance_;
  NodeGrid grid_;
  std::vector<std::vector<double>> edges_;
  std::vector<std::vector<double>> landmarks_;
};

}  // namespace

DataRanks probe_ranks(ProblemAnalysis const& analysis, tensor::AxisOrder const& order,
                      double tolerance, bool needs_low_ranks) {
  if (analysis.dimension() < least_high_dimension) return {true, {}};
  return RankProbe(analysis, order, tolerance).run(needs_low_ranks);
}

}  // namespace ekeland::majorant
