#include "server/cli/latency_command.hpp"

#include "base/text.hpp"
#include "proto/link/event_loop.hpp"
#include "server/audio/opener.hpp"
#include "server/audio/round_trip.hpp"

namespace backline {

void latencyCommand(const LatencyOptions& options) {
  const std::chrono::seconds limit(parseInteger(options.seconds, "--seconds", 1, 600));
  const pb::AudioSetup setup = audioSetupOf(options.device);
  checkLimits(setup);
  Opener opener({});
  if (!opener.sourceOf(setup).empty()) {
    throw Error(Fault::kAudioDevice, "there is no audio input to measure; \"backline devices\" lists what there is");
  }
  std::optional<RoundTrip> trip;
  const Pump::Probe probe = [&](float input) { return trip->next(input); };
  const std::unique_ptr<Stream> stream = opener.open(setup);
  const dsp::SampleRate rate = stream->pump().rate();
  trip.emplace(rate);
  stream->pump().connect(probe);

  // Two in a row must agree, since the cable may be plugged in half-way through one.
  std::optional<size_t> frames;
  const auto agreed = [&] {
    if (!trip->ready()) {
      return false;
    }
    const std::optional<size_t> last = std::exchange(frames, trip->measure());
    return frames && frames == last;
  };
  if (!EventLoop().runUntil(agreed, limit)) {
    throw Error(Fault::kAudioDevice, "nothing came back; connect the left output to the input, and turn both up");
  }
  fmt::print("{:.2f} ms ({} frames at {} Hz); the driver reports {:.2f} ms\n",
             1000 * static_cast<double>(*frames) / rate.hz(), *frames, rate.hz(), stream->describe().latency_ms());
}

}  // namespace backline
