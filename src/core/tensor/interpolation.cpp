#include "core/tensor/interpolation.hpp"

#include <algorithm>
#include <cmath>

#include "core/team_launch.hpp"
#include "core/team_product.hpp"

namespace ekeland::tensor {
namespace {

// A GPU is asked whether the search has ended only after so many pivots. Until then its kernels
// return at once.
constexpr int pivots_for_a_wait = 12;

// The search stays on the device.
struct Elimination {
  // The entries of `state`; the chosen rows follow.
  enum { rank, has_ended, is_cut_short, first_row };

  Table rest;
  // Of each column of the rest.
  Table squares;
  Table lower;
  Vector<int> state;
};

// Takes the next column of the lower factor from the longest column, or ends the search.
void choose_pivot(Elimination const& e, int step, double tolerance) {
  launch_teams(
      "ekeland::tensor::pivot", 1, KOKKOS_LAMBDA(Team const& team) {
        if (e.state(Elimination::has_ended) != 0) return;
        double const total = team_sum(team, e.rest.columns, [&](int j) { return e.squares(j); });
        bool const is_small = step > 0 && !(sqrt(total) > tolerance);
        if (is_small || step == e.lower.columns) {
          if (team.team_rank() > 0) return;
          e.state(Elimination::has_ended) = 1;
          e.state(Elimination::is_cut_short) = is_small ? 0 : 1;
          return;
        }
        double const* const source =
            &e.rest(0, team_argmax(team, e.rest.columns, [&](int j) { return e.squares(j); }));
        int const pivot = team_argmax(team, e.rest.rows, [&](int i) { return fabs(source[i]); });
        double const largest = source[pivot];
        double* const column = &e.lower(0, step);
        team_for(team, e.rest.rows,
                 [&](int i) { column[i] = largest == 0 ? 0 : source[i] / largest; });
        if (team.team_rank() > 0) return;
        column[pivot] = 1;
        e.state(Elimination::first_row + step) = pivot;
        e.state(Elimination::rank) = step + 1;
      });
}

// Takes a multiple of the last column of the lower factor from each column, so that the pivot's row
// becomes 0, and leaves the sum of the squares of each.
void eliminate(Elimination const& e) {
  launch_teams(
      "ekeland::tensor::eliminate", e.rest.columns, KOKKOS_LAMBDA(Team const& team) {
        int const j = team.league_rank();
        int const last = e.state(Elimination::rank) - 1;
        if (e.state(Elimination::has_ended) != 0 || (last >= 0 && e.squares(j) == 0)) return;
        double* const own = &e.rest(0, j);
        if (last >= 0) {
          double const factor = own[e.state(Elimination::first_row + last)];
          double const* const lower = &e.lower(0, last);
          team.team_barrier();
          team_for(team, e.rest.rows, [&](int i) { own[i] -= factor * lower[i]; });
        }
        double const squares = team_sum(team, e.rest.rows, [&](int i) { return own[i] * own[i]; });
        if (team.team_rank() == 0) e.squares(j) = squares;
      });
}

// The inverse of the chosen rows of the lower factor, which are a triangle with a diagonal of 1.
Table inverse_of_rows(Table const& lower, std::vector<int> const& rows) {
  Table const chosen = column_of({rows.begin(), rows.end()});
  Table inverse = identity(lower.columns);
  Kokkos::parallel_for(
      "ekeland::tensor::invert_triangle", Range(0, lower.columns), KOKKOS_LAMBDA(int j) {
        for (int i = j + 1; i < lower.columns; ++i) {
          for (int k = j; k < i; ++k)
            inverse(i, j) -= lower(static_cast<int>(chosen(i)), k) * inverse(k, j);
        }
      });
  return inverse;
}

}  // namespace

Interpolation interpolation_of(Table const& matrix, double tolerance, int most_rank) {
  int const full_rank = std::min(matrix.rows, matrix.columns);
  int const most = std::min(full_rank, most_rank);
  Elimination const e{1.0 * matrix, unset_table(matrix.columns, 1), unset_table(matrix.rows, most),
                      zero_vector<int>("ekeland::tensor::pivots", Elimination::first_row + most)};
  Download<int> state;
  for (int step = 0; step < std::min(full_rank, most + 1); ++step) {
    eliminate(e);
    choose_pivot(e, step, tolerance);
    state = Download<int>(e.state);
    int const* const seen = (step + 1) % pivots_for_a_wait == 0 ? state.begin() : state.peek();
    if (seen != nullptr && seen[Elimination::has_ended] != 0) break;
  }
  int const* const first = state.begin() + Elimination::first_row;
  std::vector<int> const rows(first, first + state[Elimination::rank]);
  Table const used = e.lower.some_columns(0, state[Elimination::rank]);
  return {rows, used * inverse_of_rows(used, rows), state[Elimination::is_cut_short] != 0};
}

}  // namespace ekeland::tensor
