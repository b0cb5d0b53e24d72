// The page that browsers load, which is built into the program.
#pragma once

#include "controller-app/web/sockets.hpp"

namespace backline::controller {

WebResponse pageFile(std::string_view path);

}  // namespace backline::controller
