#include <chrono>
#include <thread>

#include "server/audio/stream.hpp"

namespace backline {
namespace {

class ClockStream final : public Stream {
 public:
  ClockStream(dsp::SampleRate rate, size_t buffer_frames, const LoopSource& loop)
      : pump_(rate, loop(rate)),
        thread_([this, buffer_frames](const std::stop_token& stop) { keepTime(stop, buffer_frames); }) {}

  Pump& pump() override { return pump_; }
  [[nodiscard]] bool lost(dsp::Seconds /*silence*/) const override { return false; }

  [[nodiscard]] pb::Audio describe() const override {
    pb::Audio audio;
    audio.mutable_setup()->set_device(kDemoDevice);
    audio.mutable_setup()->set_output_device(kNoDevice);
    return audio;
  }

 private:
  void keepTime(const std::stop_token& stop, size_t buffer_frames) {
    using Time = std::chrono::steady_clock;
    // It catches up after a shorter delay, as a device with this much buffering would.
    constexpr auto kSlack = std::chrono::milliseconds(20);
    const auto period = std::chrono::duration_cast<Time::duration>(
        std::chrono::duration<double>(static_cast<double>(buffer_frames) / pump_.rate().hz()));
    for (Time::time_point due = Time::now(); !stop.stop_requested(); due += period) {
      std::this_thread::sleep_until(due);
      const bool late = Time::now() > due + kSlack;
      due = late ? Time::now() : due;
      pump_.run({.frames = buffer_frames}, late);
    }
  }

  Pump pump_;
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<Stream> openClockStream(const pb::AudioSetup& setup, const LoopSource& loop) {
  return std::make_unique<ClockStream>(dsp::SampleRate(setup.rate_hz() != 0 ? setup.rate_hz() : kUsualRateHz),
                                       setup.buffer_frames() != 0 ? setup.buffer_frames() : kUsualBufferFrames, loop);
}

}  // namespace backline
