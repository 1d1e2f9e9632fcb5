// The kernels of the Tensor network, against plain sums on the host.

#include <numeric>

#include "bench/kernels.hpp"
#include "core/tensor/contraction_meter.hpp"
#include "core/tensor/cross.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "network/tensor/spline_train.hpp"
#include "optimize/tensor/local_solver.hpp"

namespace ekeland::bench {
namespace {

using tensor::Core;
using tensor::Table;
using tensor::Train;
using Numbers = std::vector<double>;

constexpr int checked_entries = 24;

// Its rows have a norm of about 1.
Table random_table(int rows, int columns, RandomStream random) {
  Numbers entries(static_cast<std::size_t>(rows) * columns);
  for (std::size_t i = 0; i < entries.size(); ++i)
    entries[i] = std::sqrt(3.0 / columns) * random.symmetric(i);
  return tensor::table_of(rows, columns, entries);
}

// Its ranks are no higher than the axes on either side allow.
Train random_train(TrainCase const& size) {
  Train train;
  for (int k = 0, left = 1; k < size.dimension; ++k) {
    auto const right = static_cast<int>(
        std::min<double>(size.rank, std::pow(size.width, std::min(k + 1, size.dimension - 1 - k))));
    train.emplace_back(random_table(left * size.width, right, RandomStream{1, 3}.fork(k)), left,
                       size.width, right);
    left = right;
  }
  return train;
}

class HostTrain {
 public:
  explicit HostTrain(Train train) : train_(std::move(train)) {
    for (Core const& core : train_) entries_.push_back(to_host(core.entries));
  }

  // The sum over all indices, each with a weight.
  double weighted_sum(std::vector<Numbers> const& weights) const {
    Numbers row{1};
    for (std::size_t k = 0; k < train_.size(); ++k) {
      Core const& core = train_[k];
      Numbers next(core.right);
      for (int i = 0; i < core.size * core.right; ++i) {
        if (weights[k][i % core.size] == 0) continue;
        next[i / core.size] +=
            weights[k][i % core.size] *
            std::inner_product(row.begin(), row.end(), &entries_[k][row.size() * i], 0.0);
      }
      row = next;
    }
    return row[0];
  }

  double random_entry(RandomStream random) const {
    std::vector<Numbers> weights;
    for (Core const& core : train_) {
      auto const index = static_cast<std::size_t>(core.size * random.uniform(weights.size()));
      weights.emplace_back(core.size)[index] = 1;
    }
    return weighted_sum(weights);
  }

 private:
  Train train_;
  std::vector<Numbers> entries_;
};

double difference_of(Train const& computed, Train const& expected) {
  if (computed.empty()) return HUGE_VAL;
  HostTrain const first(computed);
  HostTrain const second(expected);
  Deviation deviation;
  for (int n = 0; n < checked_entries; ++n)
    deviation.add(first.random_entry(RandomStream{1, 4}.fork(n)),
                  second.random_entry(RandomStream{1, 4}.fork(n)));
  return deviation.relative();
}

Measurement measurement_of(char const* kernel, TrainCase const& size, double deviation,
                           double allowed) {
  Measurement measurement{kernel, "double", size.dimension, size.width, 0, 0, deviation, allowed};
  measurement.rank = size.rank;
  return measurement;
}

// The recursion of Cox and de Boor, or that for a derivative.
double b_spline(Numbers const& knots, int i, int degree, int derivative, double x) {
  if (degree == 0) return knots[i] <= x && x < knots[i + 1] ? 1 : 0;
  auto const part = [&](int j, double rise, double slope) {
    double const span = knots[j + degree] - knots[j];
    if (span == 0 || x < knots[j] || x >= knots[j + degree]) return 0.0;
    return (derivative > 0 ? slope : rise) / span *
           b_spline(knots, j, degree - 1, std::max(derivative - 1, 0), x);
  };
  return part(i, x - knots[i], degree) + part(i + 1, knots[i + degree + 1] - x, -degree);
}

// The value, the slopes and the Laplacian.
Numbers reference_channels(HostTrain const& train, tensor::Knots const& knots, double const* x,
                           int dimension) {
  auto const sequence = knots.sequence();
  auto const differentiated = [&](int axis, int order) {
    std::vector<Numbers> weights(dimension, Numbers(knots.size()));
    for (int k = 0; k < dimension; ++k) {
      for (int i = 0; i < knots.size(); ++i)
        weights[k][i] = b_spline(sequence, i, knots.degree, k == axis ? order : 0, x[k]);
    }
    return train.weighted_sum(weights);
  };
  Numbers channels{differentiated(0, 0)};
  double laplacian = 0;
  for (int axis = 0; axis < dimension; ++axis) {
    channels.push_back(differentiated(axis, 1));
    laplacian += differentiated(axis, 2);
  }
  channels.push_back(laplacian);
  return channels;
}

}  // namespace

// What a sweep spends its time on: an operator with dense blocks, applied to one core.
Measurement tensor_contraction(TrainCase const& size) {
  constexpr int channels = 4;
  int const r = size.rank;
  int const n = size.width;
  RandomStream const random{1, 5};
  tensor::Interface left;
  tensor::Interface right;
  tensor::TrainOperator::Blocks blocks;
  for (int channel = 0; channel < channels; ++channel) {
    left.push_back(random_table(r, r, random.fork(0).fork(channel)));
    right.push_back(random_table(r, r, random.fork(1).fork(channel)));
    for (int to = 0; to <= channel; ++to)
      blocks.push_back({channel, to, random_table(n, n, random.fork(2).fork(blocks.size()))});
  }
  Core const core(random_table(r * n, r, random.fork(3)), r, n, r);
  tensor::LocalOperator const op{left, blocks, right};
  auto const entries = to_host(core.entries);
  double operations = 0;
  Numbers computed;
  {
    tensor::ContractionMeter const meter;
    computed = to_host(op(core).entries);
    operations = meter.operations();
  }

  Deviation deviation;
  for (int check = 0; check < checked_entries; ++check) {
    auto const at = static_cast<int>(random.uniform(check) * static_cast<double>(entries.size()));
    double expected = 0;
    for (auto const& block : blocks) {
      auto const l = to_host(left[block.from].entries);
      auto const m = to_host(block.matrix.entries);
      auto const q = to_host(right[block.to].entries);
      for (int fibre = 0; fibre < n * r; ++fibre) {
        double sum = 0;
        for (int a = 0; a < r; ++a) sum += l[at % r + r * a] * entries[a + r * fibre];
        expected += sum * m[at / r % n + n * (fibre % n)] * q[at / (r * n) + r * (fibre / n)];
      }
    }
    deviation.add(computed[at], expected);
  }
  auto measurement = measurement_of("tensor_contraction", size, deviation.relative(), 1e-12);
  measurement.flops = operations;
  return timed(measurement, size.seconds, [&] { return seconds_of([&] { op(core); }); });
}

// A train plus itself has twice the ranks that it needs.
Measurement tensor_rounding(TrainCase const& size) {
  Train const train = random_train(size);
  Train const doubled = tensor::sum({train, train});
  double const tolerance = 1e-12 * norm(doubled);
  Train const rounded = tensor::rounded(doubled, tolerance);
  double const deviation = largest_rank(rounded) == largest_rank(train)
                               ? difference_of(rounded, tensor::scaled(2, train))
                               : HUGE_VAL;
  return timed(measurement_of("tensor_rounding", size, deviation, 1e-10), size.seconds,
               [&] { return seconds_of([&] { tensor::rounded(doubled, tolerance); }); });
}

Measurement cross_approximation(TrainCase const& size) {
  constexpr int probes = 12;
  Train const train = random_train(size);
  std::vector<int> sizes(size.dimension + 1, size.width);
  sizes[0] = 1;
  auto const values = tensor::fibre_values(train);
  auto const approximate = [&] {
    return tensor::cross(values, sizes, {1e-9, 2 * size.rank, probes, {1, 6}}).train;
  };
  return timed(
      measurement_of("cross_approximation", size, difference_of(approximate(), train), 1e-7),
      size.seconds, [&] { return seconds_of(approximate); });
}

// What a certificate spends its time on.
Measurement tensor_evaluation(TrainCase const& size) {
  constexpr int degree = 5;
  int const d = size.dimension;
  int const cells = size.width - degree;
  tensor::Knots knots{degree, {}, std::vector(cells + 1, 1)};
  for (int edge = 0; edge <= cells; ++edge) knots.edges.push_back(1.0 * edge / cells);
  knots.multiplicities.front() = knots.multiplicities.back() = degree + 1;
  tensor::AxisOrder order(d);
  std::iota(order.begin(), order.end(), 0);
  Train const train = random_train(size);
  tensor::SplineTrain const splines(std::vector(d, knots), train, order);

  auto const cube = Domain::box(Numbers(d, 0.0), Numbers(d, 1.0));
  auto const points = uniform_points(cube, size.points, 0, {1, 2});
  std::vector<Input> inputs(d);
  for (int axis = 0; axis < d; ++axis) inputs[axis].axis = axis;
  int const channels = Channels(Order::laplacian, d).count();
  std::size_t const padded = round_up(size.points, tile_points);
  auto const input_memory =
      unset_vector<double>("ekeland::bench::inputs", InputRows{d, d}.count() * padded);
  auto const output_memory = zero_vector("ekeland::bench::outputs", channels * padded);
  // These are the weights of the Laplacian.
  fill(input_memory, 1);
  Tiled const rows{input_memory.data(), InputRows{d, d}.count()};
  evaluate_inputs(to_device<Input>("ekeland::bench::inputs", inputs), DeviceDomain(cube), points,
                  rows);
  auto const evaluate = [&] {
    splines.evaluate({rows, size.points, Order::laplacian}, {output_memory.data(), channels}, 0);
  };
  evaluate();

  auto outputs = to_host(output_memory);
  auto const coordinates = points_to_host(points);
  HostTrain const on_host(train);
  std::vector<Deviation> deviations(channels);
  for (int check = 0; check < checked_entries; ++check) {
    int const p = (size.points - 1) * check / (checked_entries - 1);
    auto const expected =
        reference_channels(on_host, knots, &coordinates[static_cast<std::size_t>(p) * d], d);
    for (int channel = 0; channel < channels; ++channel)
      deviations[channel].add(Tiled{outputs.data(), channels}(channel, p), expected[channel]);
  }
  double worst = 0;
  for (Deviation const& deviation : deviations) worst = worst_of({worst, deviation.relative()});
  auto measurement = measurement_of("tensor_evaluation", size, worst, 1e-11);
  measurement.points = size.points;
  return timed(measurement, size.seconds, [&] { return seconds_of(evaluate); });
}

}  // namespace ekeland::bench
