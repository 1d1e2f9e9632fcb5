#include "batch.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <functional>

#include "ekeland/core/views.hpp"
#include "ekeland/expression/interpreter.hpp"
#if !EKELAND_GPU
#include "core/simd_math.hpp"
#endif

// A namespace of its own keeps these functions from hiding those of <cmath>.
namespace ekeland::wide {
namespace {

#if !EKELAND_GPU
using Pack = simd::Pack<double>;
constexpr int pack_count = FormulaBatch::capacity / simd::lanes<double>;

// A number for each point of a batch, with the operations of formulas.
struct Wide {
  alignas(simd::bytes) double at[FormulaBatch::capacity];
};

template <class Function, class... Operands>
Wide by_lane(Function const& function, Operands const&... operands) {
  Wide result;
  for (int k = 0; k < FormulaBatch::capacity; ++k) result.at[k] = function(operands.at[k]...);
  return result;
}

template <class Function, class... Operands>
Wide by_pack(Function const& function, Operands const&... operands) {
  Wide result;
#pragma GCC unroll 16
  for (int i = 0; i < pack_count; ++i) {
    int const first = i * simd::lanes<double>;
    simd::pack_at(result.at + first) = function(simd::pack_at(operands.at + first)...);
  }
  return result;
}

Wide filled(double value) {
  return by_pack([value] { return simd::broadcast(value); });
}

Wide operator+(Wide const& a, Wide const& b) { return by_pack(std::plus<>(), a, b); }
Wide operator-(Wide const& a, Wide const& b) { return by_pack(std::minus<>(), a, b); }
Wide operator*(Wide const& a, Wide const& b) { return by_pack(std::multiplies<>(), a, b); }
Wide operator/(Wide const& a, Wide const& b) { return by_pack(std::divides<>(), a, b); }
Wide square(Wide const& a) { return a * a; }

Wide sin(Wide const& a) { return by_pack(simd::sin, a); }
Wide cos(Wide const& a) { return by_pack(simd::cos, a); }
Wide tan(Wide const& a) { return by_pack(simd::tan, a); }
Wide log(Wide const& a) { return by_pack(simd::log, a); }
Wide sinh(Wide const& a) { return by_pack(simd::sinh, a); }
Wide cosh(Wide const& a) { return by_pack(simd::cosh, a); }
Wide tanh(Wide const& a) { return by_pack(simd::tanh, a); }
Wide erf(Wide const& a) { return by_pack(simd::erf, a); }
Wide erfc(Wide const& a) { return by_pack(simd::erfc, a); }

// The far tail of a bump underflows, which the library handles slowly, lane by lane.
Wide exp(Wide const& a) {
  return by_pack(
      [](Pack x) {
        auto const underflows = x < -746;
        return underflows ? Pack{} : simd::exp(underflows ? Pack{} : x);
      },
      a);
}

Wide integer_power(Wide a, int exponent) {
  Wide product = filled(1);
  for (int rest = std::abs(exponent); rest != 0; rest /= 2) {
    if (rest % 2 != 0) product = product * a;
    a = a * a;
  }
  return exponent < 0 ? filled(1) / product : product;
}

Wide interpolate(Polyline const& line, int order, Wide const& a) {
  return by_lane([&](double x) { return arithmetic::interpolate(line, order, x); }, a);
}

#define EKELAND_BY_LANE(name)                                                       \
  template <class... Operands>                                                      \
  Wide name(Wide const& a, Operands const&... others) {                             \
    return by_lane([](auto... x) { return arithmetic::name(x...); }, a, others...); \
  }
EKELAND_BY_LANE(sqrt)
EKELAND_BY_LANE(abs)
EKELAND_BY_LANE(pow)
EKELAND_BY_LANE(minimum)
EKELAND_BY_LANE(maximum)
EKELAND_BY_LANE(less)
EKELAND_BY_LANE(less_equal)
EKELAND_BY_LANE(equal)
EKELAND_BY_LANE(select)
#undef EKELAND_BY_LANE

// The last point is repeated to fill the batch.
class WideInputs {
 public:
  using Scalar = Wide;

  explicit WideInputs(FormulaBatch const& batch)
      : batch_(batch), is_contiguous_(batch.size == FormulaBatch::capacity) {
    for (int k = 1; k < batch.size; ++k) is_contiguous_ &= batch.offsets[k] == batch.offsets[0] + k;
  }

  static Wide constant(double value) { return filled(value); }
  static Wide solution() { return filled(0); }

  Wide time() const {
    Wide times = filled(batch_.times[batch_.size - 1]);
    std::copy_n(batch_.times, batch_.size, times.at);
    return times;
  }

  Wide coordinate(int axis) const {
    double const* const row = batch_.coordinates + axis * batch_.axis_stride;
    Wide x;
    if (is_contiguous_) {
      std::memcpy(x.at, row + batch_.offsets[0], sizeof x.at);
      return x;
    }
    for (int k = 0; k < FormulaBatch::capacity; ++k)
      x.at[k] = row[batch_.offsets[lesser(k, batch_.size - 1)]];
    return x;
  }

 private:
  FormulaBatch const& batch_;
  bool is_contiguous_;
};
#endif

}  // namespace
}  // namespace ekeland::wide

namespace ekeland {

void FormulaBatch::evaluate(Instruction const* code, int length, double* values) const {
#if EKELAND_GPU
  std::fill_n(values, size, NAN);
#else
  std::copy_n(arithmetic::interpret(code, length, wide::WideInputs(*this)).at, size, values);
#endif
  // A coarser rounding must not make a formula such as sqrt(1 - cos(x)) undefined.
  for (int k = 0; k < size; ++k) {
    if (std::isfinite(values[k])) continue;
    Column<double const> const x(coordinates + offsets[k], axis_stride);
    values[k] = arithmetic::interpret(code, length,
                                      arithmetic::RealInputs<Column<double const>>{times[k], x, 0});
  }
}

}  // namespace ekeland
