#include <algorithm>

#include "ekeland/network/smooth_network.hpp"
#include "network/smooth/architectures.hpp"
#include "network/smooth/mlp_features.hpp"
#include "network/smooth/separable_features.hpp"

namespace ekeland {
namespace smooth {

// Evaluates the network on one tile, and differentiates it if there are seeds.
struct Job {
  Shape shape;
  double const* parameters;
  NetworkBatch batch;
  Tiled outputs;
  Tiled seeds;
  JacobianRow jacobian;
  bool outputs_only;
};

template <class Lanes, class Features>
struct TileKernel {
  Job job;
  TeamScratch scratch;

  KOKKOS_FUNCTION void operator()(Team const& team) const {
    Shape const& shape = job.shape;
    int const tile = team.league_rank();
    Channels const channels(job.batch.order, shape.dimension);
    Lanes const lanes{team};
    Layers<Lanes> const layers{lanes, shape,       job.batch.inputs.tile(tile), channels, 0,
                               0,     shape.inputs};
    int const output_weights = shape.outputs * (shape.features + 1);
    Features const features(layers, job.parameters + output_weights, scratch.claim<double>(team));
    double const* const values = features.evaluate();
    if (job.outputs.data != nullptr) {
      layers.apply(job.parameters, shape.outputs, shape.features, values, job.outputs.tile(tile));
    }
    int const seed_rows = shape.outputs * channels.count();
    int const rows = job.seeds.rows / seed_rows;
    for (int row = 0; row < rows; ++row) {
      double const* const seed = job.seeds.tile(tile) + row * seed_rows * tile_points;
      JacobianRow const to{job.jacobian.data + (tile * rows + row) * tile_points,
                           job.jacobian.stride};
      layers.differentiate(seed, shape.outputs, shape.features, values, to);
      if (job.outputs_only) continue;
      layers.apply_transposed(job.parameters, shape.outputs, shape.features, seed,
                              features.feature_adjoint());
      features.differentiate(to.from(output_weights));
    }
  }
};

template <class Features>
TeamScratch scratch_for(Shape const& shape, Order order) {
  return TeamScratch(sizeof(double) * tile_points *
                     Features::scratch_rows(shape, {order, shape.dimension}));
}

// A thread takes one unit at one point, so a narrow network has no work for more.
int team_size_for(Shape const& shape) {
  int const units =
      std::max(shape.features, *std::max_element(shape.widths, shape.widths + shape.depth));
  return team_size(std::clamp(round_up(units * tile_points, warp_size), warp_size, largest_team));
}

template <class Lanes, class Tag>
void launch(Job const& job) {
  using Features = typename Tag::template Features<Lanes>;
  auto const scratch = scratch_for<Features>(job.shape, job.batch.order);
  launch_teams("ekeland::network::smooth_tiles", blocks_of(job.batch.count, tile_points), scratch,
               TileKernel<Lanes, Features>{job, scratch},
               Lanes::is_team ? team_size_for(job.shape) : 1);
}

template <class Lanes>
void launch_architecture(Job const& job) {
  visit(job.shape.architecture, [&](auto tag) { launch<Lanes, decltype(tag)>(job); });
}

void run([[maybe_unused]] KernelStyle style, Job const& job) {
#if !EKELAND_GPU
  if (style == KernelStyle::simd) return launch_architecture<SimdLanes>(job);
#endif
  launch_architecture<TeamLanes>(job);
}

}  // namespace smooth

SmoothNetwork::SmoothNetwork(SmoothWeights const& weights, int dimension, KernelStyle style)
    : style_(style),
      inputs_(to_device<Input>("ekeland::network::inputs", weights.inputs)),
      parameters_(to_device<double>("ekeland::network::parameters", weights.parameters())) {
  int depths = 1;
  for (auto const& input : weights.inputs) depths = std::max(depths, input.axis - dimension + 1);
  std::vector<int> first_input(dimension + depths + 1);
  for (auto const& input : weights.inputs) ++first_input[input.axis + 1];
  for (int axis = 0; axis < dimension + depths; ++axis) first_input[axis + 1] += first_input[axis];
  first_input_ = to_device<int>("ekeland::network::first_input", first_input);

  shape_ = {weights.architecture,
            weights.activation,
            dimension,
            weights.output.rows,
            weights.feature_count(),
            smooth::rules_of(weights.architecture).depth(weights),
            {},
            first_input.back(),
            first_input_.data(),
            depths};
  for (int layer = 0; layer < shape_.depth; ++layer)
    shape_.widths[layer] = weights.layers[layer].rows;
}

double SmoothNetwork::scratch_memory(Order order) const {
  return smooth::visit(shape_.architecture, [&](auto tag) {
    using Features = typename decltype(tag)::template Features<TeamLanes>;
    return smooth::scratch_for<Features>(shape_, order)
        .memory_of_all_teams(style_ == KernelStyle::team ? smooth::team_size_for(shape_) : 1);
  });
}

void SmoothNetwork::evaluate(Vector<double> const& parameters, NetworkBatch const& batch,
                             Tiled const& outputs) const {
  smooth::run(style_, {shape_, parameters.data(), batch, outputs, {}, {}, false});
}

void SmoothNetwork::differentiate(Vector<double> const& parameters, NetworkBatch const& batch,
                                  Tiled const& seeds, Matrix<double> const& jacobian) const {
  smooth::JacobianRow const rows{jacobian.data(), jacobian.extent_int(1)};
  bool const outputs_only = jacobian.extent_int(0) < parameter_count();
  smooth::run(style_, {shape_, parameters.data(), batch, {}, seeds, rows, outputs_only});
}

}  // namespace ekeland
