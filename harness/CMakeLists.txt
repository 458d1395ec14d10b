impcheck_library(harness . impcheck_properties)
target_compile_definitions(impcheck_harness PRIVATE IMPCHECK_VERSION="${PROJECT_VERSION}")
target_include_directories(
  impcheck_harness PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                          $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# What users link: the headers in include/, and nothing of the layers' own.
add_library(impcheck_interface INTERFACE)
add_library(impcheck::impcheck ALIAS impcheck_interface)
set_target_properties(impcheck_interface PROPERTIES EXPORT_NAME impcheck)
target_link_libraries(impcheck_interface INTERFACE impcheck_harness)

# The targets are built in, so that an installed binary has them.
file(GLOB target_files CONFIGURE_DEPENDS targets/builtin/*.target)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${target_files})
set(builtin_targets "")
foreach(target_file IN LISTS target_files)
  get_filename_component(name ${target_file} NAME_WLE)
  file(READ ${target_file} text)
  string(APPEND builtin_targets "      {\"${name}\", R\"target(${text})target\"},\n")
endforeach()
configure_file(targets/builtin.cpp.in builtin_targets.cpp @ONLY)
target_sources(impcheck_harness PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/builtin_targets.cpp)
