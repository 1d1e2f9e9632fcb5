#include "core/team_lapack.hpp"

#include <cmath>

#include "core/strided.hpp"
#include "core/team_launch.hpp"
#include "core/team_product.hpp"

namespace ekeland {
namespace {

constexpr int block = 32;

// A block of `a` in shared memory, with zeros beyond its edges.
KOKKOS_FUNCTION void stage(Team const& team, Strided<double const> const& a, int first_row,
                           int rows, int first_column, int columns, Strided<double> const& to) {
  team_for(team, block * block, [&](int id) {
    int const i = a.row_step == 1 ? id % block : id / block;
    int const k = a.row_step == 1 ? id / block : id % block;
    bool const is_inside = first_row + i < rows && first_column + k < columns;
    to(i, k) = is_inside ? a(first_row + i, first_column + k) : 0;
  });
}

// The lower triangle of sum += factor A A^T. Each team has one block of it.
void add_gram(double factor, Strided<double const> a, int size, int depth, Strided<double> sum) {
  int const blocks = blocks_of(size, block);
  // The odd row length keeps the entries of a column in different banks.
  TeamScratch const scratch(sizeof(double) * 3 * block * (block + 1));
  launch_teams(
      "ekeland::core::add_gram", blocks * blocks, scratch, KOKKOS_LAMBDA(Team const& team) {
        int const row = team.league_rank() % blocks * block;
        int const column = team.league_rank() / blocks * block;
        if (row < column) return;
        Strided<double> const left{scratch.claim<double>(team), block + 1, 1};
        Strided<double> const right{&left(block, 0), block + 1, 1};
        Strided<double> const total{&right(block, 0), block + 1, 1};
        team_for(team, block * block, [&](int id) { total(id / block, id % block) = 0; });
        for (int first = 0; first < depth; first += block) {
          stage(team, a, row, size, first, depth, left);
          stage(team, a, column, size, first, depth, right);
          team_product<double>(
              team, block, block, block, left, [&](int k, int j) { return right(j, k); },
              [&](int i, int j, double part) { total(i, j) += part; });
        }
        team_for(team, block * block, [&](int id) {
          int const i = row + id % block;
          int const j = column + id / block;
          if (j <= i && i < size) sum(i, j) += factor * total(i - row, j - column);
        });
      });
}

// The columns are scaled only at the end, so that a step needs one barrier.
void factorize_corner(Strided<double> a, int size, Vector<int> const& failed) {
  launch_teams(
      "ekeland::core::cholesky_corner", 1, TeamScratch(0), KOKKOS_LAMBDA(Team const& team) {
        for (int k = 0; k < size; ++k) {
          team_for(team, size * size, [&](int id) {
            int const i = id % size;
            int const j = id / size;
            if (k < j && j <= i) a(i, j) -= a(i, k) * a(j, k) / a(k, k);
          });
        }
        team_for(team, size, [&](int j) {
          if (!(a(j, j) > 0)) Kokkos::atomic_add(&failed(0), 1);
          double const root = std::sqrt(a(j, j));
          for (int i = j; i < size; ++i) a(i, j) /= root;
        });
      });
}

void solve_below_corner(Strided<double> a, int size, int corner) {
  Kokkos::parallel_for(
      "ekeland::core::cholesky_panel", Range(corner, size), KOKKOS_LAMBDA(int i) {
        for (int j = 0; j < corner; ++j) {
          double rest = a(i, j);
          for (int k = 0; k < j; ++k) rest -= a(i, k) * a(j, k);
          a(i, j) = rest / a(j, j);
        }
      });
}

// Householder's reflection of a column onto its first entry. As in LAPACK, the others keep the
// reflector, whose first entry is 1.
// NOLINTNEXTLINE(readability-non-const-parameter): the kernel writes through its copies
void make_reflector(int rows, double* column, double* factor) {
  launch_teams(
      "ekeland::core::make_reflector", 1, KOKKOS_LAMBDA(Team const& team) {
        double const first = column[0];
        // It keeps the squares in range.
        double const unit =
            fabs(column[team_argmax(team, rows, [&](int i) { return fabs(column[i]); })]);
        double const below = unit == 0 ? 0 : team_sum(team, rows - 1, [&](int i) {
          return (column[i + 1] / unit) * (column[i + 1] / unit);
        });
        double const image =
            below == 0 ? first
                       : -copysign(unit * sqrt(below + (first / unit) * (first / unit)), first);
        team.team_barrier();
        team_for(team, rows, [&](int i) {
          if (i == 0) *factor = below == 0 ? 0 : (image - first) / image;
          column[i] = i == 0 ? image : below == 0 ? 0 : column[i] / (first - image);
        });
      });
}

// To the columns after the reflector's own.
// NOLINTNEXTLINE(readability-non-const-parameter): as above
void apply_reflector(int rows, int columns, int stride, double* reflector, double const* factor) {
  launch_teams(
      "ekeland::core::apply_reflector", columns, KOKKOS_LAMBDA(Team const& team) {
        double* const column = reflector + std::ptrdiff_t{stride} * (team.league_rank() + 1);
        auto const entry = [&](int i) { return i == 0 ? 1 : reflector[i]; };
        double const overlap =
            *factor * team_sum(team, rows, [&](int i) { return entry(i) * column[i]; });
        team_for(team, rows, [&](int i) { column[i] -= overlap * entry(i); });
      });
}

}  // namespace

// Transposed, so that neighbouring threads read and write neighbouring entries.
void TeamLapack::multiply_slices(SliceProducts const& p) {
  launch_teams(
      "ekeland::core::multiply_slices", p.count, KOKKOS_LAMBDA(Team const& team) {
        double const* const a = p.a + team.league_rank() * p.step_of_a();
        double* const c = p.c + team.league_rank() * p.step_of_c();
        team_product<double>(
            team, p.columns, p.rows, p.depth, [&](int j, int k) { return p.b[j + k * p.columns]; },
            [&](int k, int i) { return a[i + k * p.rows]; },
            [&](int j, int i, double sum) {
              c[i + j * p.rows] = p.keep == 0 ? sum : sum + p.keep * c[i + j * p.rows];
            });
      });
}

void TeamLapack::reflect(int rows, int columns, double* a, double* factors) {
  for (int k = 0; k < lesser(rows, columns); ++k) {
    double* const corner = a + k * (rows + std::ptrdiff_t{1});
    make_reflector(rows - k, corner, factors + k);
    apply_reflector(rows - k, columns - k - 1, rows, corner, factors + k);
  }
}

void TeamLapack::form_q(int rows, int count, double* a, double const* factors) {
  for (int k = count - 1; k >= 0; --k) {
    double* const column = a + std::ptrdiff_t{k} * rows;
    apply_reflector(rows - k, count - k - 1, rows, column + k, factors + k);
    Kokkos::parallel_for(
        "ekeland::core::reflected_unit", Range(0, rows), KOKKOS_LAMBDA(int i) {
          column[i] = i < k ? 0 : i == k ? 1 - factors[k] : -factors[k] * column[i];
        });
  }
}

void TeamLapack::rank_update(int size, int depth, double const* a, double* sum) {
  add_gram(1, {a, depth, 1}, size, depth, {sum, 1, size});
}

void TeamLapack::cholesky(int size, double* matrix, int* status) {
  Vector<int> const failed(status, 1);
  fill(failed, 0);
  Strided<double> const a{matrix, 1, size};
  for (int first = 0; first < size; first += block) {
    int const rest = size - first - block;
    factorize_corner(a.from(first, first), lesser(int{block}, size - first), failed);
    if (rest <= 0) break;
    solve_below_corner(a.from(first, first), size - first, block);
    add_gram(-1, {&a(first + block, first), 1, size}, rest, block,
             a.from(first + block, first + block));
  }
}

// NOLINTNEXTLINE(readability-non-const-parameter): the kernel writes through its copy of x
void TeamLapack::cholesky_solve(int size, double const* factor, double* x) {
  Strided<double const> const lower{factor, 1, size};
  launch_teams(
      "ekeland::core::cholesky_solve", 1, TeamScratch(0), KOKKOS_LAMBDA(Team const& team) {
        auto const divide = [&](int j) { x[j] /= lower(j, j); };
        for (int j = 0; j < size; ++j) {
          double const known = x[j] / lower(j, j);
          team_for(team, size - j - 1, [&](int i) { x[j + 1 + i] -= lower(j + 1 + i, j) * known; });
        }
        team_for(team, size, divide);
        for (int j = size - 1; j >= 0; --j) {
          double const known = x[j] / lower(j, j);
          team_for(team, j, [&](int i) { x[i] -= lower(j, i) * known; });
        }
        team_for(team, size, divide);
      });
}

}  // namespace ekeland
