// The catalogue's effects by family, to pick one from.
#pragma once

#include "controller-app/screens/desk/desk.hpp"

namespace backline::controller {

Sheet gallerySheet(std::function<void(const std::string& effect)> picked);

}  // namespace backline::controller
