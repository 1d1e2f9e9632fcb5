#include "method/majorant/training/spline/linearization.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ekeland/core/runtime.hpp"
#include "network/spline/chain_rule.hpp"

namespace ekeland::majorant {
namespace {

constexpr int most_coordinates = ChartView::most_coordinates;
using Derivatives = std::array<double, SplineDerivatives::count>;

// Writes the rows of one leaf.
class LeafRows {
 public:
  LeafRows(HierarchicalBasis const& basis, int cell, sparse::ElementPattern& pattern,
           sparse::ElementRows& rows)
      : tree_(basis.tree()),
        chart_(tree_.chart().view()),
        cell_(tree_.cells()[cell]),
        degree_(basis.degree()),
        fields_(basis.field_count()),
        pieces_(basis.pieces(cell)),
        derivatives_(pieces_.size()),
        rows_(rows) {
    for (auto const& piece : pieces_) {
      pattern.unknowns.push_back(piece.unit);
      rows.groups.push_back(piece.level * fields_ + piece.field);
    }
    pattern.place = {};
    for (int c = 0; c < chart_.count; ++c)
      pattern.place[c] = tree_.side(cell_, c).lower + tree_.side(cell_, c).upper;
  }

  // `jump` is the term at the start, which has the points of the interior one; null if there is
  // none.
  void add(TermRows const& term, TermRows const* jump, int leaf, int times) {
    int const further = term.values.rows() / times - 1;
    for (int p = term.first_points[leaf]; p < term.first_points[leaf + 1]; ++p) {
      double const* const x =
          &term.points[leaf]
               .points[static_cast<std::size_t>(p - term.first_points[leaf]) * chart_.dimension];
      differentiate_at(x);
      bool const is_pair = jump != nullptr && term.traits.faces.empty();
      append_row(term, 0, p, x, is_pair ? rows_.pairs : rows_.plain);
      auto& targets = is_pair ? targets_of_pairs_ : rows_.targets;
      for (int q = 0; q < times; ++q) targets.push_back(-term.values(q, p));
      if (is_pair) {
        for (std::size_t i = 0; i < pieces_.size(); ++i)
          rows_.pairs.push_back(pieces_[i].field == 0 ? derivatives_[i][0] : 0);
        // In the middle of the slab, the second mode is 0 and has the slope 1.
        rows_.rates.push_back(term.seeds(term.view.channels.count(), p) /
                              std::sqrt(term.seed_weight));
        rows_.starts.push_back(jump->seeds(0, p));
        targets.push_back(-jump->values(0, p));
      }
      for (int c = 0; further > 0 && c < chart_.count; ++c) {
        append_row(term, 1 + chart_.axes[c], p, x, rows_.plain);
        for (int q = 0; q < times; ++q)
          rows_.targets.push_back(-term.values(times + q * further + chart_.axes[c], p));
      }
    }
  }

  void finish() {
    rows_.targets.insert(rows_.targets.end(), targets_of_pairs_.begin(), targets_of_pairs_.end());
    for (auto* const list : {&rows_.plain, &rows_.pairs, &rows_.targets}) list->shrink_to_fit();
  }

 private:
  void differentiate_at(double const* x) {
    CellTree::Coordinates point{};
    chart_.coordinates(x, point.data());
    // For each coordinate, the powers of its variable with two derivatives.
    std::array<std::array<HierarchicalBasis::Polynomial, 3>, most_coordinates> powers{};
    for (int c = 0; c < most_coordinates; ++c) {
      auto& [value, first, second] = powers[c];
      value[0] = 1;
      if (c >= chart_.count) continue;
      Interval const side = tree_.side(cell_, c);
      LeafVariable const variable(side.lower, side.upper, c == chart_.radial);
      double const t = variable(point[c] * (c == chart_.radial ? point[c] : 1));
      for (int k = 1; k <= degree_; ++k) {
        value[k] = value[k - 1] * t;
        first[k] = k * value[k - 1] / variable.half_width;
        second[k] = k * first[k - 1] / variable.half_width;
      }
    }
    for (std::size_t i = 0; i < pieces_.size(); ++i) {
      double jets[most_coordinates][3]{{1, 0, 0}, {1, 0, 0}, {1, 0, 0}};
      for (int c = 0; c < chart_.count; ++c) {
        auto const& factor = pieces_[i].factors[c];
        for (int order = 0; order < 3; ++order)
          jets[c][order] =
              std::inner_product(factor.begin(), factor.end(), powers[c][order].begin(), 0.0);
      }
      derivatives_[i][SplineDerivatives::value] = jets[0][0] * jets[1][0] * jets[2][0];
      for (int c = 0; c < most_coordinates; ++c) {
        double const others =
            jets[(c + 1) % most_coordinates][0] * jets[(c + 2) % most_coordinates][0];
        derivatives_[i][SplineDerivatives::first(c)] = jets[c][1] * others;
        derivatives_[i][SplineDerivatives::second(c)] = jets[c][2] * others;
      }
    }
  }

  // From the seeds of the first mode, which is 1.
  void append_row(TermRows const& term, int row, int p, double const* x,
                  std::vector<double>& to) const {
    SiteView const& view = term.view;
    std::array<Derivatives, 1 + most_coordinates> forms{};
    double const scale = 1 / std::sqrt(term.seed_weight);
    for (int field = 0; field < fields_; ++field) {
      for_each_link(
          chart_, view.channels, field, x,
          [&](int axis) { return term.inputs(view.input_rows.weight(axis), p); },
          [&](int output, int channel, int derivative, double factor) {
            forms[field][derivative] +=
                scale * factor *
                term.seeds(
                    row * view.outputs.rows + output * view.modes * view.channels.count() + channel,
                    p);
          });
    }
    for (std::size_t i = 0; i < pieces_.size(); ++i)
      to.push_back(std::inner_product(derivatives_[i].begin(), derivatives_[i].end(),
                                      forms[pieces_[i].field].begin(), 0.0));
  }

  CellTree const& tree_;
  ChartView chart_;
  CellTree::Cell const& cell_;
  int degree_;
  int fields_;
  std::vector<HierarchicalBasis::Piece> pieces_;
  // Of each piece, at the point in hand.
  std::vector<Derivatives> derivatives_;
  sparse::ElementRows& rows_;
  std::vector<double> targets_of_pairs_;
};

}  // namespace

sparse::EvolutionProblem linearized(MeshTerms& terms, Slab const& slab,
                                    HierarchicalBasis const& basis, int order, bool is_steady) {
  auto const leaves = basis.tree().leaves();
  sparse::EvolutionProblem problem{time_nodes_of(slab.ansatz(), is_steady), basis.unit_count(),
                                   std::vector<sparse::ElementPattern>(leaves.size()),
                                   std::vector<sparse::ElementRows>(leaves.size())};
  terms.visit(slab, basis.tree(), order, true, [&](int first, std::vector<TermRows> const& all) {
    spread_over_host_threads(static_cast<int>(all[0].points.size()), [&](int k) {
      LeafRows rows(basis, leaves[first + k], problem.patterns[first + k], problem.rows[first + k]);
      for (auto term = all.begin() + (is_steady ? 0 : 1); term != all.end(); ++term)
        rows.add(*term, is_steady ? nullptr : all.data(), k,
                 static_cast<int>(problem.times.values.size()));
      rows.finish();
    });
  });
  return problem;
}

}  // namespace ekeland::majorant
