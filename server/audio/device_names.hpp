// Finds audio devices by name. Case is ignored, and so are ALSA's card numbers where they have changed.
#pragma once

#include <optional>

#include "proto/schema/control.pb.h"

namespace backline {

/// The index of the device whose whole name that is.
std::optional<int> deviceCalled(const pb::AudioDevices& devices, std::string_view name);

/// The same or, failing that, the only one with that in its name. Throws an error that names the nearest device.
int findDevice(const pb::AudioDevices& devices, std::string_view name);

}  // namespace backline
