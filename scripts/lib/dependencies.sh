# shellcheck shell=bash
# Kokkos, Kokkos Kernels and Teuchos, built from Debian's Trilinos sources into the cache. Debian's
# binaries are of no use: their Kokkos has only the Serial back end, and their Teuchos links to it.

trilinos_version=13.2.0
trilinos_source=$cache/trilinos-$trilinos_version

# The tree gets its final name only when it is whole.
unpack_trilinos() {
  [[ ! -d $trilinos_source ]] || return 0
  local archive=$trilinos_source.tar.gz partial=$trilinos_source.partial
  if [[ ! -f $archive ]]; then
    say "Downloading the sources of Trilinos $trilinos_version (166 MB)"
    with_private_apt download_source_archive trilinos "$trilinos_version" "$archive.partial"
    mv "$archive.partial" "$archive"
  fi
  rm -rf "$partial"
  mkdir "$partial"
  tar -x -f "$archive" -C "$partial" --strip-components=1 --no-same-owner
  mv "$partial" "$trilinos_source"
  rm "$archive"
}

# install_part NAME PREFIX FOLDER CMAKE_OPTION...
# The stamp is written last, and anything without it is the remains of an interrupted build.
install_part() {
  local name=$1 prefix=$2 folder=$3
  shift 3
  [[ ! -f $prefix/.complete ]] || return 0
  locked "$cache/locks/trilinos-source" unpack_trilinos
  say "Building $name into $prefix"
  local tree=$prefix.build log=$prefix.log
  rm -rf "$prefix" "$tree" "$log"
  logged "$log" cmake -G Ninja -S "$trilinos_source/$folder" -B "$tree" \
    "-DCMAKE_INSTALL_PREFIX=$prefix" "$@"
  logged "$log" cmake --build "$tree" --parallel "$jobs" --target install
  rm -rf "$tree"
  touch "$prefix/.complete"
}

# ensure_part NAME FOLDER CMAKE_OPTION...: sets `part_prefix`. The options are hashed into the
# prefix, so a changed recipe is rebuilt and checkouts with different recipes can share a cache.
ensure_part() {
  local name=$1 folder=$2
  shift 2
  local options=(-DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_STANDARD=17 -DCMAKE_INSTALL_LIBDIR=lib
    -DBUILD_SHARED_LIBS=OFF -DCMAKE_POSITION_INDEPENDENT_CODE=ON "$@")
  part_prefix=$cache/$name-$(fingerprint "$trilinos_version" "${options[@]}")
  [[ -f $part_prefix/.complete ]] ||
    locked "$cache/locks/${part_prefix##*/}" \
      install_part "$name" "$part_prefix" "$folder" "${options[@]}"
}

# Teuchos only holds the deck, so it is not optimised, and one copy serves every back end.
ensure_teuchos() {
  ensure_part teuchos . -DCMAKE_CXX_COMPILER=/usr/bin/g++ -DCMAKE_C_COMPILER=/usr/bin/gcc \
    -DTrilinos_ENABLE_TeuchosParameterList=ON -DTrilinos_ENABLE_ALL_OPTIONAL_PACKAGES=OFF \
    -DTrilinos_ENABLE_Kokkos=OFF -DTrilinos_ENABLE_Fortran=OFF -DTrilinos_ENABLE_TESTS=OFF \
    -DTrilinos_ENABLE_TeuchosComm=OFF -DTrilinos_ENABLE_TeuchosNumerics=OFF \
    -DTrilinos_ENABLE_TeuchosRemainder=OFF -DTPL_ENABLE_BLAS=OFF -DTPL_ENABLE_LAPACK=OFF \
    -DCMAKE_CXX_FLAGS_RELEASE_OVERRIDE=-O0 -DCMAKE_CXX_FLAGS=-w
  teuchos_prefix=$part_prefix
}

# These two build the back end chosen by select_backend.
ensure_kokkos() {
  ensure_part "kokkos-$kokkos_name" packages/kokkos "-DCMAKE_CXX_COMPILER=$compiler" \
    -DCMAKE_CXX_EXTENSIONS=OFF -DKokkos_ENABLE_SERIAL=ON "${kokkos_options[@]}"
  kokkos_prefix=$part_prefix
}

ensure_kokkos_kernels() {
  ensure_part "kokkos-kernels-$kokkos_name" packages/kokkos-kernels "-DCMAKE_CXX_COMPILER=$compiler" \
    -DCMAKE_CXX_EXTENSIONS=OFF "-DKokkos_ROOT=$kokkos_prefix" -DKokkosKernels_ADD_DEFAULT_ETI=OFF \
    -DKokkosKernels_ENABLE_TPL_BLAS=ON -DBLAS_LIBRARIES=openblas \
    "-DBLAS_LIBRARY_DIRS=/usr/lib/$(gcc -print-multiarch)/openblas-openmp" \
    '-DF77_BLAS_MANGLE=(name,NAME) name ## _' "${kokkos_kernels_options[@]}"
  kokkos_kernels_prefix=$part_prefix
}
