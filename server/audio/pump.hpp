// The audio callback, whoever drives it: takes the input channel or a loop, runs the engine and times itself.
#pragma once

#include <pthread.h>

#include <atomic>
#include <functional>
#include <vector>

#include "dsp/engine/engine.hpp"
#include "server/audio/note_tap.hpp"

namespace backline {

class Pump {
 public:
  /// Interleaved. The guitar is the last input channel; there are one or two outputs.
  struct Buffers {
    const float* input = nullptr;
    size_t input_channels = 0;
    float* output = nullptr;
    size_t output_channels = 0;
    size_t frames = 0;
  };

  /// Written by the audio thread alone.
  struct Counters {
    std::atomic<uint64_t> frames = 0;
    std::atomic<uint64_t> busy_ns = 0;
    std::atomic<uint32_t> buffer_frames = 0;
    std::atomic<uint32_t> xruns = 0;
    std::atomic<pthread_t> thread = 0;
    dsp::PeakMeter peak_load;
  };

  /// A `loop` that is not empty is played in place of the input.
  Pump(dsp::SampleRate rate, std::vector<float> loop) : rate_(rate), loop_(std::move(loop)), notes_(rate) {}

  /// The output is silent until then.
  void connect(dsp::Engine& engine) { engine_.store(&engine, std::memory_order_release); }

  /// In place of an engine: gives the left output for each input sample. It runs on the audio thread.
  using Probe = std::function<float(float)>;
  void connect(const Probe& probe) { probe_.store(&probe, std::memory_order_release); }

  /// For the audio thread.
  void run(const Buffers& buffers, bool xrun);

  [[nodiscard]] dsp::SampleRate rate() const { return rate_; }
  NoteTap& notes() { return notes_; }
  Counters& counters() { return counters_; }

 private:
  void runEngine(dsp::Engine& engine, const Buffers& buffers);
  float nextInput(const Buffers& buffers, size_t frame);

  dsp::SampleRate rate_;
  std::vector<float> loop_;
  size_t loop_position_ = 0;
  std::atomic<dsp::Engine*> engine_ = nullptr;
  std::atomic<const Probe*> probe_ = nullptr;
  NoteTap notes_;
  Counters counters_;
};

}  // namespace backline
