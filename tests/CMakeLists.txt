find_package(GTest REQUIRED)
include(GoogleTest)

# Optimising the tests' own code takes far longer than it saves.
if(CMAKE_BUILD_TYPE STREQUAL Release OR IMPCHECK_FUZZERS)
  add_compile_options(-O0)
endif()

impcheck_library(test_support support impcheck_harness GTest::gtest GTest::gmock)
target_compile_definitions(
  impcheck_test_support PRIVATE IMPCHECK_ROOT="${PROJECT_SOURCE_DIR}"
                                IMPCHECK_BINARY_DIR="${PROJECT_BINARY_DIR}")

# impcheck_tests(FOLDER [USES...]) makes one test program from a folder.
function(impcheck_tests folder)
  impcheck_sources(sources ${folder})
  add_executable(${folder}_tests ${sources})
  impcheck_configure(${folder}_tests)
  target_link_libraries(${folder}_tests PRIVATE impcheck_test_support ${ARGN})
  add_dependencies(${folder}_tests impcheck_cli)
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
endfunction()

impcheck_tests(system)
impcheck_tests(track)
impcheck_tests(language)
impcheck_tests(commands)
impcheck_tests(fuzz impcheck_fuzz)
impcheck_tests(logic)
impcheck_tests(theorems)
