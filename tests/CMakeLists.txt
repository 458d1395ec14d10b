find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

impcheck_library(test_support support cold impcheck_harness GTest::gtest GTest::gmock)
target_compile_definitions(
  impcheck_test_support PRIVATE IMPCHECK_ROOT="${PROJECT_SOURCE_DIR}"
                                IMPCHECK_BINARY_DIR="${PROJECT_BINARY_DIR}")

# impcheck_tests(FOLDER [USES...]) makes one test program from a folder.
function(impcheck_tests folder)
  impcheck_sources(sources ${folder})
  add_executable(${folder}_tests ${sources})
  impcheck_configure(${folder}_tests cold)
  target_link_libraries(${folder}_tests PRIVATE impcheck_test_support ${ARGN})
  add_dependencies(${folder}_tests impcheck_cli)
  # A test whose name or suite has `Slow` in it gets the label `slow`.
  set(discovery DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
  gtest_discover_tests(${folder}_tests ${discovery} TEST_FILTER -*Slow*)
  gtest_discover_tests(${folder}_tests ${discovery} TEST_FILTER *Slow* PROPERTIES LABELS slow)
endfunction()

impcheck_tests(system)
impcheck_tests(track impcheck_track)
impcheck_tests(language)
impcheck_tests(c)
impcheck_tests(commands)
impcheck_tests(targets)
impcheck_tests(fuzz impcheck_fuzz)
impcheck_tests(logic)
impcheck_tests(theorems rapidcheck)
impcheck_tests(runner rapidcheck)
impcheck_tests(library impcheck_library rapidcheck)
