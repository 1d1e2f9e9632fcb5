#include "ekeland/expression/device_expression.hpp"

#include <map>
#include <string>
#include <utility>

#include "batch.hpp"

namespace ekeland {
namespace {

using CodeRange = DeviceExpressionList::CodeRange;

struct Tabulation {
  Instruction const* code;
  // Without indices, all points have the formula `only`.
  CodeRange only;
  CodeRange const* ranges;
  int const* indices;
  Events events;
  Vector<double> values;

  struct Point {
    Matrix<double> const& points;
    int number;
    KOKKOS_FUNCTION double operator[](int axis) const { return points(axis, number); }
  };

  KOKKOS_FUNCTION int times_per_point() const {
    return values.extent_int(0) / events.points.extent_int(1);
  }
  KOKKOS_FUNCTION double time(int i) const {
    return events.times.size() > 0 ? events.times(i) : events.time;
  }
  KOKKOS_FUNCTION CodeRange range(int point) const {
    return indices == nullptr ? only : ranges[indices[point]];
  }

  KOKKOS_FUNCTION void operator()(int i) const {
    Point const x{events.points, i / times_per_point()};
    CodeRange const own = range(x.number);
    values(i) = arithmetic::interpret(code + own.begin, own.size,
                                      arithmetic::RealInputs<Point>{time(i), x, 0});
  }

  // A batch ends early where the formula changes. The points of one face lie together.
  void evaluate_in_batches(int first, int end) const {
    int const repeats = times_per_point();
    FormulaBatch batch;
    batch.coordinates = events.points.data();
    batch.axis_stride = events.points.extent_int(1);
    for (; first < end; first += batch.size) {
      CodeRange const own = range(first / repeats);
      for (batch.size = 0; first + batch.size < end; ++batch.size) {
        int const point = repeats == 1 ? first + batch.size : (first + batch.size) / repeats;
        if (range(point).begin != own.begin) break;
        batch.offsets[batch.size] = point;
        batch.times[batch.size] = time(first + batch.size);
      }
      batch.evaluate(code + own.begin, own.size, &values(first));
    }
  }
};

void launch(Tabulation const& kernel, [[maybe_unused]] KernelStyle style) {
  char const* const label = "ekeland::expression::tabulate";
  int const count = kernel.values.extent_int(0);
#if !EKELAND_GPU
  if (style == KernelStyle::simd) {
    return Kokkos::parallel_for(
        label, Range(0, blocks_of(count, FormulaBatch::capacity)), [&](int i) {
          kernel.evaluate_in_batches(i * FormulaBatch::capacity,
                                     lesser((i + 1) * FormulaBatch::capacity, count));
        });
  }
#endif
  Kokkos::parallel_for(label, Range(0, count), kernel);
}

}  // namespace

DeviceCode::DeviceCode(std::vector<Instruction> code) {
  std::map<Polyline const*, std::size_t> indices;
  std::vector<Polyline> lines;
  std::vector<double> entries;
  for (Instruction const& step : code) {
    if (step.opcode != Opcode::table || !indices.emplace(step.polyline, lines.size()).second)
      continue;
    Polyline const& line = lines.emplace_back(*step.polyline);
    entries.insert(entries.end(), line.knots, line.knots + line.size);
    entries.insert(entries.end(), line.values, line.values + line.size);
  }
  if (!lines.empty()) {
    numbers = to_device<double>("ekeland::expression::table_entries", entries);
    double const* next = numbers.data();
    for (Polyline& line : lines) {
      line = {line.size, next, next + line.size, nullptr, line.argument};
      next = line.values + line.size;
    }
    polylines = to_device<Polyline>("ekeland::expression::polylines", lines);
  }
  for (Instruction& step : code) {
    if (step.opcode == Opcode::table) step.polyline = polylines.data() + indices[step.polyline];
  }
  steps = to_device<Instruction>("ekeland::expression::code", code);
}

DeviceExpression::DeviceExpression(Expression const& expression) : code_(expression.code()) {}

void DeviceExpression::tabulate(Events const& events, Vector<double> const& values,
                                KernelStyle style) const {
  launch({code_.steps.data(), {0, code_.steps.extent_int(0)}, nullptr, nullptr, events, values},
         style);
}

void DeviceExpressionList::tabulate(Vector<int> const& indices, Events const& events,
                                    Vector<double> const& values, KernelStyle style) const {
  launch({code_.steps.data(), {}, ranges_.data(), indices.data(), events, values}, style);
}

DeviceExpressionList::DeviceExpressionList(std::vector<Expression> const& expressions) {
  std::vector<Instruction> code;
  std::vector<CodeRange> ranges;
  Expression const* previous = nullptr;
  for (auto const& expression : expressions) {
    // The many faces of a box mostly have the same formula, and then share its code.
    if (previous != nullptr && expression == *previous) {
      ranges.push_back(ranges.back());
      continue;
    }
    ranges.push_back({static_cast<int>(code.size()), static_cast<int>(expression.code().size())});
    code.insert(code.end(), expression.code().begin(), expression.code().end());
    previous = &expression;
  }
  code_ = DeviceCode(std::move(code));
  ranges_ = to_device<CodeRange>("ekeland::expression::ranges", ranges);
}

}  // namespace ekeland
