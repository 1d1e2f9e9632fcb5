#pragma once

#include "ekeland/core/views.hpp"

namespace ekeland {

// Times fused multiply-adds that depend on no memory, on all threads of the back end.
template <class Real>
class FmaPeak {
 public:
  // A trial lasts at least `seconds`.
  explicit FmaPeak(double seconds = 0.01);

  // One trial, in floating-point operations a second.
  double measure() const;

 private:
  Vector<Real> results_;
  int rounds_ = 1024;
};

}  // namespace ekeland
