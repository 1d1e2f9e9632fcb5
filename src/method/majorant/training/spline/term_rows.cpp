#include "method/majorant/training/spline/term_rows.hpp"

#include <algorithm>
#include <cmath>

#include "ekeland/core/runtime.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "method/majorant/training/spline/thresholds.hpp"

namespace ekeland::majorant {
namespace {

// With this phase, the strata of a TimeRule give Chebyshev's nodes.
constexpr double middle_phase = 0.5;

int times_of(Ansatz const& ansatz, bool is_steady) {
  return is_steady ? 1 : ansatz.modes() + spline_thresholds::further_times;
}

// The mismatch counts by its maximum, so each face weighs as much as all would in a mean.
Sample sample_of(std::vector<LeafPoints> const& leaves, int dimension, double factor) {
  LeafPoints all;
  for (LeafPoints const& own : leaves) {
    all.points.insert(all.points.end(), own.points.begin(), own.points.end());
    for (double const weight : own.weights) all.weights.push_back(factor * weight);
    all.faces.insert(all.faces.end(), own.faces.begin(), own.faces.end());
  }
  while (all.weights.size() % tile_points != 0) {
    for (int axis = 0; axis < dimension; ++axis) all.points.push_back(double{all.points[axis]});
    all.weights.push_back(0);
    all.faces.push_back(int{all.faces.front()});
  }
  return {
      points_to_device(all.points, dimension),
      to_device<double>("ekeland::geometry::weights", all.weights),
      to_device<double>("ekeland::geometry::phases", std::vector(all.weights.size(), middle_phase)),
      to_device<int>("ekeland::geometry::faces", all.faces)};
}

}  // namespace

sparse::TimeNodes time_nodes_of(Ansatz const& ansatz, bool is_steady) {
  int const count = times_of(ansatz, is_steady);
  sparse::TimeNodes nodes{
      ansatz.modes(), std::vector<sparse::Modes>(count), std::vector<sparse::Modes>(count), {}};
  for (int q = 0; q < count; ++q) {
    double const angle = M_PI * (q + middle_phase) / count;
    double const s = -std::cos(angle);
    double const root = std::sqrt(M_PI_2 * std::sin(angle) / count);
    double slope = 0;
    for (int k = 0; k < ansatz.modes(); ++k) {
      nodes.values[q][k] = root * std::legendre(k, s);
      nodes.rates[q][k] = root * slope;
      nodes.start[k] = k % 2 == 0 ? 1 : -1;
      slope = (k + 1) * std::legendre(k, s) + s * slope;
    }
  }
  return nodes;
}

HostRows::HostRows(Tiled const& rows, int points)
    : entries_(to_host(Vector<double>(rows.data, static_cast<std::size_t>(rows.rows) * points))),
      rows_(rows.rows) {}

MeshTerms::MeshTerms(TermContext const& context)
    : context_(context), terms_(terms_of(context, Purpose::training)) {}

void MeshTerms::evaluate(DefectTerm& term, Slab const& slab, bool needs_seeds, TermRows& to) {
  to.first_points = {0};
  for (LeafPoints const& own : to.points)
    to.first_points.push_back(to.first_points.back() + static_cast<int>(own.weights.size()));
  if (to.first_points.back() == 0) return;
  double const factor =
      to.traits.is_maximum_in_space ? static_cast<double>(to.traits.faces.size()) : 1;
  Sample const sample = sample_of(to.points, context_.analysis.dimension(), factor);
  term.place(slab, sample, times_of(slab.ansatz(), context_.analysis.problem.is_steady));
  term.evaluate();
  Tiled const rows = memory_.tiled(term.rows_per_point(), sample.size());
  term.write_rows(rows);
  to.values = HostRows(rows, sample.size());
  if (!needs_seeds) return;

  term.place(slab, sample, 1);
  term.evaluate();
  to.view = term.sites().view();
  Tiled const seeds = memory_.tiled(term.rows_per_point() * to.view.outputs.rows, sample.size());
  fill(Vector<double>(seeds.data, static_cast<std::size_t>(seeds.rows) * sample.size()), 0.0);
  term.add_seeds({seeds, 0, {}}, sample.size());
  to.seeds = HostRows(seeds, sample.size());
  to.inputs = HostRows(to.view.inputs, sample.size());
  to.seed_weight = to.traits.time == TermTraits::Time::start ? 1 : M_PI_2;
}

void MeshTerms::visit(Slab const& slab, CellTree const& tree, int order, bool needs_seeds,
                      Visitor const& visitor) {
  auto const leaves = tree.leaves();
  int const d = context_.analysis.dimension();
  double const seeds_of_a_leaf = std::pow(order, tree.coordinate_count()) *
                                 slab.network().output_count() * (d + 2) *
                                 (slab.ansatz().network_flux ? d + 1 : 1);
  int const run = std::max(static_cast<int>(spline_thresholds::most_seeds / seeds_of_a_leaf), 1);
  for (int first = 0; first < static_cast<int>(leaves.size()); first += run) {
    int const count = std::min(run, static_cast<int>(leaves.size()) - first);
    std::vector<TermRows> all(terms_.size());
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      TermRows& own = all[i];
      own.traits = terms_[i]->traits();
      own.points =
          i > 0 && own.traits.faces.empty() ? all[0].points : std::vector<LeafPoints>(count);
      spread_over_host_threads(i > 0 && own.traits.faces.empty() ? 0 : count, [&](int k) {
        own.points[k] = own.traits.faces.empty()
                            ? points_inside(tree, leaves[first + k], order)
                            : points_on_faces(tree, leaves[first + k], own.traits.faces, order);
        if (!own.traits.is_maximum_in_space) return;
        // As in Nitsche's method. With one weight for all, a corner would keep its largest
        // mismatch.
        for (double& weight : own.points[k].weights)
          weight = std::ldexp(weight, tree.cells()[leaves[first + k]].level);
      });
      evaluate(*terms_[i], slab, needs_seeds, own);
    }
    visitor(first, all);
  }
}

}  // namespace ekeland::majorant
