#include "server/cli/doctor_command.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <fstream>
#include <future>
#include <set>

#include "server/audio/port_audio.hpp"
#include "server/audio/realtime.hpp"
#include "server/cli/database_path.hpp"
#include "storage/database.hpp"

namespace backline {
namespace {

namespace fs = std::filesystem;

constexpr uintmax_t kLeastFreeBytes = uintmax_t{100} << 20U;

std::string limitRemedy(const char* line) {
  return fmt::format(
      R"(put "@audio - {}" in /etc/security/limits.d/audio.conf, run "sudo adduser $USER audio" and log in again)",
      line);
}

Finding checkRealtime() {
  if (std::async(std::launch::async, [] { return makeRealtime(pthread_self()); }).get()) {
    return {"real-time priority", "allowed"};
  }
  return {"real-time priority", "refused", limitRemedy("rtprio 95")};
}

Finding checkMemoryLock() {
  return lockMemory() ? Finding{"locked memory", "allowed"}
                      : Finding{"locked memory", "refused", limitRemedy("memlock unlimited")};
}

Finding checkDatabase(const fs::path& path) {
  fs::path place = fs::absolute(path);
  while (!fs::exists(place)) {
    place = place.parent_path();
  }
  if (access(place.c_str(), W_OK) != 0 || fs::space(place).available < kLeastFreeBytes) {
    return {"database", fmt::format("{} is read-only or has under 100 MB free", place.string()),
            "free some space, or choose another place with --db"};
  }
  try {
    return {"database", fs::exists(path) ? fmt::format("{} presets in {}", storage::Database::peek(path).presets.size(),
                                                       path.string())
                                         : "will be made at " + path.string()};
  } catch (const Error& error) {
    return {"database", error.what(), "start the server, which falls back on its latest backup"};
  }
}

}  // namespace

Finding checkGovernor(const fs::path& cpus) {
  std::set<std::string> governors;
  std::error_code absent;
  for (const fs::path& cpu : fs::directory_iterator(cpus, absent)) {
    if (std::string governor; std::ifstream(cpu / "cpufreq" / "scaling_governor") >> governor) {
      governors.insert(governor);
    }
  }
  Finding finding{"CPU governor",
                  governors.empty() ? "none; the clock is fixed" : fmt::format("{}", fmt::join(governors, ", "))};
  if (governors.size() > governors.count("performance")) {
    finding.remedy =
        R"(run "echo performance | sudo tee /sys/devices/system/cpu/cpu*/cpufreq/scaling_governor" at every start)";
  }
  return finding;
}

Finding checkAudioInputs(const pb::AudioDevices& devices, const std::set<BusyCard>& busy) {
  std::vector<std::string> inputs;
  for (const pb::AudioDevices::Entry& device : devices.devices()) {
    if (device.inputs() > 0) {
      inputs.push_back(device.name());
    }
  }
  bool usable = !inputs.empty();
  for (const BusyCard& card : busy) {
    if (card.captures) {
      inputs.push_back(fmt::format("{}, in use by {}", card.name, card.program));
      usable = usable || card.program == "backline";
    }
  }
  if (inputs.empty()) {
    return {"audio input", "none", R"(plug an interface in, and run "sudo adduser $USER audio")"};
  }
  return {"audio input", fmt::format("{}", fmt::join(inputs, "; ")), usable ? "" : "stop the program that has it"};
}

Finding checkSerialPorts(const fs::path& devices) {
  std::set<std::string> open;
  std::set<std::string> closed;
  std::error_code absent;
  for (const fs::path& device : fs::directory_iterator(devices, absent)) {
    if (const std::string name = device.filename();
        name.starts_with("ttyUSB") || name.starts_with("ttyACM") || name.starts_with("ttyAMA")) {
      (access(device.c_str(), R_OK | W_OK) == 0 ? open : closed).insert(device);
    }
  }
  if (!closed.empty()) {
    return {"serial ports", fmt::format("no permission for {}", fmt::join(closed, ", ")),
            R"(run "sudo adduser $USER dialout" and log in again)"};
  }
  return {"serial ports", open.empty() ? "none plugged in" : fmt::format("{}", fmt::join(open, ", "))};
}

void doctorCommand(const DoctorOptions& options) {
  int faults = 0;
  const Finding inputs = checkAudioInputs(PortAudio().devices(), busyCards());
  for (const Finding& finding : {checkRealtime(), checkMemoryLock(), checkGovernor("/sys/devices/system/cpu"), inputs,
                                 checkSerialPorts("/dev"), checkDatabase(databasePath(options.database))}) {
    fmt::print("{:<4} {}: {}\n", finding.remedy.empty() ? "ok" : "FIX", finding.subject, finding.fact);
    if (!finding.remedy.empty()) {
      fmt::print("     {}\n", finding.remedy);
      ++faults;
    }
  }
  std::fflush(stdout);
  if (faults > 0) {
    throw Error(Fault::kConflict, "{} of the checks found something to fix before a show", faults);
  }
}

}  // namespace backline
