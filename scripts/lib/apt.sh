# shellcheck shell=bash disable=SC2030,SC2031
# Debian packages, through a temporary apt state. The machine's sources are copied with source
# packages and the non-free components added, so its own configuration stays as it is.

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "installing packages needs root and there is no sudo; have the packages above installed"
  fi
}

# A sed command for a line of components. CUDA is in non-free and depends on the other two.
add_components='/[[:space:]]main([[:space:]]|$)/ {
  s/$/ /
  :strip
  s/[[:space:]](contrib|non-free|non-free-firmware)[[:space:]]/ /
  t strip
  s/$/contrib non-free non-free-firmware/
}'

# Both filters read a sources file and write the widened one.
widen_one_line_sources() {
  sed -E -e 's/[[:space:]]*#.*//' -e '/^[[:space:]]*deb[[:space:]]/!d' -e "$add_components" \
    -e 'p; s/deb/deb-src/'
}

widen_deb822_sources() {
  sed -E -e 's/^Types:.*/Types: deb deb-src/I' -e '/^Components:/I!b' -e "$add_components"
}

# copy_sources FOLDER
copy_sources() {
  local list='' parts='' file
  eval "$(apt-config shell list Dir::Etc::sourcelist/f parts Dir::Etc::sourceparts/d)"
  if [[ -f $list ]]; then widen_one_line_sources <"$list" >"$1/00-main.list"; fi
  for file in "$parts"/*.list; do
    if [[ -f $file ]]; then widen_one_line_sources <"$file" >"$1/${file##*/}"; fi
  done
  for file in "$parts"/*.sources; do
    if [[ -f $file ]]; then widen_deb822_sources <"$file" >"$1/${file##*/}"; fi
  done
}

# with_private_apt COMMAND...: runs COMMAND with `apt_options` set and `apt_state` up to date.
with_private_apt() (
  apt_state=$(mktemp -d -t ekeland-apt.XXXXXX)
  trap 'rm -rf "$apt_state"' EXIT
  chmod 755 "$apt_state" # apt downloads as a user of its own
  mkdir -p "$apt_state/sources" "$apt_state/lists/partial"
  copy_sources "$apt_state/sources"
  apt_options=(
    -o Dir::Etc::sourcelist=/dev/null -o "Dir::Etc::sourceparts=$apt_state/sources"
    -o "Dir::State::lists=$apt_state/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=
    -o Acquire::Languages=none -o Acquire::Retries=3 -o DPkg::Lock::Timeout=900
  )
  # One broken third-party source must not stop us; a package that is really missing fails below.
  apt-get "${apt_options[@]}" -qq update >"$apt_state/update.log" 2>&1 ||
    cat "$apt_state/update.log" >&2
  "$@"
)

missing_packages() {
  local package
  for package; do
    dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null |
      grep -qx installed || echo "$package"
  done
}

apt_install() {
  local unattended=(as_root env DEBIAN_FRONTEND=noninteractive)
  # A conflict must never cost the user a package.
  local install=(apt-get "${apt_options[@]}" -q -y --no-install-recommends --no-remove install)
  # apt refuses to work after an interrupted installation until that has been finished.
  if compgen -G '/var/lib/dpkg/updates/*' >/dev/null || [[ -n $(dpkg --audit 2>/dev/null) ]]; then
    "${unattended[@]}" dpkg --configure --pending || true
    "${unattended[@]}" "${install[@]}" --fix-broken || true
  fi
  "${unattended[@]}" "${install[@]}" "$@" ||
    die "apt could not install the packages; mend the cause shown above and run this again. \
If it lists packages to be removed, they conflict with ours: remove them yourself first."
}

install_missing_packages() {
  local missing
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0
  say "Installing Debian packages: ${missing[*]}"
  with_private_apt apt_install "${missing[@]}" >&2
}

# ensure_packages PACKAGE...
ensure_packages() {
  command -v apt-get >/dev/null ||
    die "the scripts need Debian 12; elsewhere use CMake directly (see docs/building.md)"
  [[ -z $(missing_packages "$@") ]] || locked "$cache/locks/apt" install_missing_packages "$@"
}

# download_source_archive PACKAGE VERSION FILE: the upstream archive of a Debian source package.
download_source_archive() {
  mkdir "$apt_state/download"
  cd "$apt_state/download" || return
  if ((EUID == 0)); then chown _apt .; fi
  apt-get "${apt_options[@]}" -qq source --download-only "$1" >&2 ||
    die "could not download the source package $1; check the network and apt's sources"
  local archive=("$1_$2".orig.tar.*z*)
  [[ -f ${archive[0]} ]] ||
    die "apt does not offer $1 $2, as Debian 12 does; use CMake directly (see docs/building.md)"
  mv "${archive[0]}" "$3"
}
