impcheck_library(syntax syntax PkgConfig::IMPCHECK_GMP PkgConfig::IMPCHECK_UTF8PROC)
impcheck_library(semantics semantics impcheck_syntax)
impcheck_library(machine machine impcheck_semantics)
impcheck_library(optimize optimize impcheck_syntax)
