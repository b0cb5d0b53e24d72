#include "base/version.hpp"

namespace backline {

std::string_view version() { return BACKLINE_VERSION; }

}  // namespace backline
