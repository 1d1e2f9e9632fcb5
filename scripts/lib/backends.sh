# shellcheck shell=bash
# What differs between the back ends. Each recipe adds packages and CMake options to these lists.

packages=(
  ccache cmake dpkg-dev file g++ ninja-build
  libbenchmark-dev libboost-dev libcli11-dev libdeflate-dev libfmt-dev libgmock-dev libgtest-dev
  libhdf5-dev libisal-dev libopenblas-openmp-dev libpugixml-dev librandom123-dev libvtk9-dev
  libyaml-cpp-dev mpi-default-bin mpi-default-dev nlohmann-json3-dev
)
compiler=/usr/bin/g++ # for Kokkos and Kokkos Kernels
project_compiler=$compiler
gpu_tools=
kokkos_options=()
kokkos_kernels_options=()
# Debian's shared HDF5 loads over 30 libraries for the network, which takes a good part of a short run.
project_options=(-DEKELAND_MPI=ON -DEKELAND_ISAL=ON -DHDF5_USE_STATIC_LIBRARIES=ON)

recipe_openmp() { kokkos_options+=(-DKokkos_ENABLE_OPENMP=ON); }

# It also keeps the build without ISA-L under test.
recipe_serial() {
  kokkos_options+=(-DKokkos_ENABLE_OPENMP=OFF)
  project_options+=(-DEKELAND_ISAL=OFF)
}

# The code for GPUs on OpenMP; tests/mock_device/ describes it.
recipe_mock() {
  recipe_openmp
  kokkos_name=openmp
  project_options+=(-DEKELAND_MOCK_DEVICE=ON -DEKELAND_MPI=OFF -DEKELAND_BUILD_BENCHMARKS=OFF
    '-DCMAKE_CXX_FLAGS_RELEASE=-O1')
}

# select_architecture VARIABLE DEFAULT OTHER...: the GPU that VARIABLE names.
select_architecture() {
  local variable=$1 architecture=${!1:-$2}
  shift
  [[ " $* " == *" ${architecture^^} "* ]] || die "$variable is '$architecture'; use one of $*" 2
  kokkos_options+=("-DKokkos_ARCH_${architecture^^}=ON")
}

# select_gpu_compiler NAME: the scripts live in the cache, because Kokkos remembers their path.
select_gpu_compiler() {
  gpu_tools=$cache/$backend-tools-$(fingerprint "$trilinos_version" "$(<"$library/$backend-compiler")")
  compiler=$gpu_tools/device-c++
  project_compiler=$gpu_tools/$1
  # The preprocessed output shows only one of the two passes, so ccache must go by the files read.
  export CCACHE_DEPEND=1
}

recipe_cuda() {
  packages+=(g++-11 nvidia-cuda-toolkit)
  select_gpu_compiler c++
  # CMake must not find another CUDA either.
  export PATH=/usr/bin:$PATH
  unset CUDA_HOME CUDA_PATH CUDA_ROOT LIBRARY_PATH
  kokkos_options+=(-DKokkos_ENABLE_CUDA=ON -DKokkos_ENABLE_CUDA_LAMBDA=ON -DKokkos_ENABLE_OPENMP=ON)
  select_architecture EKELAND_CUDA_ARCH AMPERE80 AMPERE86 TURING75 VOLTA70 PASCAL61 PASCAL60 \
    MAXWELL52 MAXWELL50
  kokkos_options+=(-DCUDAToolkit_ROOT=/usr)
  kokkos_kernels_options+=(-DKokkosKernels_ENABLE_TPL_CUBLAS=ON
    -DKokkosKernels_ENABLE_TPL_CUSPARSE=OFF -DCUDAToolkit_ROOT=/usr -DCUDA_TOOLKIT_ROOT_DIR=/usr)
  project_options+=(-DCUDAToolkit_ROOT=/usr -DKokkos_LAUNCH_COMPILER=OFF)
}

recipe_hip() {
  packages+=(hipcc libamdhip64-dev libomp-14-dev rocm-device-libs)
  # Under this name, files without Kokkos are the same to ccache as in the serial build.
  select_gpu_compiler g++
  kokkos_options+=(-DKokkos_ENABLE_HIP=ON -DKokkos_ENABLE_OPENMP=ON)
  select_architecture EKELAND_HIP_ARCH VEGA908 VEGA906 VEGA900
  project_options+=(-DKokkos_LAUNCH_COMPILER=OFF)
}

# select_backend NAME: sets `backend` and `build`, and applies the recipe.
select_backend() {
  backend=$1
  kokkos_name=$backend
  declare -F "recipe_$backend" >/dev/null ||
    die "there is no back end '$backend'; use openmp, serial, cuda, hip or mock" 2
  build=$root/build
  # The default build is the one that developers rebuild, file by file.
  if [[ $backend != openmp ]]; then
    build+=/$backend
    project_options+=(-DEKELAND_UNITY=ON)
  fi
  "recipe_$backend"
}

install_gpu_tools() {
  [[ ! -f $gpu_tools/.complete ]] || return 0
  if [[ $backend == cuda ]]; then
    locked "$cache/locks/trilinos-source" unpack_trilinos
    install -D -t "$gpu_tools" "$trilinos_source/packages/kokkos/bin/nvcc_wrapper"
  fi
  install -D "$library/$backend-compiler" "$compiler"
  install "$library/$backend-compiler" "$project_compiler"
  touch "$gpu_tools/.complete"
}

ensure_compiler() {
  [[ -z $gpu_tools ]] || locked "$cache/locks/$backend-tools" install_gpu_tools
}
