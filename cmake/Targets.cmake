# The language level, warnings and include root of every target of ours.
function(impcheck_set_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF UNITY_BUILD_BATCH_SIZE 0)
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
  # GCC would collect its garbage every 128 MB, which takes a seventh of its time.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1000000>)
  if(IMPCHECK_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  target_link_libraries(${target} PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
endfunction()

# Reading these headers again for every target would take a good part of a build.
function(impcheck_precompile target level)
  # GCC 12 forgets a precompiled header's pragmas, and its optimiser then warns of std::string.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_BUILD_TYPE MATCHES "Rel" AND NOT level STREQUAL -Og)
    return()
  endif()
  string(MAKE_C_IDENTIFIER "impcheck_headers${level}" holder)
  if(NOT TARGET ${holder})
    file(CONFIGURE OUTPUT ${holder}.cpp CONTENT "")
    add_library(${holder} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${holder}.cpp)
    impcheck_set_options(${holder})
    target_compile_options(${holder} PRIVATE ${level})
    target_precompile_headers(${holder} PRIVATE <fmt/format.h> <nlohmann/json.hpp>)
  endif()
  target_precompile_headers(${target} REUSE_FROM ${holder})
endfunction()

# Optimising takes much of a build, so each layer gets only as much as repays it:
#   hot    the engines and the generators, at the build type's own level
#   warm   the reader, the logic and the prover
#   cold   what runs once, or spends its time in the other layers
# GCC is done sooner at -Og than at -O0, where it emits every small inline function.
function(impcheck_level variable heat)
  set(level "")
  if(heat STREQUAL cold AND IMPCHECK_FUZZERS)
    set(level -O0)
  elseif(heat STREQUAL cold AND CMAKE_BUILD_TYPE MATCHES "Rel")
    set(level -Og)
  elseif(heat STREQUAL warm AND CMAKE_BUILD_TYPE MATCHES "Rel")
    set(level -O1)
  endif()
  set(${variable} ${level} PARENT_SCOPE)
endfunction()

function(impcheck_configure target heat)
  impcheck_set_options(${target})
  impcheck_level(level ${heat})
  target_compile_options(${target} PRIVATE ${level})
  if(NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
    impcheck_precompile(${target} "${level}")
  endif()
endfunction()

# The sources in some folders and below them. A unity build compiles each target as one file, so a
# private name must be unique within its target.
function(impcheck_sources variable folders)
  list(TRANSFORM folders REPLACE "(.+)" "${CMAKE_CURRENT_SOURCE_DIR}/\\1/*.cpp")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folders})
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# impcheck_library(NAME FOLDERS HEAT [USES...]) makes one layer, impcheck_NAME.
function(impcheck_library name folders heat)
  impcheck_sources(sources "${folders}")
  add_library(impcheck_${name} STATIC ${sources})
  impcheck_configure(impcheck_${name} ${heat})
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
