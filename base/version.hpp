// The release that this is.
#pragma once

#include <string_view>

namespace backline {

std::string_view version();

}  // namespace backline
