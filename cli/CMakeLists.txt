find_package(CLI11 REQUIRED)

impcheck_sources(sources .)
add_executable(impcheck_cli ${sources})
impcheck_configure(impcheck_cli)
set_target_properties(impcheck_cli PROPERTIES OUTPUT_NAME impcheck
                                              RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(impcheck_cli PRIVATE IMPCHECK_VERSION="${PROJECT_VERSION}")
target_link_libraries(impcheck_cli PRIVATE impcheck_harness CLI11::CLI11)

# The sanitizers bring an allocator of their own, and programs that use the library choose theirs.
if(IMPCHECK_MIMALLOC AND CMAKE_BUILD_TYPE MATCHES "Rel" AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  find_package(mimalloc QUIET)
  if(mimalloc_FOUND)
    target_link_libraries(impcheck_cli PRIVATE mimalloc)
    target_compile_definitions(impcheck_cli PRIVATE IMPCHECK_MIMALLOC)
  else()
    message(STATUS "mimalloc (libmimalloc-dev) was not found, so checks will be a little slower")
  endif()
endif()
