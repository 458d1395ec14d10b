impcheck_library(harness . impcheck_properties)
target_compile_definitions(impcheck_harness PRIVATE IMPCHECK_VERSION="${PROJECT_VERSION}")
target_include_directories(
  impcheck_harness PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                          $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# What users link: the headers in include/, and nothing of the layers' own.
add_library(impcheck_interface INTERFACE)
add_library(impcheck::impcheck ALIAS impcheck_interface)
set_target_properties(impcheck_interface PROPERTIES EXPORT_NAME impcheck)
target_link_libraries(impcheck_interface INTERFACE impcheck_harness)

impcheck_embed(impcheck_harness targets/builtin/*.target targets/builtin.cpp.in)
