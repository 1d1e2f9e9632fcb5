#include "optimize/tensor/plane_solver.hpp"

#include <cmath>
#include <utility>

#include "core/tensor/factorizations.hpp"
#include "ekeland/core/error.hpp"

namespace ekeland::tensor {
namespace {

double mean_eigenvalue(Table const& a) { return dot(a, identity(a.rows)) / a.rows; }

Core with_axes_swapped(Core const& core) {
  return {tabulated(
              core.left * core.right, core.size,
              KOKKOS_LAMBDA(int row, int i) { return core(row % core.left, i, row / core.left); }),
          core.left, core.right, core.size};
}

// The index of `fast` runs fastest.
Table kronecker_product(Table const& fast, Table const& slow) {
  Table product = unset_table(fast.rows * slow.rows, fast.columns * slow.columns);
  Kokkos::parallel_for(
      "ekeland::tensor::kronecker_product", Range(0, product.columns), KOKKOS_LAMBDA(int column) {
        for (int j = 0; j < slow.rows; ++j) {
          double const factor = slow(j, column / fast.columns);
          double const* const from = &fast(0, column % fast.columns);
          double* const to = &product(j * fast.rows, column);
          for (int i = 0; i < fast.rows; ++i) to[i] = factor * from[i];
        }
      });
  return product;
}

double entries_of_factors(PlaneSolver::Strips const& strips, int other_size) {
  double entries = 0;
  for (Table const& strip : strips) entries += std::pow(strip.columns * other_size, 2);
  return entries;
}

// With the mean eigenvalue for each leading matrix, the operator is the sum of their Kronecker
// products.
std::array<std::vector<Table>, 2> factors_of(TrainOperator const& op, std::array<int, 2> sizes) {
  Interface shifts;
  for (Table const& matrix : op.leading) shifts.push_back(filled(1, 1, mean_eigenvalue(matrix)));
  std::vector<Table> first;
  for (Core const& term :
       half_applied(shifts, op.axes[0], {identity(sizes[0]), 1, sizes[0], sizes[0]}))
    first.push_back(term.tall());
  Core const frame(identity(sizes[1]), sizes[1], sizes[1], 1);
  return {first, next_right({identity(1)}, op.axes[1], frame, frame)};
}

}  // namespace

std::shared_ptr<PlaneSolver const> PlaneSolver::make(TrainOperator const& op, Table const& leading,
                                                     std::array<Strips, 2> const& strips,
                                                     double most_entries,
                                                     TrainOperator const* mass) {
  std::array const sizes{strips[0][0].rows, strips[1][0].rows};
  std::array const entries{entries_of_factors(strips[0], sizes[1]),
                           entries_of_factors(strips[1], sizes[0])};
  int const banded_axis = entries[0] < entries[1] ? 0 : 1;
  if (entries[banded_axis] > most_entries) return nullptr;

  auto solver = std::make_shared<PlaneSolver>();
  auto const factors = factors_of(op, sizes);
  solver->dense_factors_ = factors[0];
  solver->banded_factors_ = factors[1];
  if (mass != nullptr) solver->mass_factors_ = factors_of(*mass, sizes);
  solver->strips_ = strips[banded_axis];
  solver->swaps_axes_ = banded_axis == 0;
  if (solver->swaps_axes_) {
    std::swap(solver->dense_factors_, solver->banded_factors_);
    std::swap(solver->mass_factors_[0], solver->mass_factors_[1]);
  }
  try {
    double const shift = mean_eigenvalue(leading);
    solver->correction_ = shift * (shift * solved(inner(leading, leading), transposed(leading)) -
                                   identity(leading.rows));
    solver->factor();
  } catch (RunError const&) {
    return nullptr;
  }
  return solver;
}

Interface PlaneSolver::coupling(std::size_t test, std::size_t trial) const {
  Interface between;
  for (Table const& factor : banded_factors_)
    between.push_back(inner(strips_[test], factor * strips_[trial]));
  return between;
}

Table PlaneSolver::block(std::size_t test, std::size_t trial) const {
  Interface const between = coupling(test, trial);
  Table total = kronecker_product(dense_factors_[0], between[0]);
  for (std::size_t term = 1; term < between.size(); ++term)
    total = total + kronecker_product(dense_factors_[term], between[term]);
  return total;
}

Table PlaneSolver::applied_block(std::size_t test, std::size_t trial, Core const& values) const {
  std::vector<Core> half;
  half.reserve(dense_factors_.size());
  for (Table const& factor : dense_factors_) half.push_back(mapped_axis(factor, values));
  return closed(half, coupling(test, trial)).wide();
}

void PlaneSolver::factor() {
  for (std::size_t strip = 0; strip < strips_.size(); ++strip) {
    Table complement = block(strip, strip);
    if (strip > 0) {
      Table const above = block(strip - 1, strip);
      complement = complement - inner(above, inverses_.back() * above);
    }
    inverses_.push_back(solved(complement, identity(complement.rows)));
  }
}

Core PlaneSolver::solve_shifted(Core const& residual) const {
  std::vector<Core> parts;
  for (std::size_t strip = 0; strip < strips_.size(); ++strip) {
    Core const side = mapped_right(residual, strips_[strip]);
    Table const rest =
        strip == 0 ? side.wide() : side.wide() - applied_block(strip, strip - 1, parts.back());
    parts.push_back(side.with_entries(rest * inverses_[strip]));
  }
  Table solution = outer(parts.back().tall(), strips_.back());
  for (std::size_t next = strips_.size() - 1; next > 0; --next) {
    Core& part = parts[next - 1];
    part = part.with_entries(part.wide() -
                             applied_block(next - 1, next, parts[next]) * inverses_[next - 1]);
    solution = solution + outer(part.tall(), strips_[next - 1]);
  }
  return residual.with_entries(solution);
}

Core PlaneSolver::times_mass(Core const& values) const {
  if (mass_factors_[0].empty()) return values;
  std::vector<Core> half;
  for (Table const& factor : mass_factors_[0]) half.push_back(mapped_axis(factor, values));
  return closed(half, mass_factors_[1]);
}

// The second solve makes it exact where K is 0, as the first is where K is large. In between, an
// eigenvalue d of D leaves at most |d/s + s/d - 2|/4 of an error.
Core PlaneSolver::solve(Core const& residual) const {
  Core const first = solve_shifted(swaps_axes_ ? with_axes_swapped(residual) : residual);
  Core const both =
      first.with_entries(first.wide() + correction_ * solve_shifted(times_mass(first)).wide());
  return swaps_axes_ ? with_axes_swapped(both) : both;
}

}  // namespace ekeland::tensor
