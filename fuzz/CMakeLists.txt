# The oracles are an ordinary library, so that tests can replay the corpus under any compiler.
impcheck_library(fuzz targets cold impcheck_library)

if(NOT IMPCHECK_FUZZERS)
  return()
endif()

# As in OSS-Fuzz, instrumentation comes from CXXFLAGS and the engine from LIB_FUZZING_ENGINE.
set(IMPCHECK_FUZZING_ENGINE "$ENV{LIB_FUZZING_ENGINE}" CACHE STRING "What the fuzzers link with")
if(NOT IMPCHECK_FUZZING_ENGINE)
  set(IMPCHECK_FUZZING_ENGINE -fsanitize=fuzzer)
endif()

option(IMPCHECK_SYNTAX_COVERAGE "Count the lines of src/syntax that the fuzzers reach" OFF)
if(IMPCHECK_SYNTAX_COVERAGE)
  target_compile_options(impcheck_syntax PRIVATE -fprofile-instr-generate -fcoverage-mapping)
  target_link_options(impcheck_syntax INTERFACE -fprofile-instr-generate)
endif()

# Each folder of seeds names a target.
add_custom_target(fuzzers)
file(GLOB targets CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/corpus/fuzz ${PROJECT_SOURCE_DIR}/corpus/fuzz/*)
foreach(target IN LISTS targets)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${target}.cpp)
    add_executable(fuzz_${target} ${target}.cpp)
  else()
    add_executable(fuzz_${target} entry.cpp)
  endif()
  impcheck_configure(fuzz_${target} cold)
  target_compile_definitions(fuzz_${target} PRIVATE IMPCHECK_FUZZ_TARGET="${target}")
  target_link_libraries(fuzz_${target} PRIVATE impcheck_fuzz ${IMPCHECK_FUZZING_ENGINE})
  add_dependencies(fuzzers fuzz_${target})
endforeach()
