# shellcheck shell=bash
# What differs between the back ends. Each recipe adds packages and CMake options to these lists.

packages=(
  ccache cmake dpkg-dev file g++ ninja-build
  libbenchmark-dev libboost-dev libcli11-dev libfmt-dev libgmock-dev libgtest-dev libhdf5-dev
  libopenblas-openmp-dev libpugixml-dev librandom123-dev libvtk9-dev libyaml-cpp-dev
  mpi-default-bin mpi-default-dev nlohmann-json3-dev
)
compiler=/usr/bin/g++ # for Kokkos and Kokkos Kernels
project_compiler=$compiler
kokkos_options=()
kokkos_kernels_options=()
project_options=(-DEKELAND_MPI=ON)

recipe_openmp() { kokkos_options+=(-DKokkos_ENABLE_OPENMP=ON); }

recipe_serial() { kokkos_options+=(-DKokkos_ENABLE_OPENMP=OFF); }

recipe_cuda() {
  local known=(MAXWELL50 MAXWELL52 PASCAL60 PASCAL61 VOLTA70 TURING75 AMPERE80 AMPERE86)
  local architecture=${EKELAND_CUDA_ARCH:-AMPERE80}
  [[ " ${known[*]} " == *" ${architecture^^} "* ]] ||
    die "EKELAND_CUDA_ARCH is '$architecture'; use one of ${known[*]}" 2

  packages+=(g++-11 nvidia-cuda-toolkit)
  cuda_tools=$cache/cuda-tools-$(fingerprint "$trilinos_version" "$(<"$library/cuda-compiler")")
  compiler=$cuda_tools/device-c++
  project_compiler=$cuda_tools/c++
  # CMake must not find another CUDA either.
  export PATH=/usr/bin:$PATH
  unset CUDA_HOME CUDA_PATH CUDA_ROOT LIBRARY_PATH
  kokkos_options+=(-DKokkos_ENABLE_CUDA=ON -DKokkos_ENABLE_CUDA_LAMBDA=ON
    "-DKokkos_ARCH_${architecture^^}=ON" -DCUDAToolkit_ROOT=/usr)
  kokkos_kernels_options+=(-DKokkosKernels_ENABLE_TPL_CUBLAS=ON
    -DKokkosKernels_ENABLE_TPL_CUSPARSE=OFF -DCUDAToolkit_ROOT=/usr -DCUDA_TOOLKIT_ROOT_DIR=/usr)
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

# The CUDA compiler scripts live in the cache, because Kokkos remembers their path.
install_cuda_tools() {
  [[ ! -f $cuda_tools/.complete ]] || return 0
  locked "$cache/locks/trilinos-source" unpack_trilinos
  install -D -t "$cuda_tools" "$trilinos_source/packages/kokkos/bin/nvcc_wrapper"
  install "$library/cuda-compiler" "$compiler"
  install "$library/cuda-compiler" "$project_compiler"
  touch "$cuda_tools/.complete"
}

ensure_compiler() {
  [[ $backend != cuda ]] || locked "$cache/locks/cuda-tools" install_cuda_tools
}
