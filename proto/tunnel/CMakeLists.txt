backline_library(tunnel FOLDERS . USES backline::link backline::frames backline::xbee)
