cmake_minimum_required(VERSION 3.25)
project(front LANGUAGES CXX)

set(IMPCHECK_GIT "" CACHE STRING "Build impcheck from this git URL, instead of finding it installed")
set(IMPCHECK_TAG main CACHE STRING "The commit, tag or branch to take from there")

if(IMPCHECK_GIT)
  include(FetchContent)
  FetchContent_Declare(impcheck GIT_REPOSITORY ${IMPCHECK_GIT} GIT_TAG ${IMPCHECK_TAG})
  FetchContent_MakeAvailable(impcheck)
else()
  find_package(impcheck 1.0 REQUIRED COMPONENTS gtest rapidcheck benchmark)
endif()

set(sources front/optimiser.cpp front/parser.cpp front/vm.cpp)
add_library(front ${sources})
target_link_libraries(front PUBLIC impcheck::impcheck)

add_executable(gtest_test gtest_test.cpp)
target_link_libraries(gtest_test PRIVATE front impcheck::gtest GTest::gtest_main)

add_executable(rapidcheck_test rapidcheck_test.cpp)
target_link_libraries(rapidcheck_test PRIVATE front impcheck::rapidcheck)

add_executable(front_benchmark benchmark.cpp)
target_link_libraries(front_benchmark PRIVATE front impcheck::benchmark)

# libFuzzer comes with Clang. It is steered by the code that is compiled with its flags.
if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  add_library(front_fuzzed ${sources})
  target_link_libraries(front_fuzzed PUBLIC impcheck::fuzz)
  foreach(name fuzz fuzz_parser fuzz_bytes)
    add_executable(${name} ${name}.cpp)
    target_link_libraries(${name} PRIVATE front_fuzzed)
  endforeach()
endif()

enable_testing()
add_test(NAME gtest COMMAND gtest_test)
add_test(NAME rapidcheck COMMAND rapidcheck_test)
