#include "method/majorant/bound/cell_density.hpp"

#include <algorithm>
#include <cmath>

namespace ekeland::majorant {

CellDensity::CellDensity(std::vector<std::vector<double>> const& edges,
                         std::vector<double> const& least_widths) {
  constexpr double uniform_share = 0.1;
  std::vector<double> all_edges;
  std::vector<double> all_heights;
  std::vector<int> firsts{0};
  for (std::size_t axis = 0; axis < edges.size(); ++axis) {
    auto const& own = edges[axis];
    std::vector<double> heights;
    double total = 0;
    for (std::size_t cell = 0; cell + 1 < own.size(); ++cell) {
      double const width = own[cell + 1] - own[cell];
      total += width * heights.emplace_back(std::pow(std::max(width, least_widths[axis]), -2));
    }
    for (double const height : heights)
      all_heights.push_back((1 - uniform_share) * height / total +
                            uniform_share / (own.back() - own.front()));
    all_edges.insert(all_edges.end(), own.begin(), own.end());
    all_heights.resize(all_edges.size());
    firsts.push_back(static_cast<int>(all_edges.size()));
  }
  edges_ = to_device<double>("ekeland::majorant::cell_edges", all_edges);
  heights_ = to_device<double>("ekeland::majorant::cell_heights", all_heights);
  first_edges_ = to_device<int>("ekeland::majorant::first_edges", firsts);
}

}  // namespace ekeland::majorant
