#include "method/majorant/training/tensor/mesh.hpp"

#include <algorithm>
#include <cmath>
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {
namespace {

// The size of the cells is integrated in steps of this share of it.
constexpr double step_in_a_cell = 0.25;

// Places from one fixed edge to the next, and the number of cells up to each.
struct Stretch {
  std::vector<double> places;
  std::vector<double> cells{0};
};

Stretch measured(CellDemands const& demands, double from, double to, double finest, double widest) {
  auto const size_at = [&](double x) {
    double size = widest;
    for (auto const& demand : demands)
      size = std::min(size, demand.size + tensor_thresholds::cell_grading *
                                              std::max({demand.from - x, x - demand.to, 0.0}));
    return std::max(size, finest);
  };
  Stretch stretch{{from}};
  while (stretch.places.back() < to) {
    double const x = stretch.places.back();
    double const next = std::min(x + step_in_a_cell * size_at(x), to);
    stretch.cells.push_back(stretch.cells.back() + (next - x) / size_at(0.5 * (x + next)));
    stretch.places.push_back(next);
  }
  return stretch;
}

}  // namespace

std::vector<double> cells_meeting(CellDemands const& demands,
                                  std::vector<double> const& fixed_edges, double finest,
                                  int most_cells) {
  double const widest = (fixed_edges.back() - fixed_edges.front()) / tensor_thresholds::least_cells;
  std::vector<Stretch> stretches;
  double total = 0;
  for (std::size_t i = 0; i + 1 < fixed_edges.size(); ++i) {
    stretches.push_back(measured(demands, fixed_edges[i], fixed_edges[i + 1], finest, widest));
    total += stretches.back().cells.back();
  }
  std::vector<double> edges{fixed_edges.front()};
  for (auto const& [places, cells] : stretches) {
    double const wanted = cells.back() * std::min(1.0, most_cells / total);
    int const count = std::max(static_cast<int>(std::ceil(wanted - step_in_a_cell)),
                               tensor_thresholds::least_cells_between_breaks);
    for (int cell = 1; cell < count; ++cell) {
      double const level = cells.back() * cell / count;
      std::size_t const i = std::upper_bound(cells.begin(), cells.end(), level) - cells.begin();
      edges.push_back(places[i - 1] + (level - cells[i - 1]) / (cells[i] - cells[i - 1]) *
                                          (places[i] - places[i - 1]));
    }
    edges.push_back(places.back());
  }
  return edges;
}

CellDemands equidistributed(std::vector<double> const& edges, std::vector<double> const& errors,
                            std::vector<double> const& fixed_edges, double accuracy, double order,
                            double coarsening) {
  int const count = static_cast<int>(errors.size());
  double const allowed = accuracy / std::sqrt(count);
  CellDemands demands;
  for (int cell = 0; cell < count; ++cell) {
    double const width = edges[cell + 1] - edges[cell];
    double const ratio = errors[cell] > 0 ? allowed / errors[cell] : HUGE_VAL;
    demands.push_back({edges[cell], edges[cell + 1],
                       width * std::clamp(std::pow(ratio, 1 / order),
                                          1 / tensor_thresholds::most_refinement, coarsening)});
    for (int const side : {0, 1}) {
      double const edge = edges[cell + side];
      int const further = std::clamp(side == 0 ? cell + 2 : cell - 2, 0, count - 1);
      if (ratio < 1 && errors[cell] > tensor_thresholds::singular_contrast * errors[further] &&
          std::binary_search(fixed_edges.begin(), fixed_edges.end(), edge)) {
        demands.push_back({edge, edge,
                           width * std::max(std::pow(ratio, 1 / tensor_thresholds::singular_order),
                                            1 / tensor_thresholds::most_singular_refinement)});
      }
    }
  }
  return demands;
}

}  // namespace ekeland::majorant
