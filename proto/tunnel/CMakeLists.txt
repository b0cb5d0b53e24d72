backline_library(tunnel FOLDERS . USES backline::client backline::frames backline::xbee)
