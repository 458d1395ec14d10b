cmake_minimum_required(VERSION 3.25)
project(constant_folder LANGUAGES CXX)

set(IMPCHECK_GIT "" CACHE STRING "Build impcheck from this git URL, instead of finding it installed")
set(IMPCHECK_TAG main CACHE STRING "The commit, tag or branch to take from there")

if(IMPCHECK_GIT)
  include(FetchContent)
  FetchContent_Declare(impcheck GIT_REPOSITORY ${IMPCHECK_GIT} GIT_TAG ${IMPCHECK_TAG})
  FetchContent_MakeAvailable(impcheck)
else()
  find_package(impcheck REQUIRED)
endif()
find_package(GTest REQUIRED)

add_executable(folder_test folder.cpp folder_test.cpp)
target_link_libraries(folder_test PRIVATE impcheck::impcheck GTest::gtest_main)

enable_testing()
include(GoogleTest)
gtest_discover_tests(folder_test)
