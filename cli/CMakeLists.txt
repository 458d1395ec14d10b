find_package(CLI11 REQUIRED)

impcheck_sources(sources .)
add_executable(impcheck_cli ${sources})
impcheck_configure(impcheck_cli)
set_target_properties(impcheck_cli PROPERTIES OUTPUT_NAME impcheck
                                              RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(impcheck_cli PRIVATE IMPCHECK_VERSION="${PROJECT_VERSION}")
target_link_libraries(impcheck_cli PRIVATE impcheck_harness CLI11::CLI11)
