impcheck_library(report report cold impcheck_properties)
impcheck_library(runner "check;mutation" cold impcheck_report)
impcheck_library(harness "subject;targets" cold impcheck_runner)
impcheck_library(mark mark cold impcheck_harness)
impcheck_library(library library cold impcheck_harness)
foreach(layer runner mark)
  target_compile_definitions(impcheck_${layer} PRIVATE IMPCHECK_VERSION="${PROJECT_VERSION}")
endforeach()
target_include_directories(
  impcheck_library PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                          $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# What users link: the headers in include/, and nothing of the layers' own.
add_library(impcheck_interface INTERFACE)
add_library(impcheck::impcheck ALIAS impcheck_interface)
set_target_properties(impcheck_interface PROPERTIES EXPORT_NAME impcheck)
# Programs written against the first releases got RapidCheck through this target.
target_link_libraries(impcheck_interface INTERFACE impcheck_library $<TARGET_NAME_IF_EXISTS:rapidcheck>)

impcheck_embed(impcheck_harness targets/builtin/*.target targets/builtin.cpp.in)
impcheck_embed(impcheck_library ../bench/workloads/*.imp library/workload_texts.cpp.in)
impcheck_embed(impcheck_harness targets/languages/*.language targets/languages.cpp.in)
