#include "ekeland/core/peak.hpp"

#include <algorithm>

#if !EKELAND_GPU
#include "core/simd.hpp"
#endif

namespace ekeland {
namespace {

#if EKELAND_GPU
template <class Real>
using Register = Real;
#else
template <class Real>
using Register = simd::Pack<Real>;
#endif

// Enough independent chains to fill two pipelines, and few enough for sixteen registers.
constexpr int chains = 12;

template <class Real>
double time_chains(Vector<Real> const& results, int rounds, Real factor) {
  wait_for_device();
  Kokkos::Timer const timer;
  Kokkos::parallel_for(
      "ekeland::core::fma_peak", Range(0, results.extent_int(0)), KOKKOS_LAMBDA(int thread) {
        Register<Real> sums[chains];
        for (int i = 0; i < chains; ++i) sums[i] = Register<Real>{} + (results(thread) + i);
#if !EKELAND_GPU
        // Lanes that differ keep the compiler from computing just one of them.
        for (int i = 0; i < chains * simd::lanes<Real>; ++i) sums[i % chains][i / chains] += i;
#endif
        for (int round = 0; round < rounds; ++round) {
          for (auto& sum : sums) sum = sum * factor + factor;
        }
        for (int i = 1; i < chains; ++i) sums[0] += sums[i];
        Real lanes[sizeof(sums[0]) / sizeof(Real)];
        memcpy(lanes, &sums[0], sizeof lanes);
        for (Real const lane : lanes) results(thread) += lane;
      });
  wait_for_device();
  return timer.seconds();
}

}  // namespace

template <class Real>
FmaPeak<Real>::FmaPeak(double seconds)
    : results_("ekeland::core::fma_results", ExecutionSpace().concurrency()) {
  auto const fastest = [&] {
    return std::min(time_chains<Real>(results_, rounds_, 0.5),
                    time_chains<Real>(results_, rounds_, 0.5));
  };
  while (rounds_ < (1 << 30) && fastest() < seconds) rounds_ *= 2;
}

template <class Real>
double FmaPeak<Real>::measure() const {
  double const lanes = static_cast<double>(sizeof(Register<Real>)) / sizeof(Real);
  return 2.0 * chains * lanes * rounds_ * results_.size() /
         time_chains<Real>(results_, rounds_, 0.5);
}

template class FmaPeak<float>;
template class FmaPeak<double>;

}  // namespace ekeland
