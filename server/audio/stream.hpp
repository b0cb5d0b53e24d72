// Running audio: a pump, and something that drives it in real time.
#pragma once

#include <functional>
#include <memory>

#include "proto/schema/state.pb.h"
#include "server/audio/pump.hpp"

namespace backline {

constexpr const char* kDemoDevice = "demo";
constexpr const char* kJackDevice = "system";
constexpr const char* kNoDevice = "none";

constexpr uint32_t kLowestLiveRateHz = 44100;
constexpr uint32_t kHighestLiveRateHz = 96000;
constexpr uint32_t kUsualRateHz = 48000;
constexpr uint32_t kFewestBufferFrames = 16;
constexpr uint32_t kMostBufferFrames = 4096;
constexpr uint32_t kUsualBufferFrames = 64;

/// Gives the samples to play in place of the input, once the rate is known. Empty for a live input.
using LoopSource = std::function<std::vector<float>(dsp::SampleRate)>;

/// Runs from construction to destruction.
class Stream {
 public:
  Stream() = default;
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  virtual ~Stream() = default;

  virtual Pump& pump() = 0;

  /// Whether a stream that has not called back for `silence` is gone for good. For any thread.
  [[nodiscard]] virtual bool lost(dsp::Seconds silence) const = 0;

  /// The devices' full names and the latency.
  [[nodiscard]] virtual pb::Audio describe() const = 0;
};

/// For when there is no device: a thread keeps time, and the output goes nowhere.
std::unique_ptr<Stream> openClockStream(const pb::AudioSetup& setup, const LoopSource& loop);

}  // namespace backline
