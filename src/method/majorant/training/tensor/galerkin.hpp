#pragma once

#include <functional>
#include "method/majorant/training/tensor/slab_data.hpp"

namespace ekeland::majorant {

struct GalerkinSolution {
  // Of w - offset, in Legendre polynomials and B-splines. Never empty.
  tensor::Train coefficients;
  // What its polynomials in time add to the bound, roughly.
  double time_error;
  // The same with the modes that decay too fast for any degree.
  double stiff_time_error;
  // What the sweeps left of the error, in the same measure.
  double sweep_error;
  // False if the iteration for a potential failed, as it does on too long a slab.
  bool has_converged;
};

// Galerkin's method in space, which minimises the Brezis-Ekeland functional with the dual norm
// taken over the splines, and the discontinuous Galerkin method in time. It leaves F'(w) in the
// data.
GalerkinSolution solve_galerkin(SlabGrid const& grid, SlabData& data,
                                std::function<bool()> const& may_go_on);

}  // namespace ekeland::majorant
