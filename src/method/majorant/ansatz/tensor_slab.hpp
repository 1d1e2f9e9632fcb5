#pragma once

#include <vector>

#include "method/majorant/ansatz/slab.hpp"
#include "network/tensor/spline_train.hpp"

namespace ekeland::majorant {

// A slab whose network is a tensor train of splines for each field, on a box. It adds no data to a
// Slab, and has no envelope.
//
// The bound needs w to be continuous, and the flux along each axis to be continuous along that
// axis, also across periodic faces. So the ends of the splines are tied here, and set to 0 where
// Dirichlet data are built in, whatever training made of them.
class TensorSlab : public Slab {
 public:
  // Throws InputError if the fields do not fit the ansatz, or their knots allow a jump.
  TensorSlab(Problem const& problem, DeviceProblem const& on_device, Ansatz const& ansatz,
             std::vector<tensor::SplineTrain> const& fields);
  static bool is_stored(Archive const& archive, std::string const& prefix);
  static TensorSlab restore(Archive const& archive, std::string const& prefix,
                            Problem const& problem, DeviceProblem const& on_device);

  // The field of w in a slab that was made here.
  static tensor::SplineTrain const& solution_of(Slab const& slab);
};

}  // namespace ekeland::majorant
