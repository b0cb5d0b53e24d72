find_package(SQLite3 REQUIRED)
find_package(nlohmann_json REQUIRED)

backline_library(storage FOLDERS . USES backline::state SQLite::SQLite3 nlohmann_json::nlohmann_json PkgConfig::SODIUM)
