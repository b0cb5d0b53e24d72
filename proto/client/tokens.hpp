// The tokens that this user's clients have got by pairing, one for each rig, in files that only the user can read.
#pragma once

#include <string>

namespace backline {

/// `rig` is how the rig is reached: "192.0.2.7:7340", "/dev/ttyUSB0". Empty if there is none.
std::string loadToken(const std::string& rig);

void storeToken(const std::string& rig, const std::string& token);

}  // namespace backline
