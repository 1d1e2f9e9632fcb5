# ekeland::lapack: BLAS and LAPACK on the host and, in a GPU build, those of its vendor.

# OpenBLAS's pthread build fights Kokkos' OpenMP threads for the cores. Debian keeps the OpenMP build
# in a folder of its own; linking it there puts that folder on the run path, so it is the one loaded
# whichever the system's alternatives select. Setting BLA_VENDOR picks another library.
if(NOT BLA_VENDOR)
  find_library(EKELAND_OPENBLAS openblas NO_DEFAULT_PATH
    PATHS "/usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/openblas-openmp")
endif()
if(EKELAND_OPENBLAS AND NOT BLA_VENDOR)
  ekeland_import(lapack LINK "${EKELAND_OPENBLAS}")
else()
  find_package(LAPACK REQUIRED)
  ekeland_import(lapack LINK LAPACK::LAPACK)
endif()

if(Kokkos_ENABLE_CUDA)
  find_package(CUDAToolkit REQUIRED)
  target_link_libraries(ekeland::lapack INTERFACE CUDA::cublas CUDA::cusolver)
elseif(Kokkos_ENABLE_HIP)
  find_package(rocblas CONFIG QUIET PATHS "$ENV{ROCM_PATH}" /opt/rocm)
  find_package(rocsolver CONFIG QUIET PATHS "$ENV{ROCM_PATH}" /opt/rocm)
  if(rocblas_FOUND AND rocsolver_FOUND)
    message(STATUS "Using rocBLAS and rocSOLVER")
    target_link_libraries(ekeland::lapack INTERFACE roc::rocblas roc::rocsolver)
    target_compile_definitions(ekeland::lapack INTERFACE EKELAND_ROCSOLVER)
  else()
    message(STATUS "rocBLAS or rocSOLVER was not found, so Kokkos kernels take their place")
  endif()
endif()
