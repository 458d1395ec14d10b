impcheck_library(harness . impcheck_properties Threads::Threads)
target_compile_definitions(impcheck_harness PRIVATE IMPCHECK_VERSION="${PROJECT_VERSION}")
