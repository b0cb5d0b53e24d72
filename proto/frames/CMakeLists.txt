backline_library(frames FOLDERS .)
