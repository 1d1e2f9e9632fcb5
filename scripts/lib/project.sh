# shellcheck shell=bash
# From a bare machine to a built checkout. Sourcing this file brings in the others.

library=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
# shellcheck source-path=SCRIPTDIR
{
  source "$library/common.sh"
  source "$library/apt.sh"
  source "$library/dependencies.sh"
  source "$library/backends.sh"
}

# Paths are hashed relative to the checkout, so a clone elsewhere finds the same results. ccache
# does not know what -march=native stands for, which matters where machines share a home folder.
set_up_ccache() {
  local toolchain
  toolchain=$(
    "$project_compiler" --version
    "$project_compiler" -march=native -Q --help=target
  )
  export CCACHE_DIR=${CCACHE_DIR:-$cache/ccache} CCACHE_BASEDIR=$root
  CCACHE_COMPILERCHECK=string:$(fingerprint "$toolchain")
  export CCACHE_COMPILERCHECK
}

# Sets `configure_options` to what CMake needs to find the dependencies.
ensure_dependencies() {
  ensure_packages "${packages[@]}"
  ensure_compiler
  ensure_kokkos
  ensure_kokkos_kernels
  ensure_teuchos
  set_up_ccache
  local prefixes="$kokkos_prefix;$kokkos_kernels_prefix;$teuchos_prefix"
  configure_options=(
    -G Ninja "-DCMAKE_CXX_COMPILER=$project_compiler" -DCMAKE_C_COMPILER=/usr/bin/gcc
    -DCMAKE_CXX_COMPILER_LAUNCHER=ccache "-DEKELAND_WERROR=${EKELAND_WERROR:-OFF}"
    "-DCMAKE_PREFIX_PATH=$prefixes" "-DEKELAND_BUNDLE=$prefixes" "${project_options[@]}"
  )
  if [[ ${EKELAND_MARCH:-native} != native ]]; then
    configure_options+=(-DEKELAND_NATIVE=OFF "-DCMAKE_CXX_FLAGS=-march=$EKELAND_MARCH")
  fi
}

# CMake remembers what it found, so other options, a moved checkout or an interrupted attempt all
# call for a fresh start. The stamp also spares an unchanged build the search.
configure_project() {
  local stamp=$build/.configured wanted
  wanted=$(fingerprint "$root" "${configure_options[@]}")
  if [[ -f $stamp && -f $build/build.ninja && $(<"$stamp") == "$wanted" ]]; then return; fi
  say "Configuring $build"
  rm -f "$stamp" "$build/configure.log"
  logged "$build/configure.log" cmake --fresh -S "$root" -B "$build" "${configure_options[@]}"
  echo "$wanted" >"$stamp"
}

configure_and_build() {
  configure_project
  cmake --build "$build" --parallel "$jobs" --target "$@" >&2
}

# build_project TARGET...
build_project() {
  ensure_dependencies
  locked "$build/.lock" configure_and_build "$@"
}

# show_usage: the comment at the top of the calling script.
show_usage() { sed -n '2,/^[^#]/ s/^# \?//p' "$0"; }

# parse_backend_and_help ARGUMENT...: selects the back end and leaves the rest in `other_arguments`.
parse_backend_and_help() {
  local name=openmp
  other_arguments=()
  while (($# > 0)); do
    case $1 in
      -h | --help)
        show_usage
        exit
        ;;
      --backend)
        (($# > 1)) || die "--backend needs a value: openmp, serial, cuda, hip or mock" 2
        name=$2
        shift
        ;;
      --backend=*) name=${1#*=} ;;
      *) other_arguments+=("$1") ;;
    esac
    shift
  done
  select_backend "$name"
}
