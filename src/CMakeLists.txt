impcheck_library(syntax syntax PkgConfig::IMPCHECK_GMP PkgConfig::IMPCHECK_UTF8PROC)
