// Lists what the rig has, from presets to devices, for people or, with `json`, for programs.
#pragma once

#include "proto/schema/control.pb.h"

namespace backline {

void printPresets(const pb::State& state, bool json);
void printBanks(const pb::State& state, bool json);
void printSetlists(const pb::State& state, bool json);
void printAssets(const pb::State& state, bool json);
void printMidi(const pb::State& state, bool json);
void printDevices(const pb::State& state, bool json);
void printBindings(const pb::State& state, bool json);
void printAudioDevices(const pb::AudioDevices& devices, bool json);

}  // namespace backline
