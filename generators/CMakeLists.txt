impcheck_library(generators . hot impcheck_machine impcheck_optimize impcheck_absint)
impcheck_embed(impcheck_generators idioms/patterns/*.txt idioms/patterns.cpp.in)
