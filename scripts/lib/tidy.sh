# shellcheck shell=bash
# clang-tidy with a memory: a file that passed is not checked again until something it depends on
# changes. Failures are never remembered.

# A hash of everything that decides the verdict on a source file: the tool, its configuration, the
# flags, and the text with all includes expanded and comments kept, since NOLINT is a comment. The
# checkout's path is left out, so that clones share verdicts.
tidy_key() {
  local file=$1 command words=() flags=() index
  command=$(jq -r --arg file "$file" 'first(.[] | select(.file == $file)).command' \
    "$build/compile_commands.json")
  if [[ -z $command ]]; then
    echo "error: no target builds $file; add it to a CMakeLists.txt" >&2
    return 1
  fi
  eval "words=($command)"
  for ((index = 1; index < ${#words[@]}; ++index)); do
    case ${words[index]} in
      -o) ((++index)) ;;
      -c | -Werror) ;;
      *) flags+=("${words[index]}") ;;
    esac
  done
  {
    clang-tidy-14 --version | grep -i version
    clang-tidy-14 -p "$build" --dump-config "$file" | grep -v '^User:'
    printf '%s\n' "${flags[@]}"
    clang++-14 -E -frewrite-includes -w "${flags[@]}"
  } | ROOT=$root perl -pe 's/\Q$ENV{ROOT}\E\b//g' | sha256sum | cut -d ' ' -f 1
}

tidy_file() {
  local file=$1 key report
  key=$(tidy_key "$file") || return 1
  [[ ! -e $cache/tidy/$key ]] || return 0
  echo "clang-tidy ${file#"$root"/}" >&2
  if ! report=$(clang-tidy-14 -p "$build" --quiet --extra-arg=-Wno-error "$file" 2>&1); then
    grep -v ' generated\.$' <<<"$report" >&2
    return 1
  fi
  # The verdict is void if the file was edited meanwhile.
  if [[ $(tidy_key "$file") == "$key" ]]; then touch "$cache/tidy/$key"; fi
}

# tidy_files FILE...: absolute paths of source files, checked in parallel.
tidy_files() {
  mkdir -p "$cache/tidy"
  export root build cache
  export -f tidy_key tidy_file
  # shellcheck disable=SC2016
  printf '%s\0' "$@" | xargs -0 -n 1 -P "$jobs" bash -o pipefail -c 'tidy_file "$1"' tidy
}
