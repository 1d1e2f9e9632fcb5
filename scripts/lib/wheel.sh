# shellcheck shell=bash
# The tools that build the Python module, in an environment in the cache.

wheel_packages=(
  auditwheel==6.4.2 nanobind==2.9.2 patchelf==0.17.2.4 scikit-build-core==0.11.6 wheel==0.45.1
)

install_wheel_tools() {
  [[ ! -f $wheel_tools/.complete ]] || return 0
  say "Installing ${wheel_packages[*]} into $wheel_tools"
  "$1" -m venv --clear "$wheel_tools"
  "$wheel_tools/bin/pip" install --quiet "${wheel_packages[@]}"
  touch "$wheel_tools/.complete"
}

# ensure_wheel_tools INTERPRETER: sets `wheel_tools`.
ensure_wheel_tools() {
  ensure_packages python3-dev python3-venv
  wheel_tools=$cache/wheel-tools-$(fingerprint "$1" "$("$1" --version)" "${wheel_packages[@]}")
  locked "$cache/locks/wheel-tools" install_wheel_tools "$1"
}
