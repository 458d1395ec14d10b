impcheck_library(verifier . warm impcheck_generators impcheck_c)
