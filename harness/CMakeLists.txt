impcheck_library(harness . impcheck_properties Threads::Threads)
