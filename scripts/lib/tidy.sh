# shellcheck shell=bash
# clang-tidy with a memory: a translation unit that passed is not checked again until something it
# depends on changes. Failures are never remembered.

# The source files of a unit: those that a unity build has put in it, or else the unit itself.
sources_of_unit() {
  if [[ $1 == "$build"/* ]]; then
    sed -n 's/^#include "\(.*\)"$/\1/p' "$1" | (cd "${1%/*}" && xargs -d '\n' realpath)
  else
    echo "$1"
  fi
}

# Sets `flags` to what the compiler is given for a unit, without the names of its input and output.
read_flags() {
  local words=() index
  eval "words=($(jq -r --arg file "$1" 'first(.[] | select(.file == $file)).command' \
    "$build/compile_commands.json"))"
  flags=()
  for ((index = 1; index < ${#words[@]}; ++index)); do
    case ${words[index]} in
      -o | -c) ((++index)) ;;
      -Werror) ;;
      *) flags+=("${words[index]}") ;;
    esac
  done
}

# A hash of everything that decides the verdict on a unit: the tool, its configuration, the flags,
# and the text with all includes expanded and comments kept, since NOLINT is a comment. The
# checkout's path is left out, so that clones share verdicts.
tidy_key() {
  {
    clang-tidy-14 --version | grep -i version
    clang-tidy-14 -p "$build" --dump-config "$1" | grep -v '^User:'
    printf '%s\n' "${flags[@]}"
    clang++-14 -E -frewrite-includes -w "${flags[@]}" "$1"
  } | ROOT=$root perl -pe 's/\Q$ENV{ROOT}\E\b//g' | sha256sum | cut -d ' ' -f 1
}

run_tidy() {
  local unit=$1 source status=0
  # A unity file includes source files, which is what this check objects to.
  if [[ $unit == "$build"/* ]]; then
    clang-tidy-14 --quiet --checks=-bugprone-suspicious-include "$unit" -- "${flags[@]}" || status=1
    # This check does not look into included files.
    while IFS= read -r source; do
      grep -q -E '^using [A-Za-z_:]+::\w+;' "$source" || continue
      clang-tidy-14 --quiet --checks='-*,misc-unused-using-decls' "$source" -- "${flags[@]}" || status=1
    done < <(sources_of_unit "$unit")
    return "$status"
  fi
  clang-tidy-14 --quiet "$unit" -- "${flags[@]}"
}

tidy_unit() {
  local unit=$1 flags key report
  read_flags "$unit"
  key=$(tidy_key "$unit") || return 1
  [[ ! -e $cache/tidy/$key ]] || return 0
  echo "clang-tidy ${unit#"$root"/}" >&2
  if ! report=$(run_tidy "$unit" 2>&1); then
    grep -v ' generated\.$' <<<"$report" >&2
    return 1
  fi
  # The verdict is void if a file was edited meanwhile.
  if [[ $(tidy_key "$unit") == "$key" ]]; then touch "$cache/tidy/$key"; fi
}

# tidy_files FILE...: absolute paths of source files. Their units are checked in parallel.
tidy_files() {
  local -A unit_of=()
  local unit source units=()
  while IFS= read -r unit; do
    while IFS= read -r source; do unit_of[$source]=$unit; done < <(sources_of_unit "$unit")
  done < <(jq -r '.[].file' "$build/compile_commands.json")
  for source; do
    if [[ -z ${unit_of[$source]:-} ]]; then
      echo "error: no target builds $source; add it to a CMakeLists.txt" >&2
      return 1
    fi
    units+=("${unit_of[$source]}")
  done

  mkdir -p "$cache/tidy"
  export root build cache
  export -f sources_of_unit read_flags tidy_key run_tidy tidy_unit
  # shellcheck disable=SC2016
  printf '%s\0' "${units[@]}" | sort -zu |
    xargs -0 -n 1 -P "$jobs" bash -o pipefail -c 'tidy_unit "$1"' tidy
}
