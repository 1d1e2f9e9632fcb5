# shellcheck shell=bash
# Paths, messages and locking for the scripts. Sourced, not run.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
cache=$(realpath -m "${EKELAND_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ekeland}")

# A compiler needs up to 2 GB for a file with Kokkos kernels, so memory limits the jobs too.
# nproc obeys the OpenMP variables, which are meant for the solver.
default_jobs() {
  local cores by_memory
  cores=$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc)
  by_memory=$(awk '/^MemTotal:/ { print int($2 / 2000000) }' /proc/meminfo)
  echo $((by_memory < 1 ? 1 : by_memory < cores ? by_memory : cores))
}
jobs=${EKELAND_JOBS:-$(default_jobs)}

say() { printf '==> %s\n' "$*" >&2; }

# die MESSAGE [STATUS]
die() {
  printf 'error: %s\n' "$1" >&2
  exit "${2:-1}"
}

# locked FILE COMMAND...: runs COMMAND in a subshell that holds a lock on FILE. The kernel drops the
# lock with the last process that has the file open, so a killed run leaves no stale lock.
locked() {
  local file=$1 descriptor
  shift
  mkdir -p "$(dirname "$file")"
  (
    exec {descriptor}>>"$file"
    if ! flock --nonblock "$descriptor"; then
      say "Waiting for another run to release $file"
      flock "$descriptor"
    fi
    "$@"
  )
}

# logged FILE COMMAND...: appends the output of COMMAND to FILE, and shows its end on failure.
logged() {
  local log=$1
  shift
  "$@" >>"$log" 2>&1 && return
  tail -n 30 "$log" >&2
  die "$1 failed; its full output is in $log"
}

# fingerprint WORD...: a short hash that tells one recipe from another.
fingerprint() { printf '%s\n' "$@" | sha256sum | cut -c 1-10; }
