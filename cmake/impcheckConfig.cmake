# For find_package(impcheck), which defines the target impcheck::impcheck.
include("${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/impcheckTargets.cmake")
