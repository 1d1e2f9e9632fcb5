#include <KokkosBlas3_gemm.hpp>
#include <limits>

#include "bench/kernels.hpp"
#include "core/vendor_lapack.hpp"
#include "ekeland/core/peak.hpp"
#include "ekeland/core/random.hpp"

namespace ekeland::bench {

// As the time of a billion operations.
template <class Real>
Measurement fma_peak(double seconds) {
  Measurement measurement{"fma_peak", precision_name<Real>()};
  measurement.flops = 1e9;
  FmaPeak<Real> const peak;
  return timed(measurement, seconds, [&] { return *measurement.flops / peak.measure(); });
}

template <class Real>
Measurement gemm(int size, double seconds) {
  Matrix<Real> const factor_memory("ekeland::bench::factor", size, size);
  Matrix<Real> const product_memory("ekeland::bench::product", size, size);
  BlasView<Real**> const factor(factor_memory.data(), size, size);
  BlasView<Real**> const product(product_memory.data(), size, size);
  std::vector<double> entries(factor.size());
  for (std::size_t i = 0; i < entries.size(); ++i) entries[i] = RandomStream{}.symmetric(i);
  copy_to_device(factor, entries);
  auto const multiply = [&] {
    KokkosBlas::gemm("N", "N", Real{1}, factor, factor, Real{0}, product);
  };
  multiply();

  auto const computed = to_host(product);
  Deviation deviation;
  std::size_t const n = size;
  for (std::size_t row = 0; row < n; ++row) {
    std::size_t const column = 7 * row % n;
    double expected = 0;
    for (std::size_t k = 0; k < n; ++k) expected += entries[k * n + row] * entries[column * n + k];
    deviation.add(computed[column * n + row], expected);
  }
  Measurement measurement{"gemm", precision_name<Real>(), 0, size};
  measurement.deviation = deviation.relative();
  measurement.allowed_deviation = 1000 * std::numeric_limits<Real>::epsilon();
  measurement.flops = 2.0 * size * size * size;
  return timed(measurement, seconds, [&] { return seconds_of(multiply); });
}

template Measurement fma_peak<float>(double);
template Measurement fma_peak<double>(double);
template Measurement gemm<float>(int, double);
template Measurement gemm<double>(int, double);

}  // namespace ekeland::bench
