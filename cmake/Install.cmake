# cmake --install, find_package(impcheck), and the Debian package that cpack makes.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/impcheck)
set(layers support core syntax semantics c machine optimize logic absint generators verifier
           properties report runner harness library)
list(TRANSFORM layers PREPEND impcheck_)

install(TARGETS impcheck_cli)
install(TARGETS impcheck_interface ${layers} EXPORT impcheckTargets)
install(DIRECTORY harness/include/impcheck TYPE INCLUDE)
install(EXPORT impcheckTargets NAMESPACE impcheck:: DESTINATION ${package_folder})
write_basic_package_version_file(impcheckConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/impcheckConfig.cmake cmake/Components.cmake cmake/Dependencies.cmake
              ${PROJECT_BINARY_DIR}/impcheckConfigVersion.cmake DESTINATION ${package_folder})
install(FILES scripts/completion.bash RENAME impcheck
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN __pycache__ EXCLUDE PATTERN .mypy_cache EXCLUDE)
install(DIRECTORY corpus/programs DESTINATION ${CMAKE_INSTALL_DOCDIR}/corpus)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The impcheck project")
set(CPACK_PACKAGE_DESCRIPTION
    "Tests the theorems about IMP on generated programs, and shrinks any counterexample.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The libraries are static, so a program that links them needs what they were built with.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "pkgconf, libfmt-dev, libgmp-dev, libutf8proc-dev, libz3-dev, nlohmann-json3-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libbenchmark-dev, libgtest-dev, librapidcheck-dev")
include(CPack)
