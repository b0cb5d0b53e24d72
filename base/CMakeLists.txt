find_package(fmt REQUIRED)
backline_library(base FOLDERS . USES fmt::fmt Threads::Threads)
target_compile_definitions(backline_base PRIVATE BACKLINE_VERSION="${PROJECT_VERSION}")
