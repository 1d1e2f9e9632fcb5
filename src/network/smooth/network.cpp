#include <algorithm>

#include "ekeland/network/smooth_network.hpp"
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

template <class Lanes, template <class> class Features>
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
    Features<Lanes> const features(layers, job.parameters + output_weights,
                                   scratch.claim<double>(team));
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

template <class Lanes, template <class> class Features>
void launch(Job const& job) {
  int const rows = Features<Lanes>::scratch_rows(job.shape, {job.batch.order, job.shape.dimension});
  TeamScratch const scratch(sizeof(double) * tile_points * rows);
  launch_teams("ekeland::network::smooth_tiles", blocks_of(job.batch.count, tile_points), scratch,
               TileKernel<Lanes, Features>{job, scratch}, Lanes::is_team ? team_size() : 1);
}

template <class Lanes>
void launch_architecture(Job const& job) {
  switch (job.shape.architecture) {
    case Architecture::mlp:
      return launch<Lanes, MlpFeatures>(job);
    case Architecture::separable:
      return launch<Lanes, SeparableFeatures>(job);
  }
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
  std::vector<int> first_input(dimension + 2);
  for (auto const& input : weights.inputs) ++first_input[input.axis + 1];
  for (int axis = 0; axis <= dimension; ++axis) first_input[axis + 1] += first_input[axis];
  first_input_ = to_device<int>("ekeland::network::first_input", first_input);

  bool const is_mlp = weights.architecture == Architecture::mlp;
  shape_ = {weights.architecture,
            weights.activation,
            dimension,
            weights.output.rows,
            weights.feature_count(),
            is_mlp ? static_cast<int>(weights.layers.size()) : 1,
            {},
            first_input.back(),
            first_input_.data()};
  for (int layer = 0; layer < shape_.depth; ++layer)
    shape_.widths[layer] = weights.layers[layer].rows;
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

void evaluate_inputs(Vector<Input> const& inputs, DeviceDomain const& domain,
                     Matrix<double> const& points, Tiled const& rows) {
  int const count = points.extent_int(1);
  int const d = domain.dimension;
  InputRows const layout{inputs.extent_int(0), d};
  Kokkos::parallel_for(
      "ekeland::network::inputs", Range(0, round_up(count, tile_points)), KOKKOS_LAMBDA(int p) {
        Column<double> const x(points, lesser(p, count - 1));
        double const radius = domain.half_width(0);
        bool const is_ball = domain.shape == Shape::ball;
        double const curvature = is_ball ? 1 / radius : 0;
        double depth_squares = 0;
        double depth_laplacian = 0;
        for (int axis = 0; axis < d; ++axis) {
          double const slope = is_ball ? curvature * (domain.center(axis) - x[axis]) : 0;
          rows(layout.depth_slope(axis), p) = slope;
          if (!is_ball) continue;
          depth_squares += rows(layout.weight(axis), p) * slope * slope;
          depth_laplacian -= rows(layout.weight(axis), p) * curvature;
        }
        double const depth = is_ball ? depth_in_ball(x, domain.center.data(), radius, d) : 0;
        for (int k = 0; k < layout.inputs; ++k) {
          int const axis = inputs(k).axis;
          Jet const jet = inputs(k)(axis < d ? x[axis] : depth);
          rows(InputRows::value(k), p) = jet.value;
          rows(InputRows::slope(k), p) = jet.first;
          rows(InputRows::laplacian(k), p) =
              axis < d ? rows(layout.weight(axis), p) * jet.second
                       : depth_squares * jet.second + depth_laplacian * jet.first;
        }
      });
}

}  // namespace ekeland
