#include <array>

#include "base/text.hpp"
#include "dsp/chain/chain_spec.hpp"
#include "proto/state/navigation.hpp"
#include "proto/state/protocol.hpp"
#include "server/commands/commands.hpp"

namespace backline {
namespace {

uint32_t parsePosition(const std::string& word, std::string_view what = "the block") {
  return static_cast<uint32_t>(parseInteger(word, what, 1, dsp::kMaxChainBlocks));
}

void choosePreset(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_perform()->mutable_preset()->set_name(joinedWords(words));
}

void chooseSlot(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_perform()->set_slot(static_cast<uint32_t>(parseInteger(words[0], "the slot", 1, kBankSlots)));
}

void chooseBank(pb::Request& request, Words words, const pb::State& state) {
  if (const std::string name = joinedWords(words); name == "up" || name == "down") {
    request.mutable_perform()->set_place(neighbouringPlace(state.position(), name == "up"));
  } else {
    request.mutable_perform()->mutable_bank()->set_name(name);
  }
}

void choosePlace(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_perform()->set_place(static_cast<uint32_t>(parseInteger(words[0], "the place", 1, INT16_MAX)));
}

void chooseSetlist(pb::Request& request, Words words, const pb::State& /*state*/) {
  *request.mutable_perform()->mutable_setlist() = words.empty() ? refTo(0) : refTo(joinedWords(words));
}

void setHold(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_perform()->set_hold(parseSwitch(words[0], "hold"));
  request.mutable_perform()->set_outlasts_link(true);
}

void setMute(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_perform()->set_mute(parseSwitch(words[0], "mute"));
}

void setTempo(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_perform()->set_tempo_bpm(parseNumber(words[0], "the tempo"));
}

void moveControl(pb::Request& request, Words words, const pb::State& /*state*/) {
  pb::Perform::Move& move = *request.mutable_perform()->mutable_move();
  move.set_control(words[0]);
  if (words.size() > 1) {
    move.set_position(parseNumber(words[1], "the position"));
  }
}

void loadChain(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_edit()->set_chain_text(joinedWords(words));
}

void setParam(pb::Request& request, Words words, const pb::State& /*state*/) {
  pb::Edit::Set& set = *request.mutable_edit()->mutable_set();
  set.mutable_block()->set_position(parsePosition(words[0]));
  set.mutable_setting()->set_param(words[1]);
  set.mutable_setting()->set_text(words[2]);
}

void setBypass(pb::Request& request, Words words, const pb::State& /*state*/) {
  pb::Edit::Bypass& bypass = *request.mutable_edit()->mutable_bypass();
  bypass.mutable_block()->set_position(parsePosition(words[0]));
  bypass.set_bypassed(parseSwitch(words[1], "bypass"));
}

void addBlock(pb::Request& request, Words arguments, const pb::State& /*state*/) {
  // The shell has split the words already, unless they came in one pair of quotes.
  const std::vector<std::string> words =
      arguments.size() == 1 ? splitWords(arguments[0]) : std::vector(arguments.begin(), arguments.end());
  Usage{"a block", "EFFECT [PARAM=VALUE]...", 1, kManyWords}.check(words);
  pb::Block& block = *request.mutable_edit()->mutable_insert()->mutable_block();
  block.set_effect(words[0]);
  for (const std::string& word : Words(words).subspan(1)) {
    const auto [key, value] = splitSetting(word);
    if (key == "bypass") {
      block.set_bypassed(parseSwitch(value, "bypass"));
    } else {
      pb::Setting& setting = *block.add_settings();
      setting.set_param(key);
      setting.set_text(value);
    }
  }
}

void insertBlockAt(pb::Request& request, Words words, const pb::State& state) {
  addBlock(request, words.subspan(1), state);
  request.mutable_edit()->mutable_insert()->set_position(parsePosition(words[0], "the position"));
}

void removeBlock(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_edit()->mutable_remove()->set_position(parsePosition(words[0]));
}

void moveBlockTo(pb::Request& request, Words words, const pb::State& /*state*/) {
  pb::Edit::Move& move = *request.mutable_edit()->mutable_move();
  move.mutable_block()->set_position(parsePosition(words[0]));
  move.set_position(parsePosition(words[1], "the position"));
}

void mapInPreset(pb::Request& request, Words words, const pb::State& state) {
  request.mutable_edit()->set_preset(state.current().preset());
  *request.mutable_edit()->mutable_bind() = parseBinding(words, state);
}

void undoEdit(pb::Request& request, Words /*words*/, const pb::State& /*state*/) {
  request.mutable_edit()->mutable_undo();
}

void redoEdit(pb::Request& request, Words /*words*/, const pb::State& /*state*/) {
  request.mutable_edit()->mutable_redo();
}

void revertEdits(pb::Request& request, Words /*words*/, const pb::State& /*state*/) {
  request.mutable_edit()->mutable_revert();
}

void setInputGain(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_configure()->mutable_levels()->set_input_db(parseNumber(words[0], "the input gain"));
}

void setOutputLevel(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_configure()->mutable_levels()->set_output_db(parseNumber(words[0], "the output level"));
}

constexpr auto kLiveCommands = std::to_array<Command>({
    {{"preset", "NAME", 1, kManyWords, "Play a preset"}, choosePreset},
    {{"slot", "1-4", 1, 1, "Play a preset of the current bank"}, chooseSlot},
    {{"bank", "NAME|up|down", 1, kManyWords, "Point the buttons at a bank"}, chooseBank},
    {{"place", "NUMBER", 1, 1, "Point the buttons at a bank by its place in the setlist"}, choosePlace},
    {{"setlist", "[NAME]", 0, kManyWords, "Follow a setlist, or with no name all banks"}, chooseSetlist},
    {{"hold", "on|off", 1, 1, "Work the sustain's hold switch"}, setHold},
    {{"mute", "on|off", 1, 1, "Silence the output"}, setMute},
    {{"tempo", "BPM", 1, 1, "Set the tempo that synced effects follow"}, setTempo},
    {{"control", "CONTROL [0-1]", 1, 2, "Move a knob or expression pedal, or let go of it"}, moveControl},
    {{"input-gain", "DB", 1, 1, "Set the input gain"}, setInputGain},
    {{"output-level", "DB", 1, 1, "Set the output level"}, setOutputLevel},
    {{"chain", "TEXT", 1, kManyWords, "Replace the chain, with a preset change's crossfade"}, loadChain},
    {{"set", "BLOCK PARAM VALUE", 3, 3, "Turn a knob; blocks count from 1"}, setParam},
    {{"bypass", "BLOCK on|off", 2, 2, "Bypass a block"}, setBypass},
    {{"add", "EFFECT [PARAM=VALUE]...", 1, kManyWords, "Add a block at the end"}, addBlock},
    {{"insert", "POSITION EFFECT [PARAM=VALUE]...", 2, kManyWords, "Add a block at a position"}, insertBlockAt},
    {{"remove", "BLOCK", 1, 1, "Remove a block"}, removeBlock},
    {{"move", "BLOCK POSITION", 2, 2, "Move a block"}, moveBlockTo},
    {{"map-preset", "CONTROL [JOB]", 1, kManyWords, "Give a control a job in this preset, or take it away"},
     mapInPreset},
    {{"undo", "", 0, 0, "Take back the last edit"}, undoEdit},
    {{"redo", "", 0, 0, "Make it again"}, redoEdit},
    {{"revert", "", 0, 0, "Go back to the preset as it was saved"}, revertEdits},
});

}  // namespace

std::span<const Command> liveCommands() { return kLiveCommands; }

}  // namespace backline
