find_package(benchmark REQUIRED)
find_package(rapidcheck REQUIRED)

impcheck_sources(sources .)
add_executable(impcheck_bench ${sources})
impcheck_configure(impcheck_bench hot)
set_target_properties(impcheck_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(impcheck_bench PRIVATE IMPCHECK_BENCH_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(impcheck_bench PRIVATE impcheck_harness benchmark::benchmark rapidcheck)
