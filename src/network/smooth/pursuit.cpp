#include "network/smooth/pursuit.hpp"

#include <cmath>

#include "core/team_launch.hpp"
#include "core/team_product.hpp"

namespace ekeland::smooth {
namespace {

using tensor::Table;

// Of its length: a response with less beyond the basis is rounding.
constexpr double least_new_part = 1e-12;
// Of its square. It passes over units that would be useful only with huge, cancelling coefficients.
constexpr double score_floor = 1e-3;

struct Candidates {
  // Indexed (point, candidate).
  Table responses;
  Table phases;
  Table full_squares;
  // Of the response less its components along the basis. Infinite once the candidate is chosen.
  Table squares;
};

Candidates measured(ActivatedTable const& units, Table const& shifts_phase, Table const& factors,
                    Table const& rest) {
  int const count = units.values.columns;
  Candidates all{units.values, tensor::unset_table(count, 1), tensor::unset_table(count, 1),
                 tensor::unset_table(count, 1)};
  launch_teams(
      "ekeland::network::measure_candidates", count, KOKKOS_LAMBDA(Team const& team) {
        int const c = team.league_rank();
        double* const sine = &units.values(0, c);
        double const* const cosine = &units.slopes(0, c);
        auto const overlap = [&](double const* wave) {
          return team_sum(team, rest.rows, [&](int p) { return factors(p) * wave[p] * rest(p); });
        };
        double const phase = shifts_phase(c) > 0 ? atan2(overlap(cosine), overlap(sine)) : 0;
        double const keep = cos(phase);
        double const turn = sin(phase);
        team_for(team, rest.rows,
                 [&](int p) { sine[p] = factors(p) * (keep * sine[p] + turn * cosine[p]); });
        double const square = team_sum(team, rest.rows, [&](int p) { return sine[p] * sine[p]; });
        if (team.team_rank() > 0) return;
        all.phases(c) = phase;
        all.squares(c) = all.full_squares(c) = square;
      });
  return all;
}

// Given the candidates' components along the last vector of the basis and along the rest, in two
// columns. Notes the best in `chosen`, and returns its response.
Table take_best(Candidates const& all, Table const& components, Table const& chosen) {
  Table response = tensor::unset_table(all.responses.rows, 1);
  launch_teams(
      "ekeland::network::best_candidate", 1, KOKKOS_LAMBDA(Team const& team) {
        team_for(team, components.rows,
                 [&](int c) { all.squares(c) -= components(c, 0) * components(c, 0); });
        int const best = team_argmax(team, components.rows, [&](int c) {
          double const size = all.squares(c) + score_floor * all.full_squares(c);
          return size == HUGE_VAL ? -1 : size > 0 ? components(c, 1) * components(c, 1) / size : 0;
        });
        team_for(team, response.rows, [&](int p) { response(p) = all.responses(p, best); });
        if (team.team_rank() > 0) return;
        all.squares(best) = HUGE_VAL;
        chosen(0) = best;
        chosen(1) = all.phases(best);
      });
  return response;
}

Table unit_unless_rounding(Table const& part, Table const& whole) {
  Table const square = dot_on_device(part, part);
  Table const full_square = dot_on_device(whole, whole);
  return tensor::tabulated(
      part.rows, 1, KOKKOS_LAMBDA(int p, int) {
        return square(0) > least_new_part * least_new_part * full_square(0)
                   ? part(p) / sqrt(square(0))
                   : 0.0;
      });
}

}  // namespace

Pursuit::Pursuit(Table const& factors, Table const& target)
    : factors_(factors), rest_(target), basis_{{}, factors.rows, 0} {
  choose(factors);
}

void Pursuit::choose(Table const& response) {
  Table part = response;
  // A second round removes what rounding has left of the first.
  for (int round = 0; round < 2 && basis_.columns > 0; ++round)
    part = part - basis_ * inner(basis_, part);
  Table const unit = unit_unless_rounding(part, response);
  rest_ = rest_ - unit * dot_on_device(rest_, unit);
  basis_ = side_by_side(basis_, unit);
}

std::vector<Pursuit::Choice> Pursuit::best_units(Activation activation, Table const& arguments,
                                                 Table const& shifts_phase, int count) {
  Candidates const all =
      measured(activated_table(activation, arguments), shifts_phase, factors_, rest_);
  Table const chosen = tensor::unset_table(2, count);
  for (int unit = 0; unit < count; ++unit) {
    Table const last = basis_.some_columns(basis_.columns - 1, 1);
    choose(take_best(all, inner(all.responses, side_by_side(last, rest_)),
                     chosen.some_columns(unit, 1)));
  }
  auto const numbers = to_host(chosen.entries);
  std::vector<Choice> choices;
  for (std::size_t i = 0; i < numbers.size(); i += 2)
    choices.push_back({static_cast<int>(numbers[i]), numbers[i + 1]});
  return choices;
}

}  // namespace ekeland::smooth
