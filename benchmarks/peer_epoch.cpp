// Our side of the epochs in benchmarks/peers. Writes the data of one epoch, its loss, gradient and
// updated weights, and the seconds of further epochs.

#include <cmath>
#include <exception>
#include <iostream>
#include <string>
#include <vector>

#include "ekeland/geometry/uniform_points.hpp"
#include "ekeland/io/archive_file.hpp"
#include "method/minimax/game.hpp"

namespace {

using ekeland::Archive;
using ekeland::to_host;
using Game = ekeland::minimax::Game<float>;

constexpr double learning_rate = 1e-5;
// With the paper's values some terms would be too small for the comparison to notice them. The
// work is the same for any values.
constexpr double time_step = 2;
constexpr double conductivity = 0.75;
constexpr double penalty = 0.1;

ekeland::Problem paper_problem(int dimension) {
  ekeland::Scope scope;
  scope.dimension = dimension;
  ekeland::Problem problem;
  problem.domain = ekeland::Domain::box(std::vector(dimension, 0.0), std::vector(dimension, M_PI));
  problem.conductivity = {ekeland::Expression::parse(std::to_string(conductivity), scope)};
  return problem;
}

// Glorot weights come with zero biases, which would hide a mistake in their use.
void shift_weights(ekeland::minimax::Player<float>& player, double size, int phase) {
  auto weights = to_host(player.network.parameters());
  for (auto& weight : weights) weight += size * std::sin(++phase);
  ekeland::copy_to_device(player.network.parameters(), weights);
}

// Leaves both networks frozen, with w some way from the previous solution.
Archive set_up(Game& game, bool primal) {
  shift_weights(game.primal(), 0.02, 0);
  shift_weights(game.dual(), 0.02, 1);
  game.begin_step(0, time_step);
  auto const previous = to_host(game.primal().values);
  shift_weights(game.primal(), 0.05, 2);
  auto terms = game.freeze_primal();
  terms.dual = game.freeze_dual();
  return {{"points", ekeland::points_to_host(game.points())},
          {"previous_values", previous},
          {"primal_weights", to_host(game.primal().network.parameters())},
          {"dual_weights", to_host(game.dual().network.parameters())},
          {"penalty", {penalty}},
          {"conductivity", {conductivity}},
          {"time_step", {time_step}},
          {"learning_rate", {learning_rate}},
          {"loss", {primal ? terms.total() : -terms.dual / time_step}}};
}

double time_epoch(Game& game, bool primal) {
  Kokkos::Timer const timer;
  primal ? game.primal_gradient() : game.dual_gradient();
  (primal ? game.primal() : game.dual()).step(learning_rate);
  Kokkos::fence();
  return timer.seconds();
}

Archive measure(bool primal, int dimension, int width, int points, int epochs) {
  auto options = ekeland::MinimaxOptions::for_dimension(dimension);
  options.interior_points = points;
  options.penalty = penalty;
  (primal ? options.primal : options.dual).width = width;
  Game game(paper_problem(dimension), options, 1);
  auto archive = set_up(game, primal);

  time_epoch(game, primal);
  auto const& player = primal ? game.primal() : game.dual();
  archive["gradient_over_volume"] = to_host(player.gradient);
  archive["updated_weights"] = to_host(player.network.parameters());
  for (int epoch = 0; epoch < epochs; ++epoch) {
    archive["seconds"].push_back(time_epoch(game, primal));
  }
  return archive;
}

}  // namespace

int main(int argc, char** argv) try {
  Kokkos::ScopeGuard const kokkos(argc, argv);
  std::vector<std::string> const words(argv + 1, argv + argc);
  if (words.size() != 6 || (words[0] != "primal" && words[0] != "dual")) {
    std::cerr << "Usage: peer_epoch primal|dual DIMENSION WIDTH POINTS EPOCHS FILE.h5\n";
    return 2;
  }
  ekeland::write_archive(words[5],
                         measure(words[0] == "primal", std::stoi(words[1]), std::stoi(words[2]),
                                 std::stoi(words[3]), std::stoi(words[4])));
} catch (std::exception const& error) {
  std::cerr << "error: " << error.what() << '\n';
  return 1;
}
