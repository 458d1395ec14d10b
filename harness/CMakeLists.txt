impcheck_library(report report cold impcheck_properties)
impcheck_library(runner "check;mutation" cold impcheck_report)
impcheck_library(harness "subject;targets" cold impcheck_runner)
impcheck_library(mark mark cold impcheck_harness)
impcheck_library(library library cold impcheck_harness)
target_include_directories(
  impcheck_library PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                          $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# What users link: the headers in include/, and nothing of the layers' own.
add_library(impcheck_interface INTERFACE)
add_library(impcheck::impcheck ALIAS impcheck_interface)
set_target_properties(impcheck_interface PROPERTIES EXPORT_NAME impcheck)
# Programs written against the first releases got RapidCheck through this target.
target_link_libraries(impcheck_interface INTERFACE impcheck_library $<TARGET_NAME_IF_EXISTS:rapidcheck>)

impcheck_embed(impcheck_harness targets/builtin/*.target targets/builtin.cpp.in)
impcheck_embed(impcheck_library ../bench/workloads/*.imp library/workload_texts.cpp.in)
impcheck_embed(impcheck_harness targets/languages/*.language targets/languages.cpp.in)

# The name of the build changes with each commit and each edit, so it has a small file of its own.
set(folders cli generators harness properties src track verifier)
list(TRANSFORM folders REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/\\1/*" OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE inputs CONFIGURE_DEPENDS ${patterns})
execute_process(COMMAND git rev-parse --path-format=absolute --git-path logs/HEAD
                WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                OUTPUT_VARIABLE checkouts OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(EXISTS "${checkouts}")
  list(APPEND inputs ${checkouts})
endif()
add_custom_command(
  OUTPUT version.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} "-DFOLDERS=${folders}"
          -DVERSION=${PROJECT_VERSION} -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/version.cpp
          -P ${PROJECT_SOURCE_DIR}/cmake/Commit.cmake
  DEPENDS ${inputs}
  VERBATIM)
target_sources(impcheck_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/version.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
