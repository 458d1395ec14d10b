# shellcheck shell=bash
# Sourced by the other scripts: installs what is missing and builds under build/.
# It reads nothing from standard input and writes only to standard error.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
cores=$(nproc)

cmake=cmake
toolchain=() # Options that choose a compiler and libraries other than the system's.

say() { printf 'impcheck: %s\n' "$*" >&2; }

die() {
  say "$@"
  exit 2
}

# locked NAME COMMAND... runs the command while no other script holds that name.
locked() {
  mkdir -p "$root/build" || die "cannot create $root/build"
  (flock 9 && "${@:2}" 9>&-) 9>"$root/build/$1.lock" </dev/null >&2
}

# shellcheck source=scripts/packages.sh
source "$root/scripts/packages.sh"

# Whether a build tree's cache has each of these -DNAME=VALUE.
has_options() {
  local cache option
  cache=$'\n'$(sed -E 's/^([^:=]*):[A-Z]*=/-D\1=/' "$1/CMakeCache.txt")$'\n'
  for option in "${@:2}"; do
    [[ $cache == *$'\n'"$option"$'\n'* ]] || return 1
  done
}

configure_tree() {
  local tree=$root/build/$1 options=("${toolchain[@]}" "${@:2}")
  # A tree that was moved with its checkout, never finished, or had other tools, starts afresh.
  if [[ ! -f $tree/build.ninja ]] ||
    ! command -v "$(sed -n 's/^CMAKE_CXX_COMPILER:[A-Z]*=//p' "$tree/CMakeCache.txt")" >/dev/null ||
    ! has_options "$tree" "-DCMAKE_HOME_DIRECTORY=$root" "${toolchain[@]}"; then
    options+=(--fresh)
  elif has_options "$tree" "${options[@]}"; then
    return 0
  fi
  say "configuring build/$1"
  "$cmake" -S "$root" -B "$tree" -G Ninja --log-level=WARNING "${options[@]}" && return 0
  rm -f "$tree/build.ninja"
  die "cannot configure. By their names in Debian, it needs ${build_packages[*]}, and the tests ${test_libraries[*]}"
}

build_tree() {
  ninja -C "$root/build/$1" -j "${CMAKE_BUILD_PARALLEL_LEVEL:-$cores}" "${@:2}" |
    sed -uE '/^ninja: (Entering|no work)|Re-checking globbed/d'
  ((PIPESTATUS[0] == 0)) || die "build/$1 failed to build"
}

# configure TREE [-DNAME=VALUE...] gives build/TREE these options, and keeps its others.
configure() { locked "$1" configure_tree "$@" || exit 2; }

# build TREE [TARGET...] brings a configured tree up to date, in silence if it is.
build() { locked "$1" build_tree "$@" || exit 2; }
