find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f)
find_path(READERWRITERQUEUE_INCLUDE readerwriterqueue/readerwriterqueue.h REQUIRED)

backline_library(dsp FOLDERS . USES backline::base)
target_link_libraries(backline_dsp PRIVATE hwy::hwy PkgConfig::FFTW nlohmann_json::nlohmann_json)
target_include_directories(backline_dsp SYSTEM PUBLIC ${READERWRITERQUEUE_INCLUDE})

# No -ffast-math: the engine must be able to see a NaN.
if(BACKLINE_SANITIZE)
  target_compile_options(backline_dsp PRIVATE -O1)
elseif(NOT CMAKE_BUILD_TYPE STREQUAL Debug)
  target_compile_options(backline_dsp PRIVATE -O3 -fno-math-errno -fno-trapping-math)
endif()
