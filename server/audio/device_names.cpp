#include "server/audio/device_names.hpp"

#include "base/names.hpp"
#include "base/text.hpp"
#include "server/audio/stream.hpp"

namespace backline {
namespace {

/// "Scarlett Solo: USB Audio (hw:1,0)" is hw:2,0 when it is plugged in after something else.
std::string withoutCardNumber(std::string name) {
  if (const size_t card = name.rfind("(hw:"); card != std::string::npos) {
    name.erase(card, name.find(',', card) - card);
  }
  return name;
}

std::optional<int> onlyDevice(const pb::AudioDevices& devices, const std::function<bool(const std::string&)>& matches) {
  const auto& all = devices.devices();
  const auto fits = [&](const pb::AudioDevices::Entry& entry) { return matches(folded(entry.name())); };
  if (std::count_if(all.begin(), all.end(), fits) != 1) {
    return std::nullopt;
  }
  return static_cast<int>(std::find_if(all.begin(), all.end(), fits) - all.begin());
}

}  // namespace

std::optional<int> deviceCalled(const pb::AudioDevices& devices, std::string_view name) {
  const std::string wanted = folded(name);
  const auto is_it = [&](const std::string& one) { return one == wanted; };
  const auto has_moved = [&](const std::string& one) { return withoutCardNumber(one) == withoutCardNumber(wanted); };
  const std::optional<int> exact = onlyDevice(devices, is_it);
  return exact ? exact : onlyDevice(devices, has_moved);
}

int findDevice(const pb::AudioDevices& devices, std::string_view name) {
  const auto has_it = [wanted = folded(name)](const std::string& one) { return one.find(wanted) != std::string::npos; };
  for (const std::optional<int>& index : {deviceCalled(devices, name), onlyDevice(devices, has_it)}) {
    if (index) {
      return *index;
    }
  }
  std::vector<std::string_view> known{kDemoDevice};
  for (const pb::AudioDevices::Entry& entry : devices.devices()) {
    known.push_back(entry.name());
  }
  throw Error(Fault::kAudioDevice, R"({}; "backline devices" lists them, and any that are in use)",
              unknownName("audio device", name, known).what());
}

}  // namespace backline
