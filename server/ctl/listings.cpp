#include "server/ctl/listings.hpp"

#include <fmt/format.h>

#include <map>

#include "base/names.hpp"
#include "proto/state/changes.hpp"
#include "proto/state/protocol.hpp"
#include "server/ctl/json_output.hpp"
#include "server/patch/bindings.hpp"

namespace backline {
namespace {

/// The protocol's maps have no order; ids give the order of creation.
template <typename Map>
auto inOrder(const Map& entries) {
  return std::map<uint32_t, typename Map::mapped_type>(entries.begin(), entries.end());
}

/// An empty name stands for an empty slot.
template <typename Ids, typename Map>
std::vector<std::string> namesOf(const Ids& ids, const Map& entries) {
  std::vector<std::string> names;
  for (const uint32_t id : ids) {
    names.push_back(entries.contains(id) ? entries.at(id).name() : "");
  }
  return names;
}

/// A bank or a setlist, with its members.
void listGroup(Json& list, uint32_t id, const std::string& name, bool current, const char* key,
               std::vector<std::string> members, bool json) {
  list.push_back({{"id", id}, {"name", name}, {"current", current}, {key, members}});
  if (!json) {
    std::replace(members.begin(), members.end(), std::string(), std::string("-"));
    fmt::print("{} {}: {}\n", current ? '*' : ' ', name, fmt::join(members, " | "));
  }
}

}  // namespace

void printPresets(const pb::State& state, bool json) {
  Json list = Json::array();
  for (const auto& [id, preset] : inOrder(state.presets())) {
    const bool current = id == state.current().preset();
    list.push_back({{"id", id}, {"name", preset.name()}, {"current", current}, {"edited", preset.edited()}});
    if (!json) {
      fmt::print("{} {}{}\n", current ? '*' : ' ', preset.name(), preset.edited() ? " (unsaved edits)" : "");
    }
  }
  if (json) {
    printJson(list);
  }
}

void printBanks(const pb::State& state, bool json) {
  Json list = Json::array();
  for (const auto& [id, bank] : inOrder(state.banks())) {
    listGroup(list, id, bank.name(), id == state.position().bank(), "presets", namesOf(bank.presets(), state.presets()),
              json);
  }
  if (json) {
    printJson(list);
  }
}

void printSetlists(const pb::State& state, bool json) {
  Json list = Json::array();
  for (const auto& [id, setlist] : inOrder(state.setlists())) {
    listGroup(list, id, setlist.name(), id == state.position().setlist(), "banks",
              namesOf(setlist.banks(), state.banks()), json);
  }
  if (json) {
    printJson(list);
  }
}

void printAssets(const pb::State& state, bool json) {
  std::map<std::string, pb::Asset> by_name;
  for (const auto& [hash, asset] : state.assets()) {
    by_name[folded(asset.name())] = asset;
  }
  Json list = Json::array();
  for (const auto& [key, asset] : by_name) {
    const std::string kind = folded(pb::Asset::Kind_Name(asset.kind()));
    list.push_back({{"name", asset.name()}, {"kind", kind}, {"bytes", asset.bytes()}, {"sha256", asset.hash()}});
    if (!json) {
      fmt::print("{:<17}{:>6} KiB  {}\n", kind, (asset.bytes() + 1023) / 1024, asset.name());
    }
  }
  if (json) {
    printJson(list);
  }
}

void printMidi(const pb::State& state, bool json) {
  const pb::Midi& midi = state.midi();
  const auto list = [](const auto& names) { return std::vector<std::string>(names.begin(), names.end()); };
  const Json all{{"systems", list(midi.systems())},      {"inputs", list(midi.inputs())},
                 {"outputs", list(midi.outputs())},      {"in-channel", midi.setup().input_channel()},
                 {"notes", midi.setup().send_notes()},   {"out-channel", midi.setup().output_channel()},
                 {"output", midi.setup().output_port()}, {"instrument", midi.setup().instrument()},
                 {"bends", midi.setup().bends()},        {"transpose", midi.setup().transpose()},
                 {"learning", midi.learning()},          {"clocked", midi.clocked()}};
  if (json) {
    printJson(all);
    return;
  }
  for (const auto& item : all.items()) {
    fmt::print("{:<13}{}\n", item.key(), item.value().dump());
  }
}

void printDevices(const pb::State& state, bool json) {
  Json list = Json::array();
  std::string table;
  constexpr std::string_view kRow = "{:<24} {:<11} {:<10} {:<8} {:<7} {:<8} {:<8} {}\n";
  for (const pb::Device& device : state.devices().devices()) {
    const std::string condition = folded(pb::Device::Condition_Name(device.condition()));
    list.push_back(
        {{"id", device.id()},
         {"name", device.name()},
         {"kind", device.kind()},
         {"state", condition},
         {"role", roleName(device.role())},
         {"paired", device.paired()},
         {"link", device.link()},
         {"address", device.address()},
         {"link_quality_percent", device.has_link_quality_percent() ? Json(device.link_quality_percent()) : Json()},
         {"battery_mv", device.has_battery_mv() ? Json(device.battery_mv()) : Json()}});
    table += fmt::format(
        kRow, device.id(), device.kind(), condition, roleName(device.role()), device.link(),
        device.has_link_quality_percent() ? fmt::format("{}%", device.link_quality_percent()) : "-",
        device.has_battery_mv() ? fmt::format("{:.2f} V", device.battery_mv() / 1000.0) : "-",
        device.address().empty() ? device.name() : fmt::format("{} at {}", device.name(), device.address()));
  }
  if (json) {
    printJson(list);
  } else {
    fmt::print("{}{}", fmt::format(kRow, "ID", "KIND", "STATE", "ROLE", "LINK", "QUALITY", "BATTERY", "NAME"), table);
  }
}

void printBindings(const pb::State& state, bool json) {
  Json list = Json::array();
  const pb::Patch patch = currentPatch(state);
  const auto add = [&](const pb::Binding& binding, bool in_preset) {
    const std::string job = jobText(binding, patch);
    list.push_back({{"control", binding.control()}, {"job", job}, {"scope", in_preset ? "preset" : "rig"}});
    if (!json) {
      fmt::print("{:<12}{}{}\n", binding.control(), job, in_preset ? " (in this preset)" : "");
    }
  };
  for (const pb::Binding& general : state.bindings().bindings()) {
    if (&bindingOf(state, general.control()) == &general) {
      add(general, false);
    }
  }
  for (const pb::Binding& own : patch.bindings()) {
    add(own, true);
  }
  if (json) {
    printJson(list);
  }
}

void printAudioDevices(const pb::AudioDevices& devices, bool json) {
  Json list = Json::array();
  for (const pb::AudioDevices::Entry& device : devices.devices()) {
    list.push_back({{"name", device.name()},
                    {"system", device.system()},
                    {"inputs", device.inputs()},
                    {"outputs", device.outputs()},
                    {"rate_hz", device.rate_hz()}});
    if (!json) {
      fmt::print("{:<48} {}, {} in, {} out, {} Hz\n", device.name(), device.system(), device.inputs(), device.outputs(),
                 device.rate_hz());
    }
  }
  if (json) {
    printJson(list);
  } else {
    fmt::print("{:<48} the built-in guitar phrase\n", "demo");
  }
}

}  // namespace backline
