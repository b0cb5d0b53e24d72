#include "server/ctl/listings.hpp"

#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "base/names.hpp"
#include "proto/state/changes.hpp"
#include "proto/state/patch_text.hpp"
#include "proto/state/protocol.hpp"
#include "proto/state/state_text.hpp"
#include "server/patch/bindings.hpp"

namespace backline {
namespace {

using Json = nlohmann::ordered_json;

void printJson(const Json& json) { fmt::print("{}\n", json.dump(2)); }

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

Json audioJson(const pb::Audio& audio, const pb::Meters& meters) {
  return {{"state", folded(pb::Audio::Condition_Name(audio.condition()))},
          {"problem", audio.problem()},
          {"device", audio.setup().device()},
          {"output_device", audio.setup().output_device()},
          {"source", audio.source()},
          {"input_channel", audio.setup().input_channel()},
          {"rate_hz", audio.setup().rate_hz()},
          {"buffer_frames", audio.setup().buffer_frames()},
          {"latency_ms", audio.latency_ms()},
          {"realtime", audio.realtime()},
          {"load", meters.load()},
          {"xruns", meters.xruns()},
          {"block_resets", meters.block_resets()},
          {"tails_shed", meters.tails_shed()}};
}

float loadOf(const pb::Block& block, const pb::Loads& loads) {
  return loads.blocks().contains(block.id()) ? loads.blocks().at(block.id()) : 0;
}

Json loadsJson(const pb::Patch& patch, const pb::Loads& loads) {
  Json blocks = Json::array();
  for (const pb::Block& block : patch.blocks()) {
    blocks.push_back(loadOf(block, loads));
  }
  return {{"blocks", blocks},
          {"preset", loads.preset()},
          {"change", loads.change()},
          {"warning", loads.warning()},
          {"latency_ms", loads.latency_ms()}};
}

Json statusJson(const pb::State& state, const pb::Meters& meters) {
  const pb::Patch patch = currentPatch(state);
  Json statuses = Json::array();
  for (const pb::BlockStatus& status : meters.blocks()) {
    statuses.push_back({{"block", positionOf(patch, status.block())},
                        {"state", folded(pb::BlockStatus::Activity_Name(status.activity()))},
                        {"note", status.note()},
                        {"pitch_hz", status.pitch_hz()},
                        {"layers", status.layers()}});
  }
  return {
      {"preset", state.current().name()},
      {"slot", state.position().slot()},
      {"bank", state.position().bank_name()},
      {"place", state.position().place()},
      {"setlist", state.position().setlist_name()},
      {"chain", chainText(patch)},
      {"edited", state.current().edited()},
      {"can_undo", state.current().can_undo()},
      {"can_redo", state.current().can_redo()},
      {"hold", state.current().hold()},
      {"sustain", statuses},
      {"input_db", state.levels().input_db()},
      {"output_db", state.levels().output_db()},
      {"mute", state.levels().mute()},
      {"tuner",
       {{"on", state.tuner().on()}, {"mutes", state.tuner().mutes()}, {"reference_hz", state.tuner().reference_hz()}}},
      {"tempo_bpm", state.tempo().bpm()},
      {"loads", loadsJson(patch, meters.loads())},
      {"audio", audioJson(state.audio(), meters)},
      {"meters",
       {{"input_db", meters.input_db()},
        {"left_db", meters.left_db()},
        {"right_db", meters.right_db()},
        {"input_clip", meters.input_clip()},
        {"output_clip", meters.output_clip()}}},
      {"storage", {{"problem", state.storage().problem()}, {"notice", state.storage().notice()}}},
      {"revision", state.revision()}};
}

}  // namespace

std::string metersText(const pb::Meters& meters) {
  std::string text =
      fmt::format("in {:6.1f} dB{}  out {:6.1f} {:6.1f} dB{}  load {:4.1f}%  xruns {}", meters.input_db(),
                  meters.input_clip() ? " CLIP" : "", meters.left_db(), meters.right_db(),
                  meters.output_clip() ? " CLIP" : "", 100 * meters.load(), meters.xruns());
  for (const pb::BlockStatus& status : meters.blocks()) {
    text += "  sustain " + statusText(status);
  }
  return text;
}

void printStatus(const pb::State& state, const pb::Meters& meters, bool json) {
  if (json) {
    printJson(statusJson(state, meters));
    return;
  }
  const pb::Position& position = state.position();
  fmt::print("preset   {}{}\n", state.current().name(), state.current().edited() ? " (unsaved edits)" : "");
  if (position.bank() != 0) {
    fmt::print("bank     {}, {} of {} in {}{}\n", position.bank_name(), position.place(), position.places(),
               position.setlist() == 0 ? "all banks" : position.setlist_name(),
               position.slot() == 0 ? "" : fmt::format("; slot {}", position.slot()));
  }
  const pb::Patch patch = currentPatch(state);
  for (const pb::Block& block : patch.blocks()) {
    fmt::print("{:>7}  {}  ({:.1f}%)\n", positionOf(patch, block.id()), blockText(block),
               100 * loadOf(block, meters.loads()));
  }
  fmt::print("levels   input {:+} dB, output {:+} dB, tempo {}{}{}{}\n", state.levels().input_db(),
             state.levels().output_db(), state.tempo().bpm(), state.levels().mute() ? ", MUTED" : "",
             state.tuner().on() ? ", tuner on" : "", state.current().hold() ? ", hold on" : "");
  fmt::print("audio    {}\nmeters   {}\n", audioText(state.audio()), metersText(meters));
  for (const std::string& warning : {state.storage().problem(), state.storage().notice(), meters.loads().warning()}) {
    if (!warning.empty()) {
      fmt::print("warning  {}\n", warning);
    }
  }
}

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
