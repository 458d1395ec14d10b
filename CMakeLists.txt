cmake_minimum_required(VERSION 3.25)
project(
  impcheck
  VERSION 1.0.0
  DESCRIPTION "Property-based differential testing for the IMP language"
  LANGUAGES CXX)

option(IMPCHECK_TESTS "Build the tests" OFF)
option(IMPCHECK_BENCHMARKS "Build the benchmarks" OFF)
option(IMPCHECK_FUZZERS "Build the libFuzzer targets" OFF)
option(IMPCHECK_WERROR "Treat warnings as errors" OFF)
option(IMPCHECK_NATIVE "Build the native engine, where the processor is x86-64 and Xbyak is found" ON)
option(IMPCHECK_MIMALLOC "Link an optimised binary with mimalloc, where it is found" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON) # It is several times quicker.
endif()

include(CheckCXXSymbolExists)
check_cxx_symbol_exists(sigdescr_np string.h impcheck_has_glibc)
if(NOT impcheck_has_glibc OR CMAKE_CXX_COMPILER_VERSION VERSION_LESS 12)
  message(FATAL_ERROR "impcheck needs Linux with glibc 2.32, and GCC 12 or a recent Clang")
endif()

include(GNUInstallDirs)
set(impcheck_search REQUIRED)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

add_subdirectory(src)
add_subdirectory(generators)
add_subdirectory(verifier)
add_subdirectory(properties)
add_subdirectory(harness)

# A project that fetches this one gets the library alone.
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(track)
  add_subdirectory(cli)
  include(cmake/Install.cmake)
else()
  include(cmake/Components.cmake)
endif()

if(IMPCHECK_BENCHMARKS)
  add_subdirectory(bench)
endif()

if(IMPCHECK_FUZZERS OR IMPCHECK_TESTS)
  add_subdirectory(fuzz)
endif()

if(IMPCHECK_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
