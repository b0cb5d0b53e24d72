cmake_minimum_required(VERSION 3.25)
project(Backline VERSION 0.1.0 DESCRIPTION "A live guitar rig" LANGUAGES CXX)

option(BUILD_TESTING "Build the tests and benchmarks" ON)
option(CMAKE_UNITY_BUILD "Compile each folder as one unit: a third of the time from cold" ON)
option(BACKLINE_WERROR "Treat warnings as errors" OFF)
set(BACKLINE_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

include(cmake/Toolchain.cmake)
include(cmake/Targets.cmake)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(spdlog REQUIRED)
pkg_check_modules(SODIUM REQUIRED IMPORTED_TARGET libsodium)

foreach(folder base dsp proto storage server)
  add_subdirectory(${folder})
endforeach()

# Each of these leaves itself out where its toolchain is missing.
foreach(folder controller-app footswitch-fw plugin)
  add_subdirectory(${folder})
endforeach()

add_subdirectory(packaging)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
