find_package(fmt REQUIRED)
backline_library(base FOLDERS . USES fmt::fmt)
