// Follows the notes in the input on the audio thread, for MIDI out and the piano roll.
#pragma once

#include <array>
#include <atomic>

#include "dsp/engine/boundary.hpp"
#include "dsp/notes/note_follower.hpp"

namespace backline {

class NoteTap {
 public:
  struct alignas(8) Setup {
    bool on = false;  ///< Off, it costs nothing.
    bool bends = false;
    uint8_t instrument = 0;  ///< A `dsp::Instrument`.
    int8_t transpose = 0;
    float gain = 1;
  };

  explicit NoteTap(dsp::SampleRate rate);

  /// For the control thread.
  void set(Setup setup) { setup_.store(setup, std::memory_order_relaxed); }
  bool take(dsp::NoteEvent& event) { return events_.try_dequeue(event); }
  [[nodiscard]] dsp::SampleRate rate() const { return rate_; }

  /// For the audio thread, with at most `dsp::kMaxBlockFrames`.
  void hear(std::span<const float> input);

 private:
  dsp::SampleRate rate_;
  std::array<dsp::NoteFollower, dsp::kInstrumentNames.size()>
      followers_;  // so that changing instrument allocates nothing
  dsp::NoteFollower* listening_ = nullptr;
  std::atomic<Setup> setup_{Setup{.gain = 1}};
  static_assert(std::atomic<Setup>::is_always_lock_free);
  moodycamel::ReaderWriterQueue<dsp::NoteEvent> events_{1024};
};

}  // namespace backline
