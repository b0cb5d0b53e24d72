backline_library(tunnel FOLDERS . USES backline::base backline::frames backline::xbee Boost::headers Threads::Threads)
