impcheck_library(verifier . impcheck_generators)
