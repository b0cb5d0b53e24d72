# The peers are measured against, never tested with, so the benchmarks are left out where they are not installed.
find_package(benchmark QUIET)
pkg_check_modules(PEERS QUIET IMPORTED_TARGET lilv-0 aubio)
find_library(ZITA_CONVOLVER zita-convolver)
if(NOT benchmark_FOUND OR NOT PEERS_FOUND OR NOT ZITA_CONVOLVER OR BACKLINE_SANITIZE)
  message(STATUS "Leaving out backline-bench; scripts/bench installs what it needs")
  return()
endif()

add_executable(backline-bench)
backline_sources(backline-bench .)
target_compile_options(backline-bench PRIVATE -O2)
target_link_libraries(backline-bench PRIVATE backline::stage backline::firmware benchmark::benchmark PkgConfig::PEERS ${ZITA_CONVOLVER})
add_dependencies(backline-bench backline)
