#include "ekeland/method/landscape.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "method/minimax/game.hpp"
#include "method/minimax/step_solution.hpp"

namespace ekeland {
namespace {

using minimax::Game;

std::vector<WeightName> weights_of_paper(Loss loss, LeakyShape const& shape) {
  auto weights = loss == Loss::dual ? std::vector<WeightName>{{2, 30, 0}, {3, 2, 1}, {4, 21, 3}}
                                    : std::vector<WeightName>{{1, 60, 0}, {3, 46, 60}, {3, 7, 45}};
  std::vector<WeightName> nearest;
  for (auto [layer, row, column] : weights) {
    layer = std::min(layer, shape.layer_count());
    WeightName const weight{layer, std::min(row, shape.outputs(layer - 1)),
                            std::min(column, shape.inputs(layer - 1))};
    if (nearest.empty() || nearest.back().text() != weight.text()) nearest.push_back(weight);
  }
  return nearest;
}

int index_of(WeightName const& weight, LeakyShape const& shape) {
  int const layer = weight.layer - 1;
  if (layer < 0 || layer >= shape.layer_count()) {
    throw InputError(fmt::format("there is no {}: the layers run from 1 to {}", weight.text(),
                                 shape.layer_count()));
  }
  if (weight.row < 1 || weight.row > shape.outputs(layer) || weight.column < 0 ||
      weight.column > shape.inputs(layer)) {
    throw InputError(fmt::format("there is no {}: layer {} has {} rows and {} columns",
                                 weight.text(), weight.layer, shape.outputs(layer),
                                 shape.inputs(layer)));
  }
  return weight.column == 0 ? shape.bias(layer, weight.row - 1)
                            : shape.weight(layer, weight.row - 1, weight.column - 1);
}

// Leaves the game as the last dual training of the step left it, and returns the dual term.
double replay(Game<double>& game, minimax::Step const& before, minimax::Step const& step) {
  copy_to_device(game.primal().network.parameters(), before.primal);
  game.begin_step(before.time, step.time);
  copy_to_device(game.primal().network.parameters(), step.previous_iterate);
  game.freeze_primal();
  copy_to_device(game.dual().network.parameters(), step.dual);
  return game.freeze_dual();
}

}  // namespace

std::string WeightName::text() const {
  return column == 0 ? fmt::format("b{}[{}]", layer, row)
                     : fmt::format("W{}[{},{}]", layer, row, column);
}

std::vector<Landscape> landscapes(Problem const& problem, SolverOptions const& options,
                                  Archive const& solution, LandscapeRequest const& request) {
  if (options.method != Method::minimax) {
    throw InputError("a landscape needs a run with Solver/Method: Minimax");
  }
  auto const steps = minimax::StepSolution(problem.dimension(), solution).steps();
  int const finished = std::max(static_cast<int>(steps.size()) - 1, 0);
  if (request.step < 1 || request.step > finished) {
    throw InputError(fmt::format("there is no step {}: they count from 1, and the run finished {}",
                                 request.step, finished));
  }
  auto const& before = steps[request.step - 1];
  auto const& step = steps[request.step];
  Game<double> game(problem, options.minimax, options.seed);
  double const dual_term = replay(game, before, step);
  auto const loss = [&] {
    if (request.loss == Loss::dual) return -game.freeze_dual() / (step.time - before.time);
    double const others = game.freeze_primal().total();
    return others +
           (request.loss == Loss::primal_with_frozen_term ? dual_term : game.freeze_dual());
  };

  auto const& network = (request.loss == Loss::dual ? game.dual() : game.primal()).network;
  auto const& trained = request.loss == Loss::dual ? step.dual : step.primal;
  auto const weights =
      request.weights.empty() ? weights_of_paper(request.loss, network.shape()) : request.weights;
  std::vector<Landscape> result;
  result.reserve(weights.size());
  for (auto const& weight : weights) {
    result.push_back({weight, trained[index_of(weight, network.shape())], {}});
  }
  for (auto& landscape : result) {
    auto parameters = trained;
    for (double const value : request.values) {
      parameters[index_of(landscape.weight, network.shape())] = value;
      copy_to_device(network.parameters(), parameters);
      landscape.losses.push_back(loss());
    }
  }
  return result;
}

}  // namespace ekeland
