# shellcheck shell=bash
# The licence notices of the libraries in the wheel, which must go with every copy of them.

# Compiled into the module. Boost is too, but its licence asks for no notice in a binary.
header_packages=(libcli11-dev librandom123-dev nlohmann-json3-dev)

# copy_debian_notice PACKAGE FOLDER
copy_debian_notice() {
  cp "/usr/share/doc/$1/copyright" "$2/$1" || die "$1 has no copyright file; reinstall that package"
}

# package_of FILE: the Debian package of a library, whose name has a hash from auditwheel in it.
package_of() {
  local name owners
  name=$(sed -E 's/-[0-9a-f]{8}\././' <<<"${1##*/}")
  owners=$(dpkg-query --search "*/$name") ||
    die "the wheel would carry $name, whose licence is unknown as no Debian package has it"
  echo "${owners%%[:,]*}"
}

# add_notices FOLDER: the folder is an unpacked wheel.
add_notices() {
  local notices file package part
  notices=$(echo "$1"/*.dist-info)/licenses
  mkdir -p "$notices"
  for file in "$1"/ekeland.libs/*; do
    package=$(package_of "$file")
    copy_debian_notice "$package" "$notices"
    dpkg-query --show --showformat="${file##*/} $package \${Version}\n" "$package"
  done >"$notices/libraries.txt"
  for package in "${header_packages[@]}"; do copy_debian_notice "$package" "$notices"; done
  # Debian's notices refer to these for the full texts.
  cp -rL /usr/share/common-licenses "$notices"

  locked "$cache/locks/trilinos-source" unpack_trilinos
  for part in kokkos kokkos-kernels teuchos; do
    cp "$trilinos_source/packages/$part/Copyright.txt" "$notices/$part"
  done
  local site=("$wheel_tools"/lib/*/site-packages)
  cp "${site[0]}"/nanobind-*.dist-info/licenses/LICENSE "$notices/nanobind"
  # nanobind's hash map has its notice only in its first comment.
  sed '\#\*/#q' "${site[0]}/nanobind/ext/robin_map/include/tsl/robin_map.h" >"$notices/robin-map"
}
