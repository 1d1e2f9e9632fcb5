#include "core/vendor_lapack.hpp"

#include <memory>

#include "core/region.hpp"

#if defined(KOKKOS_ENABLE_CUDA)
#include "core/cuda_lapack.hpp"
#elif defined(EKELAND_ROCSOLVER)
#include "core/rocm_lapack.hpp"
#elif EKELAND_GPU
#include "core/team_lapack.hpp"
#else
#include "core/host_lapack.hpp"
#include "core/tensor/host_factorizations.hpp"
#endif

namespace ekeland::vendor {
namespace {

#if defined(KOKKOS_ENABLE_CUDA)
using Library = CudaLapack;
#elif defined(EKELAND_ROCSOLVER)
using Library = RocmLapack;
#elif EKELAND_GPU
using Library = TeamLapack;
#else
struct Library : HostLapack {
  static void multiply_slices(SliceProducts const& p) {
    for (int s = 0; s < p.count; ++s) {
      double const one = 1;
      fortran_dgemm("N", "T", &p.rows, &p.columns, &p.depth, &one, p.a + s * p.step_of_a(), &p.rows,
                    p.b, &p.columns, &p.keep, p.c + s * p.step_of_c(), &p.rows, 1, 1);
    }
  }
  static void cholesky(int size, double* matrix, int* status) {
    *status = HostLapack::cholesky(size, matrix) ? 0 : 1;
  }
  static constexpr auto reflect = tensor::host::reflect;
  static constexpr auto form_q = tensor::host::form_q;
};
#endif

// The handles of a library are dear to make, and must go before Kokkos does.
Library& library() {
  static std::unique_ptr<Library> library;
  if (!library) {
    library = std::make_unique<Library>();
    Kokkos::push_finalize_hook([] { library.reset(); });
  }
  return *library;
}

}  // namespace

void multiply_slices(SliceProducts const& p) {
  ToolsRegion const region(regions::device_lapack);
  library().multiply_slices(p);
}

void rank_update(int size, int depth, double const* a, double* sum) {
  ToolsRegion const region(regions::device_lapack);
  library().rank_update(size, depth, a, sum);
}

void cholesky(int size, double* matrix, int* status) {
  ToolsRegion const region(regions::device_lapack);
  library().cholesky(size, matrix, status);
}

void cholesky_solve(int size, double const* factor, double* x) {
  ToolsRegion const region(regions::device_lapack);
  library().cholesky_solve(size, factor, x);
}

void reflect(int rows, int columns, double* a, double* factors) {
  ToolsRegion const region(regions::device_lapack);
  library().reflect(rows, columns, a, factors);
}

void form_q(int rows, int count, double* a, double const* factors) {
  ToolsRegion const region(regions::device_lapack);
  library().form_q(rows, count, a, factors);
}

}  // namespace ekeland::vendor
