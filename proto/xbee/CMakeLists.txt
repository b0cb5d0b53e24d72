backline_library(xbee FOLDERS .)
