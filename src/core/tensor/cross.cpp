#include "core/tensor/cross.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "core/tensor/interpolation.hpp"

namespace ekeland::tensor {
namespace {

using Indices = std::vector<std::vector<int>>;

constexpr int most_cross_sweeps = 10;
// Of the tolerance, for all axes together. Interpolation magnifies what a truncation leaves out.
constexpr double cross_truncation = 0.2;
// The truncation falls by this factor after a sweep that had lines to spare, and still failed.
constexpr double cross_tightening = 4;
// Relative to the values: what a truncation may always leave out, and what a check always allows.
constexpr double cross_rounding = 3e-15;
constexpr double checked_rounding = 3e-14;
// Of the faces that fail their check, so many become landmarks in each sweep.
constexpr std::size_t most_new_faces = 4;

Table index_table(Indices const& indices) {
  std::vector<double> entries;
  entries.reserve(indices.size() * indices[0].size());
  for (std::size_t column = 0; column < indices[0].size(); ++column) {
    for (auto const& index : indices) entries.push_back(index[column]);
  }
  return table_of(static_cast<int>(indices.size()), static_cast<int>(indices[0].size()), entries);
}

// The multi-indices of the rows (a, i) of a tall unfolding.
Indices extended(Indices const& shorter, std::vector<int> const& rows, int column) {
  Indices longer;
  for (int const row : rows) {
    longer.push_back(shorter[row % shorter.size()]);
    longer.back()[column] = row / static_cast<int>(shorter.size());
  }
  return longer;
}

double length_of(std::vector<double> const& sizes) {
  return std::accumulate(sizes.begin(), sizes.end(), 0.0,
                         [](double sum, double size) { return std::hypot(sum, size); });
}

// For each axis, right multi-indices at which the train is well conditioned.
std::vector<Indices> right_pivots(Train const& train) {
  int const d = static_cast<int>(train.size());
  std::vector<Indices> sets(d, Indices(1, std::vector<int>(d + 1)));
  Table partial = identity(1);
  for (int k = d - 1; k > 0; --k) {
    Table const tall = mapped_left(partial, reversed(train[k])).tall();
    double const largest = length_of(column_sizes(tall));
    auto const rows =
        interpolation_of((largest > DBL_MIN ? 1 / largest : 1) * tall, 0, tall.columns).rows;
    sets[k - 1] = extended(sets[k], rows, k + 1);
    Table const chosen = column_of({rows.begin(), rows.end()});
    partial = tabulated(
        chosen.rows, tall.columns,
        KOKKOS_LAMBDA(int i, int j) { return tall(static_cast<int>(chosen(i)), j); });
  }
  return sets;
}

double root_mean_square(Train train) {
  for (Core& core : train) core = core.with_entries(1 / std::sqrt(core.size) * core.tall());
  return norm(train) / std::sqrt(train[0].left);
}

// A sweep first checks the train that it has on new lines, and makes new cores from the first axis
// at which that fails.
class Crosser {
 public:
  Crosser(FibreValues const& values, std::vector<int> const& sizes, CrossSettings const& settings)
      : values_(values),
        sizes_(sizes),
        settings_(settings),
        d_(static_cast<int>(sizes.size()) - 1),
        landmarks_(settings.landmarks),
        left_(d_),
        right_(d_),
        truncation_(cross_truncation / std::sqrt(std::max(d_ - 1, 1))) {
    for (int leading = 0; leading < sizes[0]; ++leading)
      left_[0].emplace_back(d_ + 1).front() = leading;
    for (int axis = 0; axis < static_cast<int>(settings.faces.size()); ++axis) {
      for (int index = inner_size(axis + 1); index < sizes[axis + 1]; ++index)
        faces_.push_back({axis + 1, index});
    }
  }

  CrossResult run() {
    if (!settings_.guess.empty()) learn_from(settings_.guess);
    bool has_converged = false;
    for (int number = 0; number < most_cross_sweeps; ++number) {
      has_converged = sweep(settings_.random.fork(number)) || d_ == 1;
      if (has_converged || is_full_) break;
      settings_.pause();
      if (number > 0 && !lacked_lines_) truncation_ /= cross_tightening;
      learn_from(train_);
    }
    return {is_zero_ ? Train() : train_, has_converged};
  }

 private:
  struct Face {
    int column;
    int index;
  };

  void learn_from(Train const& train) {
    right_ = right_pivots(train);
    typical_ = std::max(settings_.typical_value, root_mean_square(train));
  }

  int inner_size(int column) const {
    return sizes_[column] - (settings_.faces.empty() ? 0 : settings_.faces[column - 1]);
  }
  static int below(int count, double share) {
    return std::min(static_cast<int>(share * count), count - 1);
  }

  // A Latin hypercube, which leaves no wide gap along any axis.
  Indices random_indices(int count, RandomStream random) const {
    Indices indices(count, std::vector<int>(d_ + 1));
    for (int column = 1; column <= d_; ++column) {
      RandomStream const own = random.fork(column);
      for (int n = 0; n < count; ++n) {
        indices[n][column] = below(inner_size(column), (n + own.uniform(n)) / count);
        std::swap(indices[n][column], indices[below(n + 1, own.uniform(count + n))][column]);
      }
    }
    return indices;
  }

  // In high dimension an array can be next to 0 at all random indices. So every other probe keeps
  // most of a chosen index, and varies along the next two axes and one more.
  void move_near_pivots(int axis, Indices& probes, RandomStream random) const {
    constexpr int varied = 3;
    Indices const& pivots = right_[axis].empty() ? landmarks_ : right_[axis];
    int const later = d_ - axis - 1;
    for (std::size_t n = 0; n < probes.size() && later > varied && !pivots.empty(); n += 2) {
      auto index = pivots[n / 2 % pivots.size()];
      for (int const step : {0, 1, 2 + below(later - 2, random.uniform(n))})
        index[axis + 2 + step] = probes[n][axis + 2 + step];
      probes[n] = index;
    }
  }

  // Half of the probes get one face beyond the axis, and the nearer ones more often.
  void add_faces(int axis, Indices& probes, RandomStream random) const {
    auto const first = std::find_if(faces_.begin(), faces_.end(),
                                    [&](Face const& face) { return face.column > axis + 1; });
    int const count = static_cast<int>(faces_.end() - first);
    for (std::size_t n = 0; n < probes.size() && count > 0; ++n) {
      for (auto face = first; face != faces_.end(); ++face) {
        if (probes[n][face->column] == face->index) probes[n][face->column] = 0;
      }
      if (n / 2 % 2 == 0) continue;
      Face const face =
          first[std::min(static_cast<int>(std::pow(count + 1, random.uniform(n, 1))), count) - 1];
      probes[n][face.column] = face.index;
    }
  }

  Table right_lines(int axis, Indices probes, RandomStream random) const {
    move_near_pivots(axis, probes, random);
    add_faces(axis, probes, random);
    std::set<std::vector<int>> distinct;
    for (Indices const* list : {&right_[axis], &landmarks_, &std::as_const(probes)}) {
      for (auto index : *list) {
        std::fill_n(index.begin(), axis + 2, 0);
        distinct.insert(std::move(index));
      }
    }
    return index_table({distinct.begin(), distinct.end()});
  }

  // For each column of the given size, the inverse of the error that it may have.
  std::vector<double> strictness(std::vector<double> sizes, double tolerance,
                                 double rounding) const {
    for (double& size : sizes)
      size = 1 / std::max({tolerance * std::max(1.0, size / typical_), rounding * size, DBL_MIN});
    return sizes;
  }

  // For each column, over what it may have.
  std::vector<double> errors_of(Core const& seen, std::vector<double> const& sizes,
                                Core const& predicted) const {
    auto errors = column_sizes(seen.tall() - predicted.tall());
    auto const factors = strictness(sizes, settings_.tolerance, checked_rounding * std::sqrt(d_));
    std::transform(errors.begin(), errors.end(), factors.begin(), errors.begin(),
                   std::multiplies<>());
    return errors;
  }

  // The probes cannot visit every face at every axis, so each gets one line of its own.
  bool faces_agree(FibreValues const& predicted, RandomStream random) {
    if (faces_.empty()) return true;
    Indices lines = random_indices(static_cast<int>(faces_.size()), random);
    for (std::size_t n = 0; n < lines.size(); ++n) lines[n][faces_[n].column] = faces_[n].index;
    Fibres const fibres{index_table(left_[0]), 0, index_table(lines)};
    Core const seen = values_(fibres);
    auto errors = errors_of(seen, column_sizes(seen.tall()), predicted(fibres));
    if (length_of(errors) <= std::sqrt(errors.size())) return true;
    for (std::size_t added = 0; added < most_new_faces; ++added) {
      auto const worst = std::max_element(errors.begin(), errors.end());
      if (*worst > 1) landmarks_.push_back(lines[worst - errors.begin()]);
      *worst = 0;
    }
    return false;
  }

  void interpolate(int axis, Core const& seen, std::vector<double> const& sizes) {
    auto const factors = strictness(sizes, truncation_ * settings_.tolerance, cross_rounding);
    auto const [rows, cardinals, is_cut_short] = interpolation_of(
        scaled_columns(seen.tall(), factors), std::sqrt(seen.entries.size()), settings_.most_rank);
    left_[axis + 1] = extended(left_[axis], rows, axis + 1);
    train_[axis] = {cardinals, seen.left, seen.size, cardinals.columns};
    is_full_ = is_full_ || is_cut_short;
    lacked_lines_ = lacked_lines_ || cardinals.columns > static_cast<int>(right_[axis].size()) + 1;
  }

  // True if it changed nothing.
  bool sweep(RandomStream random) {
    Indices const probes = random_indices(
        std::max(settings_.probes, lacked_lines_ ? largest_rank(train_) : 0), random.fork(0));
    FibreValues const predicted = train_.empty() ? nullptr : fibre_values(train_);
    bool agrees = predicted && faces_agree(predicted, random.fork(1));
    train_.resize(d_);
    is_full_ = lacked_lines_ = false;
    for (int axis = 0; axis < d_; ++axis) {
      Fibres const fibres{index_table(left_[axis]), axis,
                          right_lines(axis, probes, random.fork(2 + axis))};
      Core const seen = values_(fibres);
      auto const sizes = column_sizes(seen.tall());
      is_zero_ = is_zero_ && length_of(sizes) == 0;
      if (axis + 1 == d_) {
        train_[axis] = seen;
        break;
      }
      agrees =
          agrees && length_of(errors_of(seen, sizes, predicted(fibres))) <= std::sqrt(seen.right);
      if (!agrees) interpolate(axis, seen, sizes);
    }
    return agrees;
  }

  FibreValues const& values_;
  std::vector<int> const& sizes_;
  CrossSettings const& settings_;
  int d_;
  Indices landmarks_;
  std::vector<Face> faces_;
  // For each axis, the multi-indices on either side at which the train interpolates.
  std::vector<Indices> left_;
  std::vector<Indices> right_;
  Train train_;
  double truncation_;
  double typical_ = HUGE_VAL;
  bool is_zero_ = true;
  // Of the last sweep: whether a rank reached its limit, and whether one grew by more than 1.
  bool is_full_ = false;
  bool lacked_lines_ = false;
};

}  // namespace

CrossResult cross(FibreValues const& values, std::vector<int> const& sizes,
                  CrossSettings const& settings) {
  return Crosser(values, sizes, settings).run();
}

}  // namespace ekeland::tensor
