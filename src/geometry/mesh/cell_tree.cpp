#include "geometry/mesh/cell_tree.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ekeland/core/error.hpp"

namespace ekeland {
namespace {

int modulo(int index, int count) { return (index % count + count) % count; }

void require(bool is_sound, std::string const& prefix) {
  if (!is_sound) throw InputError("the stored mesh " + prefix + " is damaged");
}

Chart restore_chart(int dimension, Archive const& archive, std::string const& prefix) {
  auto const is_coordinate = [](double c) {
    return c >= ChartView::none && c < ChartView::most_coordinates;
  };
  auto const& roles = array_in(archive, prefix + "coordinates", dimension + std::size_t{1});
  require(std::all_of(roles.begin(), roles.end(), is_coordinate), prefix);
  Chart chart{{roles.begin(), roles.end() - 1},
              array_in(archive, prefix + "origin", dimension),
              static_cast<int>(roles.back())};
  require(chart.view().count > std::max(chart.radial, 0), prefix);
  return chart;
}

}  // namespace

double MeshAxis::edge(int level, int index) const {
  level = halvings(level);
  int const wrapped = is_periodic ? modulo(index, cells(level)) : index;
  int const periods = (index - wrapped) / cells(level);
  int const coarse = wrapped >> level;
  int const rest = wrapped - (coarse << level);
  double const within =
      rest == 0 ? 0 : std::ldexp(rest, -level) * (edges[coarse + 1] - edges[coarse]);
  return edges[coarse] + within + periods * (edges.back() - edges.front());
}

CellTree::CellTree(Domain domain, Chart chart, std::vector<MeshAxis> axes)
    : domain_(std::move(domain)), chart_(std::move(chart)), axes_(std::move(axes)) {
  Index counts{1, 1, 1};
  for (int c = 0; c < coordinate_count(); ++c) counts[c] = axes_[c].cells(0);
  for_each_index({}, counts, [&](Index const& index) {
    Cell& cell = cells_.emplace_back(Cell{0, index, none, false});
    cell.is_outside = composite_of(domain_)->misses(box(cell));
  });
}

// The cells are split in the order in which they were, so they get the same numbers.
void CellTree::store(Archive& archive, std::string const& prefix) const {
  auto& roles =
      archive[prefix + "coordinates"] = {chart_.coordinate_of.begin(), chart_.coordinate_of.end()};
  roles.push_back(chart_.radial);
  archive[prefix + "origin"] = chart_.origin;
  for (int c = 0; c < coordinate_count(); ++c) {
    archive[prefix + "edges" + std::to_string(c)] = axes_[c].edges;
    auto& flags = archive[prefix + "interfaces" + std::to_string(c)] = {
        axes_[c].is_interface.begin(), axes_[c].is_interface.end()};
    flags.push_back(axes_[c].is_periodic ? 1 : 0);
    flags.push_back(axes_[c].is_fixed ? 1 : 0);
  }
  auto& splits = archive[prefix + "splits"] = {};
  auto& outside = archive[prefix + "outside"] = {};
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    int const parent = cells_[i].parent;
    if (parent != none && cells_[parent].first_child == static_cast<int>(i))
      splits.push_back(parent);
    if (cells_[i].is_outside) outside.push_back(static_cast<double>(i));
  }
}

CellTree CellTree::restore(Domain const& domain, Archive const& archive,
                           std::string const& prefix) {
  require(composite_of(domain) != nullptr, prefix);
  Chart const chart = restore_chart(domain.dimension(), archive, prefix);
  std::vector<MeshAxis> axes;
  for (int c = 0; c < chart.view().count; ++c) {
    auto const& edges = array_in(archive, prefix + "edges" + std::to_string(c));
    auto const& flags =
        array_in(archive, prefix + "interfaces" + std::to_string(c), edges.size() + 2);
    auto const does_not_rise = [](double a, double b) { return !(a < b); };
    require(edges.size() > 1 && edges.size() <= most_coarse_cells &&
                std::adjacent_find(edges.begin(), edges.end(), does_not_rise) == edges.end(),
            prefix);
    axes.push_back(
        {edges, {flags.begin(), flags.end() - 2}, flags.end()[-2] != 0, flags.back() != 0});
  }
  CellTree tree(domain, chart, axes);
  auto const cell_of = [&](double number) -> Cell& {
    require(number >= 0 && number < static_cast<double>(tree.cells_.size()), prefix);
    return tree.cells_[static_cast<std::size_t>(number)];
  };
  for (double const number : array_in(archive, prefix + "splits")) {
    require(cell_of(number).first_child == none && cell_of(number).level < deepest_level, prefix);
    tree.split(static_cast<int>(number));
  }
  for (Cell& cell : tree.cells_) cell.is_outside = false;
  for (double const number : array_in(archive, prefix + "outside"))
    cell_of(number).is_outside = true;
  return tree;
}

std::vector<int> CellTree::leaves() const {
  std::vector<int> found;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    if (cells_[i].is_leaf()) found.push_back(static_cast<int>(i));
  }
  return found;
}

int CellTree::child_count() const {
  int count = 1;
  for (MeshAxis const& axis : axes_) count <<= axis.halvings(1);
  return count;
}

Composite::Box CellTree::box(Cell const& cell) const {
  Composite::Box box(chart_.origin.size());
  for (std::size_t axis = 0; axis < box.size(); ++axis)
    box[axis] = {chart_.origin[axis], chart_.origin[axis]};
  ChartView const view = chart_.view();
  for (int c = 0; c < view.count; ++c) box[view.axes[c]] = box[view.axes[c]] + side(cell, c);
  return box;
}

int CellTree::covering(int level, Index index) const {
  int cell = 0;
  for (int c = 0; c < coordinate_count(); ++c) {
    if (axes_[c].is_periodic) index[c] = modulo(index[c], axes_[c].cells(level));
    if (index[c] < 0 || index[c] >= axes_[c].cells(level)) return none;
    cell = cell * axes_[c].cells(0) + (index[c] >> axes_[c].halvings(level));
  }
  for (int below = level - 1; below >= 0 && cells_[cell].first_child != none; --below) {
    int child = 0;
    for (int c = 0; c < coordinate_count(); ++c)
      child = axes_[c].is_fixed ? child : 2 * child + (index[c] >> below & 1);
    cell = cells_[cell].first_child + child;
  }
  return cell;
}

int CellTree::cell_at(Coordinates const& point) const {
  Index index{};
  for (int c = 0; c < coordinate_count(); ++c) {
    auto const& edges = axes_[c].edges;
    auto const above = std::upper_bound(edges.begin() + 1, edges.end() - 1, point[c]);
    int const halvings = axes_[c].halvings(deepest_level);
    double const within = std::ldexp((point[c] - above[-1]) / (above[0] - above[-1]), halvings);
    index[c] = (static_cast<int>(above - edges.begin() - 1) << halvings) +
               static_cast<int>(std::clamp(within, 0.0, std::ldexp(1, halvings) - 1));
  }
  return covering(deepest_level, index);
}

void CellTree::split(int cell) {
  Cell const parent = cells_[cell];
  cells_[cell].first_child = static_cast<int>(cells_.size());
  Index halves{1, 1, 1};
  for (int c = 0; c < coordinate_count(); ++c) halves[c] <<= axes_[c].halvings(1);
  for_each_index({}, halves, [&](Index index) {
    for (int c = 0; c < coordinate_count(); ++c) index[c] += halves[c] * parent.index[c];
    Cell& child = cells_.emplace_back(Cell{parent.level + 1, index, cell, false});
    child.is_outside = composite_of(domain_)->misses(box(child));
  });
}

std::vector<int> CellTree::neighbourhood(int cell) {
  int const level = cells_[cell].level;
  Index first{};
  Index end{1, 1, 1};
  for (int c = 0; c < coordinate_count(); ++c) {
    first[c] = axes_[c].is_fixed ? 0 : cells_[cell].index[c] - 1;
    end[c] = axes_[c].is_fixed ? axes_[c].cells(0) : cells_[cell].index[c] + 2;
  }
  std::vector<int> found;
  for_each_index(first, end, [&](Index const& index) {
    int other = covering(level, index);
    for (; other != none && cells_[other].is_leaf() && cells_[other].level < level;
         other = covering(level, index))
      refine(other);
    if (other != none) found.push_back(other);
  });
  return found;
}

void CellTree::refine(int cell) {
  if (cells_[cell].level == deepest_level) return;
  neighbourhood(cell);
  if (cells_[cell].is_leaf()) split(cell);
}

void CellTree::refine_around(int cell) {
  for (int const other : neighbourhood(cell)) {
    if (cells_[other].is_leaf()) refine(other);
  }
}

}  // namespace ekeland
