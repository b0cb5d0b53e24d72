// The command-line options that choose an audio device.
#pragma once

#include <optional>
#include <string>

#include "proto/schema/state.pb.h"

namespace backline {

struct DeviceOptions {
  std::optional<std::string> audio;
  std::optional<std::string> output;
  std::optional<std::string> channel;
  std::optional<std::string> rate;
  std::optional<std::string> buffer;
};

pb::AudioSetup audioSetupOf(const DeviceOptions& options);

}  // namespace backline
