// Lets a `ctl` command name a model or a response by its path on this machine.
#pragma once

#include "proto/client/remote.hpp"

namespace backline {

/// Returns the name that the rig knows it by.
std::string uploadFile(Remote& remote, const std::string& path);

/// Uploads each local file that the request names, and names the asset in its place.
void uploadLocalFiles(Remote& remote, pb::Request& request);

}  // namespace backline
