#!/bin/bash
# Usage: install_test.sh BUILD CHECKOUT [BUNDLED_PREFIX...]
#
# Installs and packages the build, then uses each result with all the given folders gone.
set -euo pipefail

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# expect_near NAME VALUE EXACT, where EXACT is a formula of awk's.
expect_near() {
  awk -v value="$2" "BEGIN { pi = atan2(0, -1); exit !((value - ($3))^2 < 2e-3^2) }" ||
    fail "$1 is '$2' and should be $3"
}

# expect_example_solved PREFIX FOLDER
expect_example_solved() {
  local value
  value=$("$1/bin/ekeland" eval "$2" --time 0.5 --points <(echo 0.5,0.5) | tail -n 1)
  expect_near "u in $2" "${value##*,}" 'exp(-0.04*pi^2*0.5)'
}

check_program() {
  local prefix=$PWD/$1
  "$prefix/bin/ekeland" run "$prefix/share/ekeland/inputs/example.yaml" --output "$1.output" \
    --set 'Problem={Initial Condition: sin(pi*x)*sin(pi*y), Exact Solution: null}' \
    --set Solver/Tolerance=1e-3
  expect_example_solved "$prefix" "$1.output"
  [[ -f $prefix/share/ekeland/docs/deck.md ]] || fail "$1 lacks the manual"
  [[ -x $prefix/share/ekeland/postprocess/figures.py ]] || fail "$1 lacks the figures script"
  [[ $(blas_of "$prefix/bin/ekeland") == "$blas" ]] || fail "$1 does not load $blas"
}

check_library() {
  local prefix=$PWD/$1
  cmake -S "$prefix/share/ekeland/docs/examples" -B examples "-DCMAKE_PREFIX_PATH=$prefix"
  cmake --build examples --parallel 1
  examples/heat | tee heat.txt
  expect_near "u of heat.cpp" "$(sed -n 's/^u at the centre: //p' heat.txt)" 'exp(-0.1*pi^2*0.5)'
  [[ $(blas_of examples/heat) == "$blas" ]] || fail "the example does not load $blas"
  examples/from_deck "$1.output/deck.yaml" from_deck.output
  expect_example_solved "$prefix" from_deck.output
}

blas_of() { ldd "$1" | awk '$1 ~ /blas/ { print $3 }' | sort; }

# expect_no_trace PREFIX FOLDER...
expect_no_trace() {
  local prefix=$1 folder
  shift
  readelf --dynamic "$prefix/bin/ekeland" >dynamic-section.txt
  for folder; do
    if grep -r -I -P "(?<![\\w.}/-])\\Q$folder\\E(?![\\w.-])" "$prefix" dynamic-section.txt; then
      fail "$prefix refers to $folder"
    fi
  done
}

unpack_debian_package() {
  local needs
  needs=$(dpkg-deb --field "$1" Depends)
  [[ $needs == *libvtk* ]] || fail "the package depends only on $needs"
  if grep -q '^HDF5_USE_STATIC_LIBRARIES:.*=ON$' "$build/CMakeCache.txt"; then
    [[ $needs != *libhdf5* ]] || fail "the package depends on HDF5, which should be linked into it"
  else
    [[ $needs == *libhdf5* ]] || fail "the package depends only on $needs"
  fi
  [[ $blas != *openblas-openmp* || $needs == *libopenblas0-openmp* ]] ||
    fail "the package does not depend on OpenBLAS's OpenMP build"
  dpkg-deb --extract "$1" root
  mv root/usr debian
  prefixes+=(debian)
}

# Each installation is used in another place than it was made for.
make_installations() {
  cmake --install "$build" --prefix "$PWD/first-place" >install.log
  mv first-place moved
  cpack --config "$build/CPackConfig.cmake" -B packages
  mkdir archive
  tar -x -f packages/*.tar.gz -C archive --strip-components=1
  prefixes=(moved archive)
  if [[ -e /etc/debian_version ]]; then unpack_debian_package packages/*.deb; fi
}

use_installations() {
  local prefix
  for prefix; do check_program "$prefix"; done
  check_library "$1"
}

# Covers the folders with empty ones, which only this process and its children see.
hide() {
  local folder
  for folder; do
    if [[ -d $folder ]]; then mount -t tmpfs tmpfs "$folder"; fi
  done
}

build=$1
scratch=$(mktemp -d -t ekeland-install.XXXXXX)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
blas=$(blas_of "$build/ekeland")

make_installations
for prefix in "${prefixes[@]}"; do expect_no_trace "$prefix" "$@"; done

if unshare --map-root-user --mount mount -t tmpfs tmpfs "$scratch" 2>/dev/null; then
  unshare --map-root-user --mount bash -euo pipefail -c \
    "$(declare -f; declare -p blas); hide ${*@Q}; use_installations ${prefixes[*]}"
  echo "Passed with these hidden: $*"
else
  use_installations "${prefixes[@]}"
  echo "Passed. This system allows no mount namespace, so nothing was hidden."
fi
