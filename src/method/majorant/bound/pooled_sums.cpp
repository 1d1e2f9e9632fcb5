#include "method/majorant/bound/pooled_sums.hpp"

#include <cmath>
#include <numeric>

#include "core/team_launch.hpp"
#include "core/team_product.hpp"
#include "ekeland/core/ranks.hpp"

namespace ekeland::majorant {
namespace {

constexpr int squares_column = scramblings;
enum { worst_value, worst_face, worst_coordinates };

std::vector<double> summed_over_ranks(Download<> const& own) {
  auto all = own.values();
  if (!all.empty()) ranks::sum(all.data(), all.size());
  return all;
}

}  // namespace

PooledSums::PooledSums(int parts, int dimension)
    : sums_(unset_matrix<double>("ekeland::majorant::pooled_sums", parts, squares_column + 1)),
      worst_(unset_matrix<double>("ekeland::majorant::worst_points",
                                  dimension > 0 ? scramblings : 0, worst_coordinates + dimension)) {
  fill(sums_, 0);
  fill(worst_, 0);
}

void PooledSums::add(int scrambling, Sample const& sample, Vector<double> const& values,
                     double factor) const {
  auto const sums = sums_;
  auto const faces = sample.faces;
  launch_teams(
      "ekeland::majorant::pool_sums", sums.extent_int(0), KOKKOS_LAMBDA(Team const& team) {
        int const part = team.league_rank();
        bool const takes_all = sums.extent_int(0) == 1;
        auto const term = [&](int p) {
          return takes_all || faces(p) == part ? factor * values(p) : 0;
        };
        double const sum = team_sum(team, faces.extent_int(0), term);
        double const squares =
            team_sum(team, faces.extent_int(0), [&](int p) { return term(p) * term(p); });
        if (team.team_rank() > 0) return;
        sums(part, scrambling) += sum;
        sums(part, int{squares_column}) += squares;
      });
}

void PooledSums::seek_worst(int scrambling, Sample const& sample, Vector<double> const& values,
                            double factor, bool divides) const {
  auto const worst = worst_;
  launch_teams(
      "ekeland::majorant::seek_worst", 1, KOKKOS_LAMBDA(Team const& team) {
        auto const value = [&](int p) {
          return factor * values(p) / (divides && sample.weights(p) != 0 ? sample.weights(p) : 1);
        };
        int const p = team_argmax(team, sample.weights.extent_int(0), value);
        if (team.team_rank() > 0 || !(value(p) >= worst(scrambling, worst_value))) return;
        worst(scrambling, worst_value) = value(p);
        worst(scrambling, worst_face) = sample.faces(p);
        for (int axis = 0; axis < sample.points.extent_int(0); ++axis)
          worst(scrambling, worst_coordinates + axis) = sample.points(axis, p);
      });
}

// Each scrambling belongs to one rank, and is 0 on the others.
std::vector<Estimate> PooledSums::estimates(double blocks) const {
  Download<> const own_worst(worst_);
  auto const sums = summed_over_ranks(Download<>(sums_));
  auto const worst = summed_over_ranks(own_worst);
  std::vector<Estimate> all;
  for (auto part = sums.begin(); part != sums.end(); part += sums_.extent_int(1)) {
    double const total = std::accumulate(part, part + scramblings, 0.0);
    double const squares = part[squares_column];
    Estimate estimate{
        {part, part + scramblings}, squares == 0 ? HUGE_VAL : total * total / squares, {}, {}};
    for (double& mean : estimate.by_scrambling) mean /= blocks;
    for (auto row = worst.begin(); row != worst.end(); row += worst_.extent_int(1)) {
      estimate.worst_values.push_back(row[worst_value]);
      estimate.worst.faces.push_back(static_cast<int>(row[worst_face]));
      estimate.worst.points.insert(estimate.worst.points.end(), row + worst_coordinates,
                                   row + worst_.extent_int(1));
    }
    all.push_back(estimate);
  }
  return all;
}

}  // namespace ekeland::majorant
