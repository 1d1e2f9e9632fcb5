#pragma once

namespace ekeland {

// The rate of fused multiply-adds that depend on no memory, in floating-point operations a second,
// on all threads of the back end: the best of several trials of about `seconds` each.
template <class Real>
double measure_fma_peak(double seconds = 0.02, int trials = 5);

}  // namespace ekeland
