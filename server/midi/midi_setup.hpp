// The MIDI settings' defaults and limits.
#pragma once

#include "proto/schema/state.pb.h"
#include "server/audio/note_tap.hpp"

namespace backline {

constexpr size_t kMaxReplayEvents = 4096;
constexpr double kLongestReplayS = 600;

/// `old` with the fields that `update` has, and defaults for any that neither has. Throws for a value out of range.
pb::MidiSetup updated(const pb::MidiSetup& old, const pb::MidiSetup& update);

NoteTap::Setup tapSetupOf(const pb::State& state, bool on);

/// Throws unless the events are in order and in range.
void checkReplay(const pb::Notes& notes);

}  // namespace backline
