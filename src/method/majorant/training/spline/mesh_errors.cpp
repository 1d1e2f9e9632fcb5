#include "method/majorant/training/spline/mesh_errors.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "method/majorant/training/spline/thresholds.hpp"

namespace ekeland::majorant {
namespace {

using Series = std::vector<double>;

double dot(Series const& a, Series const& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// An orthonormal basis of the modes at the nodes.
std::vector<Series> orthonormal_modes(sparse::TimeNodes const& times) {
  std::vector<Series> basis;
  for (int k = 0; k < times.modes; ++k) {
    Series mode;
    for (auto const& values : times.values) mode.push_back(values[k]);
    for (Series const& earlier : basis) {
      double const share = dot(mode, earlier);
      for (std::size_t q = 0; q < mode.size(); ++q) mode[q] -= share * earlier[q];
    }
    double const length = std::sqrt(dot(mode, mode));
    for (double& entry : mode) entry /= length;
    basis.push_back(mode);
  }
  return basis;
}

class ErrorSplitter {
 public:
  ErrorSplitter(Slab const& slab, TermContext const& context, MeshErrors& errors)
      : context_(context),
        times_(time_nodes_of(slab.ansatz(), context.analysis.problem.is_steady)),
        modes_(orthonormal_modes(times_)),
        series_(times_.values.size()),
        in_high_modes_(errors.of_cells.size()),
        errors_(errors) {}

  void add(TermRows const& term, int own_leaf, int leaf) {
    int const times = static_cast<int>(series_.size());
    int const further = term.values.rows() / times - 1;
    for (int p = term.first_points[own_leaf]; p < term.first_points[own_leaf + 1]; ++p) {
      if (term.traits.time == TermTraits::Time::start) {
        errors_.of_cells[leaf] += std::pow(term.values(0, p), 2);
        errors_.loss.jump += std::pow(term.values(0, p), 2);
        continue;
      }
      for (int row = 0; row <= further; ++row) {
        for (int q = 0; q < times; ++q)
          series_[q] = term.values(row == 0 ? q : times + q * further + row - 1, p);
        if (term.traits.is_maximum_in_space) {
          add_mismatch(term.points[own_leaf].weights[p - term.first_points[own_leaf]] *
                           static_cast<double>(term.traits.faces.size()),
                       leaf);
          continue;
        }
        // The rate of the solution lacks the last mode, so in the residual that is an error in
        // time.
        bool const has_rate = row == 0 && term.traits.faces.empty() && times > 1;
        double const in_space = low_part(times_.modes - (has_rate ? 1 : 0));
        errors_.of_cells[leaf] += dot(series_, series_);
        in_high_modes_[leaf] += std::max(dot(series_, series_) - in_space, 0.0);
        errors_.loss.*(row == 0 ? term.traits.defects.front() : term.traits.defects.back()) +=
            dot(series_, series_);
      }
    }
  }

  void finish() {
    for (std::size_t leaf = 0; leaf < in_high_modes_.size(); ++leaf) {
      double const of_time = std::min(
          spline_thresholds::spread_of_time_error * in_high_modes_[leaf], errors_.of_cells[leaf]);
      errors_.of_cells[leaf] -= of_time;
      errors_.of_time += of_time;
    }
  }

 private:
  double low_part(int modes) const {
    double sum = 0;
    for (int k = 0; k < modes; ++k) sum += std::pow(dot(series_, modes_[k]), 2);
    return sum;
  }

  void add_mismatch(double weight, int leaf) {
    double const unit = weight * context_.loss_weights.mismatch;
    errors_.loss.mismatch += dot(series_, series_);
    if (series_.size() > 1)
      errors_.of_time += std::max(dot(series_, series_) - low_part(times_.modes), 0.0);
    for (std::size_t q = 0; unit > 0 && q < series_.size(); ++q)
      errors_.mismatches[leaf] =
          std::max(errors_.mismatches[leaf], std::pow(series_[q] / times_.values[q][0], 2) / unit);
  }

  TermContext const& context_;
  sparse::TimeNodes times_;
  std::vector<Series> modes_;
  // The row in hand, at all times.
  Series series_;
  // For each leaf.
  std::vector<double> in_high_modes_;
  MeshErrors& errors_;
};

}  // namespace

double MeshErrors::of_space() const {
  return std::accumulate(of_cells.begin(), of_cells.end(), 0.0);
}

double MeshErrors::largest_mismatch() const {
  return *std::max_element(mismatches.begin(), mismatches.end());
}

MeshErrors errors_on(MeshTerms& terms, Slab const& slab, CellTree const& tree, int order,
                     TermContext const& context) {
  std::size_t const leaves = tree.leaves().size();
  MeshErrors errors{{}, std::vector<double>(leaves), std::vector<double>(leaves)};
  ErrorSplitter splitter(slab, context, errors);
  terms.visit(slab, tree, order, false, [&](int first, std::vector<TermRows> const& all) {
    for (TermRows const& term : all) {
      for (int k = 0; k < static_cast<int>(term.points.size()); ++k)
        splitter.add(term, k, first + k);
    }
  });
  splitter.finish();
  return errors;
}

}  // namespace ekeland::majorant
