find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f)
find_path(READERWRITERQUEUE_INCLUDE readerwriterqueue/readerwriterqueue.h REQUIRED)

backline_library(dsp FOLDERS . USES backline::base)
target_link_libraries(backline_dsp PRIVATE hwy::hwy PkgConfig::FFTW nlohmann_json::nlohmann_json)
target_include_directories(backline_dsp SYSTEM PUBLIC ${READERWRITERQUEUE_INCLUDE})

# Every 64-bit ARM has NEON, so there the kernels are called directly. Highway 1.0.3 finds NEON at run time only beside
# AES, which a Raspberry Pi 4 lacks, and then prints a warning from the first thread that calls a kernel.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  target_compile_definitions(backline_dsp PUBLIC HWY_COMPILE_ONLY_STATIC)
endif()

# No -ffast-math: the engine must be able to see a NaN.
if(NOT BACKLINE_SANITIZE AND NOT CMAKE_BUILD_TYPE STREQUAL Debug)
  target_compile_options(backline_dsp PRIVATE -O3 -fno-math-errno -fno-trapping-math)
endif()
