impcheck_library(properties . impcheck_verifier)

# The smallest known counterexamples are built in, so that an installed binary has them.
file(GLOB known_files CONFIGURE_DEPENDS faults/smallest/*.imp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${known_files})
set(smallest_known "")
foreach(known_file IN LISTS known_files)
  get_filename_component(id ${known_file} NAME_WLE)
  file(READ ${known_file} text)
  string(APPEND smallest_known "      {\"${id}\", R\"imp(${text})imp\"},\n")
endforeach()
configure_file(faults/smallest_known.cpp.in smallest_known.cpp @ONLY)
target_sources(impcheck_properties PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/smallest_known.cpp)
