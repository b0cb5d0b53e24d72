// `backline latency`: the real round trip of an audio device, through a cable.
#pragma once

#include "server/cli/device_options.hpp"

namespace backline {

struct LatencyOptions {
  DeviceOptions device;
  std::string seconds = "10";
};

void latencyCommand(const LatencyOptions& options);

}  // namespace backline
