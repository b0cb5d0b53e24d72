#include "server/midi/midi_setup.hpp"

#include "base/midi.hpp"
#include "base/names.hpp"

namespace backline {
namespace {

constexpr size_t kLargestMidiSetup = 512;

size_t instrumentNumber(const std::string& name) { return findName("instrument", name, dsp::kInstrumentNames); }

void requireWithin(int64_t value, int low, int high, const char* what) {
  if (value < low || value > high) {
    throw Error(Fault::kOutOfRange, "{} must be from {} to {}, not {}", what, low, high, value);
  }
}

}  // namespace

pb::MidiSetup updated(const pb::MidiSetup& old, const pb::MidiSetup& update) {
  pb::MidiSetup setup;
  setup.set_input_channel(0);
  setup.set_send_notes(true);
  setup.set_output_channel(1);
  setup.set_output_port("");
  setup.set_instrument("guitar");
  setup.set_bends(false);
  setup.set_transpose(0);
  setup.MergeFrom(old);
  setup.MergeFrom(update);
  requireWithin(setup.input_channel(), 0, 16, "the MIDI input channel");
  requireWithin(setup.output_channel(), 1, 16, "the MIDI output channel");
  requireWithin(setup.transpose(), -dsp::NoteFollower::kMostTransposition, dsp::NoteFollower::kMostTransposition,
                "the transposition");
  instrumentNumber(setup.instrument());
  if (setup.ByteSizeLong() > kLargestMidiSetup) {
    throw Error(Fault::kTooLarge, "that port's name is too long; a part of it is enough");
  }
  return setup;
}

NoteTap::Setup tapSetupOf(const pb::State& state, bool on) {
  const pb::MidiSetup& setup = state.midi().setup();
  return {.on = on,
          .bends = setup.bends(),
          .instrument = static_cast<uint8_t>(instrumentNumber(setup.instrument())),
          .transpose = static_cast<int8_t>(setup.transpose()),
          .gain = dsp::Decibels{state.levels().input_db()}.gain()};
}

void checkReplay(const pb::Notes& notes) {
  if (static_cast<size_t>(notes.events_size()) > kMaxReplayEvents) {
    throw Error(Fault::kTooLarge, "a replay may have {} events, not {}", kMaxReplayEvents, notes.events_size());
  }
  double last_s = notes.events().empty() ? 0 : notes.events(0).time_s();
  for (const pb::NoteEvent& event : notes.events()) {
    requireWithin(event.midi(), 0, midi::kHighestNote, "a note");
    requireWithin(event.velocity(), 0, midi::kLoudestVelocity, "a velocity");
    if (!(event.time_s() >= last_s && event.time_s() - notes.events(0).time_s() <= kLongestReplayS &&
          std::isfinite(event.semitones()))) {
      throw Error(Fault::kOutOfRange, "a replay's events must be in order of time, within {} seconds", kLongestReplayS);
    }
    last_s = event.time_s();
  }
}

}  // namespace backline
