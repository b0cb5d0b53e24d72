backline_library(hardware FOLDERS . USES backline::tunnel spdlog::spdlog PkgConfig::SODIUM)
