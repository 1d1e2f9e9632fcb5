# shellcheck shell=bash disable=SC2031
# Python for postprocess/ and its tests. Debian's packages serve only Debian's own interpreter.

# shellcheck source-path=SCRIPTDIR
if [[ ! -v root ]]; then
  source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
  source "$root/scripts/lib/apt.sh"
fi

ensure_matplotlib() {
  ensure_packages python3-matplotlib python3-numpy python3-vtk9
  export EKELAND_PYTHON=/usr/bin/python3
}

# download_paraview_modules VERSION FOLDER: the folder gets its final name only when it is whole.
download_paraview_modules() {
  mkdir "$apt_state/download"
  cd "$apt_state/download" || return
  if ((EUID == 0)); then chown _apt .; fi
  apt-get "${apt_options[@]}" -qq download "python3-paraview=$1" >&2 ||
    die "could not download python3-paraview $1; check the network, and upgrade paraview"
  rm -rf "$2.partial"
  dpkg-deb --extract python3-paraview_*.deb "$2.partial"
  mv "$2.partial" "$2"
}

unpack_paraview_modules() {
  [[ ! -d $2 ]] || return 0
  say "Unpacking python3-paraview into $2"
  with_private_apt download_paraview_modules "$@"
}

# ParaView's Python package conflicts with the VTK that we build against, so it is only unpacked.
ensure_paraview() {
  local version folder
  ensure_packages libgl1-mesa-dri libqt5svg5 paraview xauth xvfb # SVG for the icons of its window
  version=$(dpkg-query --show --showformat='${Version}' paraview)
  folder=$cache/paraview-$(fingerprint "$version")
  locked "$cache/locks/paraview" unpack_paraview_modules "$version" "$folder"
  export EKELAND_PYTHON=/usr/bin/python3
  export EKELAND_PARAVIEW_MODULES=$folder/usr/lib/python3/dist-packages
}

# With EKELAND_PYTHON set, the tests fail where they would otherwise be skipped.
ensure_python_tests() {
  ensure_packages python3-pytest
  ensure_matplotlib
  ensure_paraview
}

# The scripts in postprocess/ restart themselves through these two if a library is missing.
run_with_matplotlib() {
  ensure_matplotlib
  exec "$EKELAND_PYTHON" "$@"
}

run_with_paraview() {
  ensure_paraview
  export PYTHONPATH=$EKELAND_PARAVIEW_MODULES
  exec xvfb-run --auto-servernum --server-args='-screen 0 800x600x24 -noreset' \
    "$EKELAND_PYTHON" "$@"
}
