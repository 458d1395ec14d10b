impcheck_library(properties . cold impcheck_verifier)
impcheck_embed(impcheck_properties faults/smallest/*.imp faults/smallest_known.cpp.in)
impcheck_embed(impcheck_properties oracles/forms/*.txt oracles/tables_of_forms.cpp.in)
impcheck_embed(impcheck_properties ../corpus/theorems.tsv table_of_theorems.cpp.in)
