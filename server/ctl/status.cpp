#include "server/ctl/status.hpp"

#include "base/names.hpp"
#include "proto/state/changes.hpp"
#include "proto/state/patch_text.hpp"
#include "proto/state/state_text.hpp"
#include "server/ctl/json_output.hpp"

namespace backline {
namespace {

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
  const bool exposed = state.audio().condition() == pb::Audio::RUNNING && !state.audio().realtime();
  const std::string priority =
      exposed ? "audio has no real-time priority, so it may drop out; run \"backline doctor\"" : "";
  for (const std::string& warning :
       {state.storage().problem(), state.storage().notice(), meters.loads().warning(), priority}) {
    if (!warning.empty()) {
      fmt::print("warning  {}\n", warning);
    }
  }
}

}  // namespace backline
