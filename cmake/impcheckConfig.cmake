# For find_package(impcheck), which defines the target impcheck::impcheck.
# A missing dependency only makes impcheck not found; the caller decides whether that is fatal.
set(impcheck_search QUIET)
include("${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake")
if(impcheck_missing)
  list(JOIN impcheck_missing ", " impcheck_missing)
  set(impcheck_FOUND FALSE)
  set(impcheck_NOT_FOUND_MESSAGE "impcheck needs these, which were not found: ${impcheck_missing}")
  return()
endif()
include("${CMAKE_CURRENT_LIST_DIR}/impcheckTargets.cmake")
