pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)

backline_library(files FOLDERS files USES backline::dsp PkgConfig::SNDFILE)

backline_subfolders(hardware)
