# shellcheck shell=bash
# Sourced by the other scripts: installs Debian packages and builds under build/.
# It reads nothing from standard input and writes only to standard error.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
cores=$(nproc)

# shellcheck disable=SC2034 # The scripts that source this one choose among these.
{
  build_packages=(g++ cmake ninja-build pkgconf libcli11-dev libfmt-dev libgmp-dev
    libmimalloc-dev libutf8proc-dev libxbyak-dev libz3-dev nlohmann-json3-dev)
  test_packages=(bubblewrap perl libgtest-dev libgmock-dev librapidcheck-dev python3 nodejs parallel chromium
    libxml2-utils git procps z3 cvc5 tcc pcc cc65 sdcc sdcc-libraries sdcc-ucsim cppcheck lua5.4 luajit
    fp-compiler tcl mujs duktape)
  bench_packages=(libbenchmark-dev librapidcheck-dev)
  clang_packages=(clang-19 libclang-rt-19-dev)
}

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

missing_packages() {
  local installed package
  installed=$(dpkg-query -W -f ' ${db:Status-Status}:${Package} ' "$@" 2>/dev/null || true)
  for package in "$@"; do
    [[ $installed == *" installed:$package "* ]] || echo "$package"
  done
}

install_packages() {
  local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || die "ask root to run: apt-get install ${missing[*]}"
    apt=(sudo "${apt[@]}")
  fi
  say "installing ${missing[*]}"
  "${apt[@]}" update || say "could not update the package lists; trying with the old ones"
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" ||
    die "could not install ${missing[*]}"
}

# need PACKAGE... installs those that are missing. Without apt, a failed build lists them.
needed=()
need() {
  needed+=("$@")
  command -v apt-get >/dev/null || return 0
  [[ -z $(missing_packages "$@") ]] || locked packages install_packages "$@" || exit 2
}

# Whether a build tree's cache has each of these -DNAME=VALUE.
has_options() {
  local cache option
  cache=$'\n'$(sed -E 's/^([^:=]*):[A-Z]*=/-D\1=/' "$1/CMakeCache.txt")$'\n'
  for option in "${@:2}"; do
    [[ $cache == *$'\n'"$option"$'\n'* ]] || return 1
  done
}

configure_tree() {
  local tree=$root/build/$1 options=("${@:2}")
  # A tree that was moved with its checkout, or never finished, starts afresh.
  if [[ ! -f $tree/build.ninja ]] || ! has_options "$tree" "-DCMAKE_HOME_DIRECTORY=$root"; then
    options+=(--fresh)
  elif has_options "$tree" "${options[@]}"; then
    return 0
  fi
  say "configuring build/$1"
  cmake -S "$root" -B "$tree" -G Ninja --log-level=WARNING "${options[@]}" && return 0
  rm -f "$tree/build.ninja"
  die "cannot configure. It needs these, by their names in Debian 12: ${needed[*]}"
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
