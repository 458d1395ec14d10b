# The optional parts of the package. Each is headers and a link to someone else's library, which is
# needed only by a target that uses it.
set(impcheck_components gtest rapidcheck fuzz benchmark)
set(impcheck_gtest_uses GTest::gtest)
set(impcheck_gtest_package GTest)
set(impcheck_rapidcheck_uses rapidcheck)
set(impcheck_rapidcheck_package rapidcheck)
set(impcheck_benchmark_uses benchmark::benchmark)
set(impcheck_benchmark_package benchmark)

if(NOT TARGET impcheck::gtest)
  foreach(impcheck_component IN LISTS impcheck_components)
    add_library(impcheck::${impcheck_component} INTERFACE IMPORTED GLOBAL)
    set(impcheck_uses impcheck::impcheck ${impcheck_${impcheck_component}_uses})
    set_property(TARGET impcheck::${impcheck_component} PROPERTY INTERFACE_LINK_LIBRARIES ${impcheck_uses})
    # A project may bring its own copy of a package later, so one that it has not asked for is looked
    # for only at the very end.
    if(impcheck_${impcheck_component}_package)
      cmake_language(EVAL CODE "cmake_language(DEFER DIRECTORY \"${CMAKE_SOURCE_DIR}\" CALL impcheck_find_unless
                                ${impcheck_${impcheck_component}_uses} ${impcheck_${impcheck_component}_package})")
    endif()
  endforeach()
  set_target_properties(impcheck::fuzz PROPERTIES INTERFACE_COMPILE_OPTIONS -fsanitize=fuzzer-no-link
                                                  INTERFACE_LINK_OPTIONS -fsanitize=fuzzer)
endif()

function(impcheck_find_unless target package)
  if(NOT TARGET ${target})
    find_package(${package} QUIET GLOBAL)
  endif()
endfunction()

# Sets impcheck_COMPONENT_FOUND for a component that was asked for by name.
macro(impcheck_find_component component)
  set(impcheck_${component}_FOUND FALSE)
  if("${component}" STREQUAL fuzz)
    include(CheckCXXSourceCompiles)
    include(CMakePushCheckState)
    cmake_push_check_state(RESET)
    set(CMAKE_REQUIRED_QUIET TRUE)
    set(CMAKE_REQUIRED_LINK_OPTIONS -fsanitize=fuzzer)
    check_cxx_source_compiles([[extern "C" int LLVMFuzzerTestOneInput(const char*, long) { return 0; }]]
                              IMPCHECK_HAS_LIBFUZZER)
    cmake_pop_check_state()
    set(impcheck_fuzz_FOUND ${IMPCHECK_HAS_LIBFUZZER})
  elseif(impcheck_${component}_package)
    impcheck_find_unless(${impcheck_${component}_uses} ${impcheck_${component}_package})
    if(TARGET ${impcheck_${component}_uses})
      set(impcheck_${component}_FOUND TRUE)
    endif()
  endif()
endmacro()
