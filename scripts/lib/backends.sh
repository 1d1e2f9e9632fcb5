# shellcheck shell=bash
# What differs between the back ends. Each recipe adds packages and CMake options to these lists.

packages=(
  ccache cmake g++ ninja-build
  libbenchmark-dev libboost-dev libcli11-dev libfmt-dev libgmock-dev libgtest-dev libhdf5-dev
  liblapacke-dev libopenblas-openmp-dev libpugixml-dev librandom123-dev libvtk9-dev libyaml-cpp-dev
  nlohmann-json3-dev
)
compiler=/usr/bin/g++
kokkos_options=()
kokkos_kernels_options=()
project_options=()

recipe_openmp() { kokkos_options+=(-DKokkos_ENABLE_OPENMP=ON); }

recipe_serial() { kokkos_options+=(-DKokkos_ENABLE_OPENMP=OFF); }

recipe_cuda() {
  local known=(MAXWELL50 MAXWELL52 PASCAL60 PASCAL61 VOLTA70 TURING75 AMPERE80 AMPERE86)
  local architecture=${EKELAND_CUDA_ARCH:-AMPERE80}
  [[ " ${known[*]} " == *" ${architecture^^} "* ]] ||
    die "EKELAND_CUDA_ARCH is '$architecture'; use one of ${known[*]}" 2

  packages+=(g++-11 nvidia-cuda-toolkit)
  # CUDA 11.8 accepts no GCC after 11, and other CUDA installations must stay out of sight.
  export PATH=/usr/bin:$PATH NVCC_WRAPPER_DEFAULT_COMPILER=g++-11
  unset CUDA_HOME CUDA_PATH CUDA_ROOT CPATH CPLUS_INCLUDE_PATH LIBRARY_PATH
  compiler=$trilinos_source/packages/kokkos/bin/nvcc_wrapper
  local toolkit=(-DCUDAToolkit_ROOT=/usr -DCUDA_TOOLKIT_ROOT_DIR=/usr)
  kokkos_options+=(-DKokkos_ENABLE_CUDA=ON -DKokkos_ENABLE_CUDA_LAMBDA=ON
    -DKokkos_ENABLE_CUDA_CONSTEXPR=ON "-DKokkos_ARCH_${architecture^^}=ON" "${toolkit[@]}")
  kokkos_kernels_options+=(-DKokkosKernels_ENABLE_TPL_CUBLAS=ON
    -DKokkosKernels_ENABLE_TPL_CUSPARSE=OFF "${toolkit[@]}")
  project_options+=(-DCUDAToolkit_ROOT=/usr -DKokkos_LAUNCH_COMPILER=OFF)
  # nvcc's preprocessed output shows only the device pass, so ccache must go by the files read.
  export CCACHE_DEPEND=1
}

# select_backend NAME: sets `backend` and `build`, and applies the recipe.
select_backend() {
  backend=$1
  declare -F "recipe_$backend" >/dev/null ||
    die "there is no back end '$backend'; use openmp, serial or cuda" 2
  build=$root/build
  [[ $backend == openmp ]] || build+=/$backend
  "recipe_$backend"
}

# Sets `project_compiler`. For CUDA it lives in the cache, so all checkouts share ccache's results.
ensure_project_compiler() {
  project_compiler=$compiler
  [[ $backend == cuda ]] || return 0
  local script=$root/scripts/lib/cuda-compiler
  project_compiler=$kokkos_prefix/bin/c++-$(fingerprint "$(<"$script")")
  [[ ! -x $project_compiler ]] || return 0
  install "$script" "$project_compiler.$$"
  mv "$project_compiler.$$" "$project_compiler"
}
