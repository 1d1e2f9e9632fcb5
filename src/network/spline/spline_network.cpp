#include "network/spline/spline_network.hpp"

#include <cstring>

#include "core/point_pack.hpp"
#include "ekeland/core/runtime.hpp"
#include "network/spline/chain_rule.hpp"

namespace ekeland {
namespace {

constexpr int most_coordinates = ChartView::most_coordinates;

// A polynomial of one variable with two derivatives, by Horner's rule. The lanes hold modes.
struct Horner {
  Packed value = packed(0);
  Packed first = packed(0);
  Packed half_second = packed(0);

  KOKKOS_FUNCTION void add(double t, Packed coefficient) {
    half_second = half_second * t + first;
    first = first * t + value;
    value = value * t + coefficient;
  }
};

struct SplineKernel {
  DeviceMesh mesh;
  Vector<double> polynomials;
  Tiled inputs;
  Tiled outputs;
  Channels channels;
  int count;
  int fields;
  int modes;
  int powers[most_coordinates];

  struct Point {
    double const* values;
    KOKKOS_FUNCTION double operator[](int axis) const {
      return values[InputRows::value(axis) * tile_points];
    }
  };

  // It runs over whole tiles.
  KOKKOS_FUNCTION void operator()(int p) const {
    for (int row = 0; row < outputs.rows; ++row) outputs(row, p) = 0;
    if (p >= count || polynomials.size() == 0) return;
    ChartView const& chart = mesh.chart();
    Point const x{&inputs(0, p)};
    double coordinates[most_coordinates]{};
    chart.coordinates(x, coordinates);
    int const leaf = mesh.leaf_at(coordinates);
    if (leaf == DeviceMesh::outside) return;
    double t[most_coordinates]{};
    double slopes[most_coordinates]{};
    for (int c = 0; c < chart.count; ++c) {
      LeafVariable const variable(mesh.lower(leaf, c), mesh.upper(leaf, c), c == chart.radial);
      t[c] = variable(coordinates[c] * (c == chart.radial ? coordinates[c] : 1));
      slopes[c] = 1 / variable.half_width;
    }
    int const stride = round_up(modes, PointPack::size);
    std::size_t const size = static_cast<std::size_t>(powers[0]) * powers[1] * powers[2] * stride;
    for (int field = 0; field < fields; ++field) {
      for (int first = 0; first < modes; first += PointPack::size) {
        Packed derivatives[SplineDerivatives::count];
        differentiate(&polynomials((leaf * fields + field) * size + first), stride, t, slopes,
                      derivatives);
        for_each_link(
            chart, channels, field, x,
            [&](int axis) {
              return inputs(InputRows{chart.dimension, chart.dimension}.weight(axis), p);
            },
            [&](int output, int channel, int derivative, double factor) {
              for (int k = first; k < lesser(modes, first + PointPack::size); ++k) {
                outputs((output * modes + k) * channels.count() + channel, p) +=
                    factor * PointPack::lane_of(derivatives[derivative], k - first);
              }
            });
      }
    }
  }

  // The powers of the first coordinate run fastest, from the highest down.
  KOKKOS_FUNCTION void differentiate(double const* next, int stride, double const* t,
                                     double const* slopes, Packed* to) const {
    for (int k = 0; k < SplineDerivatives::count; ++k) to[k] = packed(0);
    Horner third;
    for (int k = 0; k < powers[2]; ++k) {
      Horner second;
      Packed first_slope = packed(0);
      Packed first_curvature = packed(0);
      for (int j = 0; j < powers[1]; ++j) {
        Horner first;
        for (int i = 0; i < powers[0]; ++i, next += stride) {
          Packed coefficient;
          memcpy(&coefficient, next, sizeof coefficient);
          first.add(t[0], coefficient);
        }
        second.add(t[1], first.value);
        first_slope = first_slope * t[1] + first.first;
        first_curvature = first_curvature * t[1] + first.half_second;
      }
      third.add(t[2], second.value);
      to[SplineDerivatives::first(0)] = to[SplineDerivatives::first(0)] * t[2] + first_slope;
      to[SplineDerivatives::second(0)] = to[SplineDerivatives::second(0)] * t[2] + first_curvature;
      to[SplineDerivatives::first(1)] = to[SplineDerivatives::first(1)] * t[2] + second.first;
      to[SplineDerivatives::second(1)] =
          to[SplineDerivatives::second(1)] * t[2] + second.half_second;
    }
    to[SplineDerivatives::value] = third.value;
    to[SplineDerivatives::first(2)] = third.first;
    to[SplineDerivatives::second(2)] = third.half_second;
    for (int c = 0; c < most_coordinates; ++c) {
      to[SplineDerivatives::first(c)] *= slopes[c];
      to[SplineDerivatives::second(c)] *= 2 * slopes[c] * slopes[c];
    }
  }
};

CellTree::Index powers_of(int degree, int coordinates) {
  return {degree + 1, coordinates > 1 ? degree + 1 : 1, coordinates > 2 ? degree + 1 : 1};
}

std::vector<Input> plain_inputs(int dimension) {
  std::vector<Input> inputs(dimension);
  for (int axis = 0; axis < dimension; ++axis) inputs[axis].axis = axis;
  return inputs;
}

}  // namespace

SplineNetwork::SplineNetwork(HierarchicalBasis const& basis, int modes,
                             std::vector<double> const& coefficients)
    : mesh_(basis.tree()),
      inputs_(to_device<Input>("ekeland::network::inputs", plain_inputs(mesh_.chart().dimension))),
      degree_(basis.degree()),
      fields_(basis.field_count()),
      modes_(modes) {
  if (coefficients.empty()) return;
  auto const leaves = basis.tree().leaves();
  auto const powers = powers_of(degree_, mesh_.chart().count);
  int const stride = round_up(modes, PointPack::size);
  std::size_t const size = static_cast<std::size_t>(powers[0]) * powers[1] * powers[2] * stride;
  std::vector<double> sums(leaves.size() * fields_ * size);
  spread_over_host_threads(static_cast<int>(leaves.size()), [&](int leaf) {
    for (auto const& [unit, field, level, factors] : basis.pieces(leaves[leaf])) {
      double* next = &sums[(leaf * fields_ + field) * size];
      double const* const own = &coefficients[static_cast<std::size_t>(unit) * modes];
      for (int k = powers[2] - 1; k >= 0; --k) {
        for (int j = powers[1] - 1; j >= 0; --j) {
          for (int i = powers[0] - 1; i >= 0; --i, next += stride) {
            double const factor = factors[0][i] * factors[1][j] * factors[2][k];
            for (int mode = 0; mode < modes; ++mode) next[mode] += factor * own[mode];
          }
        }
      }
    }
  });
  polynomials_ = to_device<double>("ekeland::network::leaf_polynomials", sums);
}

void SplineNetwork::evaluate(NetworkBatch const& batch, Tiled const& outputs) const {
  auto const powers = powers_of(degree_, mesh_.chart().count);
  Kokkos::parallel_for("ekeland::network::splines", Range(0, round_up(batch.count, tile_points)),
                       SplineKernel{mesh_,
                                    polynomials_,
                                    batch.inputs,
                                    outputs,
                                    Channels(batch.order, mesh_.chart().dimension),
                                    batch.count,
                                    fields_,
                                    modes_,
                                    {powers[0], powers[1], powers[2]}});
}

}  // namespace ekeland
