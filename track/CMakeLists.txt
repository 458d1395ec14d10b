impcheck_library(track . cold impcheck_support)
