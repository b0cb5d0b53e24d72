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
    const std::string key = word.substr(0, word.find('='));
    const std::string value = word.substr(std::min(key.size() + 1, word.size()));
    const auto number = [&](int least) { return static_cast<uint32_t>(parseInteger(value, key, least, 1'000'000)); };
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

void rescanAudio(pb::Request& request, Words /*words*/, const pb::State& /*state*/) {
  request.mutable_configure()->mutable_rescan_audio();
}

void inviteClient(pb::Request& request, Words words, const pb::State& /*state*/) {
  constexpr auto kRoles = std::to_array<std::string_view>({"view", "perform", "edit"});
  const std::string name = words.empty() ? "edit" : folded(words[0]);
  const auto* const role = std::find(kRoles.begin(), kRoles.end(), name);
  if (role == kRoles.end()) {
    throw unknownName("role", name, kRoles);
  }
  request.mutable_configure()->set_invite(static_cast<pb::Role>(pb::VIEW + (role - kRoles.begin())));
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
