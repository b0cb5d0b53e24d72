// `backline doctor`: checks what makes rigs drop out, and says how to fix each thing.
#pragma once

#include <filesystem>
#include <string>

#include "proto/schema/control.pb.h"
#include "server/audio/busy_cards.hpp"

namespace backline {

struct Finding {
  std::string subject;
  std::string fact;
  std::string remedy;  ///< Empty if all is well.
};

/// `cpus` is /sys/devices/system/cpu, and `devices` is /dev.
Finding checkGovernor(const std::filesystem::path& cpus);
Finding checkSerialPorts(const std::filesystem::path& devices);

Finding checkAudioInputs(const pb::AudioDevices& devices, const std::set<BusyCard>& busy);

struct DoctorOptions {
  std::string database;  ///< Empty for the usual one.
};

/// Throws, after printing every finding, if any needs fixing.
void doctorCommand(const DoctorOptions& options);

}  // namespace backline
