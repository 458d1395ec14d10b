find_package(CLI11 REQUIRED)

impcheck_library(commands . cold impcheck_mark impcheck_track CLI11::CLI11)

# Of an inline function, the linker keeps the first copy that it meets. So the optimised layers come
# first, or the engines would call the copies of the layers that are not.
set(optimised core semantics machine optimize generators absint logic syntax)
list(TRANSFORM optimised REPLACE "(.+)" "$<TARGET_OBJECTS:impcheck_\\1>")
add_executable(impcheck_cli ${optimised})
set_target_properties(impcheck_cli PROPERTIES OUTPUT_NAME impcheck
                                              RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(impcheck_cli PRIVATE impcheck_commands)

# The sanitizers bring an allocator of their own, and programs that use the library choose theirs.
if(IMPCHECK_MIMALLOC AND CMAKE_BUILD_TYPE MATCHES "Rel" AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  find_package(mimalloc QUIET)
  # Later versions take locks that they do not guard against `fork`, so a solver's process can hang.
  if(mimalloc_FOUND AND mimalloc_VERSION VERSION_LESS 2.1)
    target_link_libraries(impcheck_commands PRIVATE mimalloc)
    target_compile_definitions(impcheck_commands PRIVATE IMPCHECK_MIMALLOC)
  else()
    message(STATUS "mimalloc 2.0 (libmimalloc-dev) was not found, so checks will be a little slower")
  endif()
endif()
