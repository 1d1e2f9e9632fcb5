#include "optimize/tensor/sweeps.hpp"

#include <algorithm>
#include <cmath>

#include "optimize/tensor/rounding.hpp"

namespace ekeland::tensor {
namespace {

// The rank of the train that follows the residual, and so the most that a sweep adds to a rank.
constexpr int enrichment = 6;
constexpr int most_sweeps = 40;
// Sweeps end if so many in a row neither halve the change nor reach a new rank.
constexpr int most_idle_sweeps = 3;
constexpr int most_plane_iterations = 40;
// Of the tolerance, for all truncations of a sweep.
constexpr double truncation_share = 0.3;

// Its rows have a norm of about 1, so that a long train of them stays in range.
Core random_core(int left, int size, int right, RandomStream random) {
  double const factor = std::sqrt(3.0 / (size * right));
  return {tabulated(
              left * size * right, 1,
              KOKKOS_LAMBDA(int i, int) { return factor * random.symmetric(i); }),
          left, size, right};
}

double root_of(Download<> const& square) {
  return std::isnan(square[0]) ? HUGE_VAL : std::sqrt(std::abs(square[0]));
}

// All that the equations for a core need from one side of it. They are tested with the frames of
// the solution or with those of the residual.
struct Side {
  Interface sum, matrix, norm;
  Table load;
  Interface residual_matrix, residual_sum;
  Table residual_load;
};

class Sweeper {
 public:
  Sweeper(TrainSystem const& system, Train const& guess, SweepSettings const& settings)
      : system_(system),
        settings_(settings),
        d_(static_cast<int>(system.right_side.size())),
        x_(guess),
        after_(d_) {
    for (int k = 0; k < d_; ++k) {
      Core const& load = system.right_side[k];
      z_.push_back(random_core(k == 0 ? load.left : enrichment, load.size,
                               k + 1 == d_ ? 1 : enrichment, settings.random.fork(k)));
    }
    if (!x_.empty()) return;
    // The right side lends its frames. Its values would be a far worse guess than zero.
    x_ = system.right_side;
    x_[0] = x_[0].with_entries(0.0 * x_[0].tall());
  }

  Train const& solution() const { return x_; }
  double dropped() const { return dropped_; }

  // Returns the norm of the largest change of a core.
  double sweep(bool enriches) {
    prepare_right_sides(enriches);
    Side before = leading_side();
    dropped_ = 0;
    std::vector<Download<>> squares_of_changes;
    for (int k = 0; k < d_; ++k) {
      HostTable const left(before.sum[0]);
      auto const right = LocalSolver::right_side_of(after_[k].sum);
      auto const right_of_residual = LocalSolver::right_side_of(after_[k].residual_sum);
      Schur const left_form = schur(left);
      auto const solver_with = [&](Interface const& sum, HostTable const& on_host) {
        return LocalSolver({before.sum, system_.kronecker_sum.axes[k], sum}, left_form, on_host);
      };
      squares_of_changes.push_back(improve(k, before, solver_with(after_[k].sum, right)));
      if (k + 1 < d_) truncate(k, before);
      if (enriches) follow_residual(k, before);
      if (k + 1 == d_) break;
      if (enriches) enrich(k, before, solver_with(after_[k].residual_sum, right_of_residual));
      pass(k, before, enriches);
    }
    double largest = 0;
    for (auto const& square : squares_of_changes) largest = std::max(largest, root_of(square));
    return largest;
  }

  // With the identity as the second core, the first holds the whole array. Returns the norm of the
  // last change.
  double solve_plane() {
    int const size = x_[1].size;
    x_ = {mapped_right(x_[0], x_[1].wide()), {identity(size), size, size, 1}};
    prepare_right_sides(false);
    Side const before = leading_side();
    Table const frame = x_[1].wide();
    LocalOperator const whole{before.matrix, matrix().axes[0], after_[0].matrix};
    Core const side = load(0, before.load, after_[0].load);
    double size_of_change = HUGE_VAL;
    for (int step = 0; step < most_plane_iterations && size_of_change > settings_.tolerance;
         ++step) {
      Core const residual = side.with_entries(side.tall() - whole(x_[0]).tall());
      size_of_change = root_of(add_change(
          0, before,
          mapped_right(system_.plane->solve(mapped_right(residual, frame)), transposed(frame))));
      // The first steps can enlarge an error, so the clock must not end them.
      settings_.may_go_on();
      if (std::isinf(size_of_change)) return size_of_change;
    }
    truncate(0, before);
    x_[1] = mapped_left(carried_, x_[1]);
    return size_of_change;
  }

 private:
  Side leading_side() const {
    Table const leading = identity(x_[0].left);
    return {system_.kronecker_sum.leading,
            matrix().leading,
            system_.error_norm.leading,
            leading,
            matrix().leading,
            {},
            leading};
  }
  TrainOperator const& matrix() const {
    return system_.matrix ? *system_.matrix : system_.kronecker_sum;
  }
  Core load(int k, Table const& left, Table const& right) const {
    return mapped_left(left, mapped_right(system_.right_side[k], transposed(right)));
  }
  Table next_load(int k, Table const& right, Core const& test) const {
    return outer(test.wide(), mapped_right(system_.right_side[k], transposed(right)).wide());
  }

  void prepare_right_sides(bool enriches) {
    orthogonalize_from_right(x_);
    if (enriches) orthogonalize_from_right(z_);
    Table const one = identity(1);
    after_[d_ - 1] = {{one}, {one}, {one}, one, {one}, {one}, one};
    for (int k = d_ - 1; k > 0; --k) {
      Side const& far = after_[k];
      Side& near = after_[k - 1];
      near.sum = next_right(far.sum, system_.kronecker_sum.axes[k], x_[k], x_[k]);
      near.matrix =
          system_.matrix ? next_right(far.matrix, matrix().axes[k], x_[k], x_[k]) : near.sum;
      near.norm = next_right(far.norm, system_.error_norm.axes[k], x_[k], x_[k]);
      near.load = next_load(k, far.load, x_[k]);
      if (!enriches) continue;
      near.residual_matrix = next_right(far.residual_matrix, matrix().axes[k], z_[k], x_[k]);
      near.residual_sum = next_right(far.residual_sum, system_.kronecker_sum.axes[k], z_[k], z_[k]);
      near.residual_load = next_load(k, far.residual_load, z_[k]);
    }
  }

  Download<> improve(int k, Side const& before, LocalSolver const& solver) {
    Side const& after = after_[k];
    LocalOperator const local{before.matrix, matrix().axes[k], after.matrix};
    Core const residual =
        x_[k].with_entries(load(k, before.load, after.load).tall() - local(x_[k]).tall());
    return add_change(k, before,
                      system_.matrix
                          ? solver.solve(local, residual, settings_.most_local_iterations)
                          : solver.solve(residual));
  }

  // Returns the square of its norm.
  Download<> add_change(int k, Side const& before, Core const& change) {
    x_[k] = x_[k].with_entries(x_[k].tall() + change.tall());
    LocalOperator const norm{before.norm, system_.error_norm.axes[k], after_[k].norm};
    return Download<>(dot_on_device(change.tall(), norm(change).tall()).entries);
  }

  void truncate(int k, Side const& before) {
    Core const core = x_[k];
    auto const [vectors, sizes] =
        judged_vectors(core, {before.norm, system_.error_norm.axes[k], after_[k].norm});
    int const wanted =
        kept_for(sizes, truncation_share * settings_.tolerance / std::sqrt(d_ - 1.0));
    // A core between two ranks may have the root of its entries for each.
    double const room = settings_.most_entries / std::max(core.size, x_[k + 1].size);
    double const most = d_ > 2 ? std::sqrt(room) : room / x_[0].left;
    int const kept = std::max(1, static_cast<int>(std::min<double>(wanted, most)));
    if (kept < wanted) dropped_ = std::max(dropped_, sizes[kept]);
    Table const basis = 1.0 * vectors.some_columns(0, kept);
    x_[k] = {basis, core.left, core.size, kept};
    carried_ = inner(basis, core.tall());
  }

  // Of the solution so far, tested with the frames of the residual on the right.
  Core residual_between(int k, Table const& left_load, Interface const& left) const {
    Side const& after = after_[k];
    Core const core = k + 1 == d_ ? x_[k] : mapped_right(x_[k], carried_);
    Core const given = load(k, left_load, after.residual_load);
    return given.with_entries(
        given.tall() - LocalOperator{left, matrix().axes[k], after.residual_matrix}(core).tall());
  }

  void follow_residual(int k, Side const& before) {
    z_[k] = residual_between(k, before.residual_load, before.residual_matrix);
    if (k + 1 == d_) return;
    Table const directions = qr(z_[k].tall()).q;
    z_[k] = {directions, z_[k].left, z_[k].size, directions.columns};
  }

  // Adds the directions in which the error seems to lie to the frame, with no weight as yet.
  void enrich(int k, Side const& before, LocalSolver const& solver) {
    Core const error = solver.solve(residual_between(k, before.load, before.matrix));
    auto const [q, r] = qr(side_by_side(x_[k].tall(), error.tall()));
    carried_ = r.some_columns(0, carried_.rows) * carried_;
    x_[k] = {q, x_[k].left, x_[k].size, q.columns};
  }

  void pass(int k, Side& before, bool enriches) {
    Core const& frame = x_[k];
    x_[k + 1] = mapped_left(carried_, x_[k + 1]);
    auto const next = [&](Interface const& left, TrainOperator const& op, Core const& test) {
      return next_left(half_applied(left, op.axes[k], frame), test);
    };
    before.sum = next(before.sum, system_.kronecker_sum, frame);
    before.matrix = system_.matrix ? next(before.matrix, matrix(), frame) : before.sum;
    before.norm = next(before.norm, system_.error_norm, frame);
    before.load = inner(frame.tall(), mapped_left(before.load, system_.right_side[k]).tall());
    if (!enriches) return;
    before.residual_matrix = next(before.residual_matrix, matrix(), z_[k]);
    before.residual_load =
        inner(z_[k].tall(), mapped_left(before.residual_load, system_.right_side[k]).tall());
  }

  TrainSystem const& system_;
  SweepSettings const& settings_;
  int d_;
  // The solution, and a train of low rank that follows its residual.
  Train x_;
  Train z_;
  std::vector<Side> after_;
  // What the core in hand passes on to the next.
  Table carried_;

  double dropped_ = 0;
};

}  // namespace

SweepResult solve_by_sweeps(TrainSystem const& system, Train const& guess,
                            SweepSettings const& settings) {
  if (system.right_side.empty()) return {{}, 0};
  Sweeper sweeper(system, guess, settings);
  if (system.plane) {
    double const change = sweeper.solve_plane();
    return {sweeper.solution(), std::max(change, sweeper.dropped())};
  }
  bool const has_ranks = system.right_side.size() > 1;
  double least = HUGE_VAL;
  int highest_rank = 0;
  for (int sweep = 0, idle = 0; sweep < most_sweeps && idle < most_idle_sweeps; ++sweep) {
    double const change = sweeper.sweep(has_ranks);
    if (std::isinf(change)) return {sweeper.solution(), change};
    // The first sweep has tried only random directions.
    if ((sweep > 0 && change <= settings.tolerance) || !settings.may_go_on()) break;
    int const rank = largest_rank(sweeper.solution());
    idle = change < 0.5 * least || rank > highest_rank ? 0 : idle + 1;
    least = std::min(least, change);
    highest_rank = std::max(highest_rank, rank);
  }
  double const change = sweeper.sweep(false);
  return {sweeper.solution(), std::max(change, sweeper.dropped())};
}

}  // namespace ekeland::tensor
