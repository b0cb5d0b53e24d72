#include <array>

#include "base/names.hpp"
#include "base/text.hpp"
#include "proto/state/protocol.hpp"
#include "server/commands/commands.hpp"

namespace backline {
namespace {

void fillRename(pb::Arrange::Rename& rename, Words words) {
  rename.mutable_target()->set_name(words[0]);
  rename.set_name(words[1]);
}

void fillPut(pb::Arrange::Put& put, Words words) {
  put.set_name(words[0]);
  for (const std::string& member : words.subspan(1)) {
    *put.add_members() = member == "-" ? pb::Ref{} : refTo(member);
  }
}

void savePreset(pb::Request& request, Words words, const pb::State& /*state*/) {
  if (!words.empty() && trimmed(joinedWords(words)).empty()) {  // an unset shell variable must not overwrite a preset
    throw Error(Fault::kMalformed, "a name cannot be empty; leave it out to save under the current name");
  }
  request.mutable_arrange()->mutable_save()->set_name(joinedWords(words));
}

void makePreset(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_arrange()->mutable_create_preset()->set_name(words[0]);
  request.mutable_arrange()->mutable_create_preset()->set_chain_text(joinedWords(words.subspan(1)));
}

void copyPreset(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_arrange()->mutable_create_preset()->mutable_copy_of()->set_name(words[0]);
  request.mutable_arrange()->mutable_create_preset()->set_name(words[1]);
}

void renameAPreset(pb::Request& request, Words words, const pb::State& /*state*/) {
  fillRename(*request.mutable_arrange()->mutable_rename_preset(), words);
}

void deleteAPreset(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_arrange()->mutable_delete_preset()->set_name(joinedWords(words));
}

void setBank(pb::Request& request, Words words, const pb::State& /*state*/) {
  fillPut(*request.mutable_arrange()->mutable_put_bank(), words);
}

void renameBank(pb::Request& request, Words words, const pb::State& /*state*/) {
  fillRename(*request.mutable_arrange()->mutable_rename_bank(), words);
}

void deleteABank(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_arrange()->mutable_delete_bank()->set_name(joinedWords(words));
}

void setSetlist(pb::Request& request, Words words, const pb::State& /*state*/) {
  fillPut(*request.mutable_arrange()->mutable_put_setlist(), words);
}

void renameSetlist(pb::Request& request, Words words, const pb::State& /*state*/) {
  fillRename(*request.mutable_arrange()->mutable_rename_setlist(), words);
}

void deleteSetlist(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_arrange()->mutable_delete_setlist()->set_name(joinedWords(words));
}

void mapControl(pb::Request& request, Words words, const pb::State& state) {
  *request.mutable_configure()->mutable_bind() = parseBinding(words, state);
}

void setAudio(pb::Request& request, Words words, const pb::State& /*state*/) {
  constexpr auto kKeys = std::to_array<std::string_view>({"device", "output", "channel", "rate", "buffer"});
  pb::AudioSetup& setup = *request.mutable_configure()->mutable_audio();
  for (const std::string& word : words) {
    const auto [key, value] = splitSetting(word);
    const auto number = [&key = key, &value = value](int least) {
      return static_cast<uint32_t>(parseInteger(value, key, least, 1'000'000));
    };
    if (key == "device") {
      setup.set_device(value);
    } else if (key == "output") {
      setup.set_output_device(value);
    } else if (key == "channel") {
      setup.set_input_channel(number(1));
    } else if (key == "rate") {
      setup.set_rate_hz(number(0));
    } else if (key == "buffer") {
      setup.set_buffer_frames(number(0));
    } else {
      throw unknownName("audio setting", key, kKeys);
    }
  }
}

void setMidi(pb::Request& request, Words words, const pb::State& /*state*/) {
  constexpr auto kKeys = std::to_array<std::string_view>(
      {"in-channel", "notes", "out-channel", "output", "instrument", "bends", "transpose"});
  pb::MidiSetup& setup = *request.mutable_configure()->mutable_midi();
  for (const std::string& word : words) {
    const auto [key, value] = splitSetting(word);
    if (key == "in-channel") {
      setup.set_input_channel(static_cast<uint32_t>(parseInteger(value, key, 0, 16)));
    } else if (key == "notes") {
      setup.set_send_notes(parseSwitch(value, key));
    } else if (key == "out-channel") {
      setup.set_output_channel(static_cast<uint32_t>(parseInteger(value, key, 1, 16)));
    } else if (key == "output") {
      setup.set_output_port(value);
    } else if (key == "instrument") {
      setup.set_instrument(folded(value));
    } else if (key == "bends") {
      setup.set_bends(parseSwitch(value, key));
    } else if (key == "transpose") {
      setup.set_transpose(parseInteger(value.substr(value.starts_with('+') ? 1 : 0), key, -48, 48));
    } else {
      throw unknownName("MIDI setting", key, kKeys);
    }
  }
}

void learnControl(pb::Request& request, Words words, const pb::State& state) {
  pb::Binding& binding = *request.mutable_configure()->mutable_learn()->mutable_binding() = parseJob(words, state);
  request.mutable_configure()->mutable_learn()->set_in_preset(binding.sweep().target().has_block() ||
                                                              binding.bypass().has_block());
}

void tapTempo(pb::Request& request, Words /*words*/, const pb::State& /*state*/) {
  request.mutable_perform()->mutable_tap();
}

void deleteAsset(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_arrange()->set_delete_asset(joinedWords(words));
}

void rescanAudio(pb::Request& request, Words /*words*/, const pb::State& /*state*/) {
  request.mutable_configure()->mutable_rescan_audio();
}

void inviteClient(pb::Request& request, Words words, const pb::State& /*state*/) {
  constexpr auto kRoles = std::to_array<std::string_view>({"view", "perform", "edit"});
  request.mutable_configure()->set_invite(
      static_cast<pb::Role>(pb::VIEW + findName("role", words.empty() ? "edit" : words[0], kRoles)));
}

void adoptHardware(pb::Request& request, Words words, const pb::State& /*state*/) {
  pb::Configure::Adopt& adopt = *request.mutable_configure()->mutable_adopt();
  words[0].size() == 32 ? adopt.set_key(words[0]) : adopt.set_device(words[0]);
}

void revokeDevice(pb::Request& request, Words words, const pb::State& /*state*/) {
  request.mutable_configure()->set_revoke(words[0]);
}

constexpr auto kSetupCommands = std::to_array<Command>({
    {{"save", "[NAME]", 0, kManyWords, "Save the edits; with a name, as a new preset that becomes current"},
     savePreset},
    {{"new", "NAME [CHAIN]", 1, kManyWords, "Make a preset"}, makePreset},
    {{"copy", "NAME NEW_NAME", 2, 2, "Copy a preset as it was saved"}, copyPreset},
    {{"rename", "NAME NEW_NAME", 2, 2, "Rename a preset"}, renameAPreset},
    {{"delete", "NAME", 1, kManyWords, "Delete a preset"}, deleteAPreset},
    {{"set-bank", "NAME [PRESET|-]...", 1, 1 + kBankSlots, "Make a bank, or fill its four slots anew"}, setBank},
    {{"rename-bank", "NAME NEW_NAME", 2, 2, "Rename a bank"}, renameBank},
    {{"delete-bank", "NAME", 1, kManyWords, "Delete a bank; its presets stay"}, deleteABank},
    {{"set-setlist", "NAME [BANK]...", 1, kManyWords, "Make a setlist, or order it anew"}, setSetlist},
    {{"rename-setlist", "NAME NEW_NAME", 2, 2, "Rename a setlist"}, renameSetlist},
    {{"delete-setlist", "NAME", 1, kManyWords, "Delete a setlist; its banks stay"}, deleteSetlist},
    {{"delete-asset", "NAME", 1, kManyWords, "Delete a model or a response that no preset uses"}, deleteAsset},
    {{"tap", "", 0, 0, "Tap the tempo"}, tapTempo},
    {{"learn", "[JOB]", 0, kManyWords, "Give a job to the next MIDI controller that moves, or cancel that"},
     learnControl},
    {{"midi", "KEY=VALUE...", 1, 7, "Set in-channel, notes, out-channel, output, instrument, bends or transpose"},
     setMidi},
    {{"map", "CONTROL [JOB]", 1, kManyWords, "Give a control a job in every preset, or its default"}, mapControl},
    {{"audio", "KEY=VALUE...", 1, 5, "Choose the audio device, output, channel, rate or buffer"}, setAudio},
    {{"rescan", "", 0, 0, "Look for newly plugged-in interfaces; the sound stops briefly"}, rescanAudio},
    {{"invite", "[view|perform|edit]", 0, 1, "Print a pairing code for another device"}, inviteClient},
    {{"adopt", "RADIO|KEY", 1, 1, "Let in a radio by its address, or a board by its key"}, adoptHardware},
    {{"revoke", "ID", 1, 1, "Shut out a paired device"}, revokeDevice},
});

}  // namespace

std::span<const Command> setupCommands() { return kSetupCommands; }

}  // namespace backline
