# The language level, warnings and include root of every target of ours.
function(impcheck_set_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF UNITY_BUILD_MODE GROUP)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(
    ${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion
                      -Wold-style-cast -Woverloaded-virtual -Wnon-virtual-dtor)
  # A forgotten case never compiles, whatever the other warnings do.
  target_compile_options(${target} PRIVATE -Werror=switch)
  # GCC 12 reports overlaps that are not there in std::string's own code (GCC bug 105329).
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  # Clang 19 blames the caller of libstdc++ 12's std::stable_sort for a deprecated call inside it.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
  if(IMPCHECK_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  target_link_libraries(${target} PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
endfunction()

# Reading these two headers again for every folder would take a good part of a build. Code that is
# not optimised needs a copy of its own.
function(impcheck_precompile target)
  get_directory_property(options COMPILE_OPTIONS)
  # GCC 12 forgets a precompiled header's pragmas, and its optimiser then warns of std::string.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_BUILD_TYPE MATCHES "Rel" AND NOT "-O0" IN_LIST options)
    return()
  endif()
  string(MAKE_C_IDENTIFIER "impcheck_headers${options}" holder)
  if(NOT TARGET ${holder})
    file(CONFIGURE OUTPUT ${holder}.cpp CONTENT "")
    add_library(${holder} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${holder}.cpp)
    impcheck_set_options(${holder})
    target_precompile_headers(${holder} PRIVATE <fmt/format.h> <nlohmann/json.hpp>)
  endif()
  target_precompile_headers(${target} REUSE_FROM ${holder})
endfunction()

function(impcheck_configure target)
  impcheck_set_options(${target})
  if(NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
    impcheck_precompile(${target})
  endif()
endfunction()

# The sources in a folder and below it. A unity build compiles each folder as one file, so a private
# name must be unique within its folder.
function(impcheck_sources variable folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/*.cpp)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH parent)
    file(RELATIVE_PATH group ${PROJECT_SOURCE_DIR} ${parent})
    string(MAKE_C_IDENTIFIER ${group} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# impcheck_library(NAME FOLDER [USES...]) makes one layer, impcheck_NAME, from a folder.
function(impcheck_library name folder)
  impcheck_sources(sources ${folder})
  add_library(impcheck_${name} STATIC ${sources})
  impcheck_configure(impcheck_${name})
  target_link_libraries(impcheck_${name} PUBLIC ${ARGN})
endfunction()

# impcheck_embed(TARGET PATTERN TEMPLATE) builds files in, so that an installed binary has them.
# TEMPLATE is a source file in which @embedded@ stands for a list of {"name", "text"} pairs.
function(impcheck_embed target pattern template)
  file(GLOB files CONFIGURE_DEPENDS ${pattern})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(embedded "")
  foreach(file IN LISTS files)
    get_filename_component(name ${file} NAME_WLE)
    file(READ ${file} text)
    string(APPEND embedded "      {\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  get_filename_component(source ${template} NAME_WLE)
  configure_file(${template} ${source} @ONLY)
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${source})
endfunction()
