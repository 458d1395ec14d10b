# shellcheck shell=bash
# Sourced by setup.sh: installs Debian's packages, or takes the build's tools from conda-forge.

# shellcheck disable=SC2034 # The scripts choose among these.
{
  build_packages=(g++ cmake ninja-build pkgconf libcli11-dev libfmt-dev libgmp-dev
    libmimalloc-dev libutf8proc-dev libxbyak-dev libz3-dev nlohmann-json3-dev)
  test_libraries=(libgtest-dev libgmock-dev librapidcheck-dev libbenchmark-dev)
  test_programs=(bubblewrap perl python3 nodejs parallel libxml2-utils git procps z3 tcc pcc cc65
    sdcc sdcc-libraries sdcc-ucsim cppcheck lua5.4 luajit fp-compiler tcl mujs duktape)
  # Ubuntu lacks these. Without one, the tests that use it are skipped.
  optional_programs=(chromium cvc5)
  clang_packages=(clang-19 libclang-rt-19-dev)
}
# The same as the first two lists.
conda_packages=("gxx_linux-${HOSTTYPE/x86_64/64}" cmake ninja pkgconf cli11 fmt gmp libutf8proc xbyak z3-solver
  nlohmann_json gtest gmock rapidcheck benchmark)

missing_packages() {
  local installed package
  installed=$(dpkg-query -W -f ' ${db:Status-Status}:${Package} ' "$@" 2>/dev/null || true)
  for package in "$@"; do
    [[ $installed == *" installed:$package "* ]] || echo "$package"
  done
}

has_micromamba() { command -v micromamba >/dev/null; }

can_install() { command -v apt-get >/dev/null && { ((EUID == 0)) || command -v sudo >/dev/null; }; }

install_packages() {
  local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0
  can_install || die "ask root to run: apt-get install ${missing[*]}"
  ((EUID == 0)) || apt=(sudo "${apt[@]}")
  say "installing ${missing[*]}"
  "${apt[@]}" update || say "could not update the package lists; trying with the old ones"
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" ||
    die "could not install ${missing[*]}"
}

# need PACKAGE... installs those that are missing. Without apt it does nothing.
need() {
  command -v apt-get >/dev/null || return 0
  [[ -z $(missing_packages "$@") ]] || locked packages install_packages "$@" || exit 2
}

# want CONSEQUENCE PACKAGE... installs those that can be had, and says what follows for the rest.
want() {
  local package offered=() missing
  command -v apt-get >/dev/null || return 0
  for package in $(missing_packages "${@:2}"); do
    [[ $(LC_ALL=C apt-cache policy "$package" 2>/dev/null) != *'Candidate: '[0-9]* ]] ||
      offered+=("$package")
  done
  if ((${#offered[@]} > 0)) && can_install; then (need "${offered[@]}") || true; fi
  mapfile -t missing < <(missing_packages "${@:2}")
  ((${#missing[@]} == 0)) || say "without ${missing[*]}, $1"
}

# is_at_least VERSION LEAST
is_at_least() { [[ $1 == [0-9]* ]] && printf '%s\n' "$2" "$1" | sort --version-sort --check=quiet; }

# Prints a line for each tool of the build that is missing or too old. The build checks the rest.
lacking_tools() {
  local module compiler
  read -r -a compiler <<<"${CXX:-c++}"
  is_at_least "$(cmake --version 2>/dev/null | awk 'NR == 1 { print $3 }')" 3.25 || echo 'CMake 3.25'
  is_at_least "$("${compiler[@]}" -dumpversion 2>/dev/null)" 12 || echo 'GCC 12'
  command -v ninja >/dev/null || echo Ninja
  pkg-config --exists 'nlohmann_json >= 3.11' 2>/dev/null || echo 'nlohmann-json 3.11'
  pkg-config --exists 'fmt >= 9' 2>/dev/null || echo '{fmt} 9'
  for module in CLI11 gmpxx libutf8proc z3; do
    pkg-config --exists "$module" 2>/dev/null || echo "$module"
  done
}

create_conda_tools() {
  [[ ! -e $1/complete ]] || return 0
  say "installing the compiler and the libraries from conda-forge, in ${1#"$root"/}"
  rm -rf "$1"
  micromamba create --yes --quiet --prefix "$1" --override-channels --channel conda-forge \
    "${conda_packages[@]}" || die "could not install ${conda_packages[*]} from conda-forge"
  touch "$1/complete"
}

# use_conda_tools FOLDER makes the builds that follow use the tools there, which it installs once.
use_conda_tools() {
  local compilers
  locked packages create_conda_tools "$1" || exit 2
  compilers=("$1"/bin/*-conda-linux-gnu-g++)
  # Last on the path, since the environment has a Python and a Z3 of its own.
  PATH+=:$1/bin
  cmake=$1/bin/cmake
  export PKG_CONFIG_LIBDIR=$1/lib/pkgconfig:$1/share/pkgconfig
  toolchain=("-DCMAKE_CXX_COMPILER=${compilers[0]}" "-DCMAKE_PREFIX_PATH=$1"
    "-DCMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES=$1/include" "-DCMAKE_BUILD_RPATH=$1/lib"
    "-DPKG_CONFIG_EXECUTABLE=$1/bin/pkgconf" -DIMPCHECK_MIMALLOC=OFF)
}

# need_to_build PACKAGE... provides these tools and libraries. They are the system's where those will
# do, and otherwise conda-forge's.
need_to_build() {
  local glibc lacking="" tools=$root/build/conda-tools
  glibc=$(getconf GNU_LIBC_VERSION 2>/dev/null || true)
  is_at_least "${glibc#glibc }" 2.32 || die "the build needs glibc 2.32, and this is ${glibc:-another C library}"
  if [[ ! -e $tools/complete ]]; then
    if ((EUID == 0)) || ! has_micromamba; then
      (need "$@") || lacking=$(missing_packages "$@")
    elif command -v apt-get >/dev/null; then
      lacking=$(missing_packages "$@")
    fi
    lacking=${lacking:-$(lacking_tools)}
    [[ -n $lacking ]] || return 0
    has_micromamba || die "the build needs ${lacking//$'\n'/, }, or later versions. Install them," \
      "or install micromamba, and this script will take them from conda-forge"
  fi
  use_conda_tools "$tools"
}
