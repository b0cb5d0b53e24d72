pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile soxr)
pkg_check_modules(AUDIO REQUIRED IMPORTED_TARGET portaudio-2.0 alsa jack rtmidi)
find_package(CLI11 REQUIRED)

add_subdirectory(hardware)
backline_library(files FOLDERS files USES backline::dsp PkgConfig::SNDFILE)

# The rig knows no socket, disk or device.
backline_library(rig FOLDERS patch library rig commands USES backline::dsp backline::storage)

backline_library(server FOLDERS access audio controls keeping midi serve sessions
                 USES backline::rig backline::client backline::files backline::hardware PkgConfig::AUDIO)
backline_library(cli FOLDERS cli ctl USES backline::server backline::discovery)

add_executable(backline)
backline_sources(backline main)
target_compile_options(backline PRIVATE -O0)  # CLI11 is slow to compile, and runs once
target_link_libraries(backline PRIVATE backline::cli CLI11::CLI11)
