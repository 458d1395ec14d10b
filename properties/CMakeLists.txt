impcheck_library(properties . impcheck_generators)
