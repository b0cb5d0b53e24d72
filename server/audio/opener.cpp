#include "server/audio/opener.hpp"

#include "base/names.hpp"
#include "base/text.hpp"
#include "server/audio/demo_phrase.hpp"
#include "server/audio/device_names.hpp"
#include "server/files/audio_file.hpp"
#include "server/files/loop_file.hpp"

namespace backline {

void checkLimits(const pb::AudioSetup& setup) {
  if (setup.ByteSizeLong() > kMostSetupBytes) {
    throw Error(Fault::kTooLarge, "the audio devices' names may have {} bytes together", kMostSetupBytes);
  }
  if (const uint32_t rate = setup.rate_hz(); rate != 0 && (rate < kLowestLiveRateHz || rate > kHighestLiveRateHz)) {
    throw Error(Fault::kOutOfRange, "the sample rate must be from {} to {} Hz, not {}", kLowestLiveRateHz,
                kHighestLiveRateHz, rate);
  }
  if (const uint32_t size = setup.buffer_frames();
      size != 0 && (size < kFewestBufferFrames || size > kMostBufferFrames)) {
    throw Error(Fault::kOutOfRange, "the buffer must be from {} to {} frames, not {}", kFewestBufferFrames,
                kMostBufferFrames, size);
  }
}

pb::AudioSetup Opener::updated(const pb::AudioSetup& old, const pb::AudioSetup& update) {
  const std::string wanted = folded(update.device());
  const bool same_device = !wanted.empty() && folded(old.device()).find(wanted) != std::string::npos &&
                           (wanted == folded(old.device()) || !has(wanted));
  pb::AudioSetup setup = update.has_device() && !same_device ? pb::AudioSetup{} : old;
  setup.MergeFrom(update);
  if (same_device) {
    setup.set_device(old.device());  // a part of its name was enough
  }
  return setup;
}

PortAudio& Opener::portAudio() {
  if (!port_audio_) {
    port_audio_ = std::make_unique<PortAudio>();
  }
  return *port_audio_;
}

bool Opener::has(std::string_view device) { return deviceCalled(devices(), device).has_value(); }

void Opener::requirePinned(const std::string& device) {
  if (pinned_.contains(device) && !has(device)) {
    throw Error(
        Fault::kAudioDevice, "{} is {}", inQuotes(device),
        device == kJackDevice ? "JACK's device, and JACK is not running" : "unplugged, or another program has it");
  }
}

bool Opener::isLive(const pb::AudioSetup& setup) {
  return recording_.empty() && setup.device() != kDemoDevice &&
         (!setup.device().empty() || !portAudio().defaultInput().empty());
}

std::string Opener::sourceOf(const pb::AudioSetup& setup) {
  if (!recording_.empty()) {
    return printable(recording_.filename().string());
  }
  return isLive(setup) ? "" : kDemoDevice;
}

pb::AudioSetup Opener::withDefaults(pb::AudioSetup setup) {
  if (setup.output_device() == kNoDevice && isLive(setup)) {
    throw Error(Fault::kConflict, "a live input needs an output device; only the demo or a recording can do without");
  }
  const bool unnamed = setup.device().empty() || setup.device() == kDemoDevice;
  if (unnamed && setup.output_device().empty()) {
    setup.set_output_device(portAudio().defaultOutput().empty() ? kNoDevice : portAudio().defaultOutput());
  }
  if (unnamed && isLive(setup)) {
    setup.set_device(portAudio().defaultInput());
  }
  if (isLive(setup)) {
    requirePinned(setup.device());
  }
  if (setup.output_device() != kNoDevice) {
    requirePinned(setup.output_device().empty() ? setup.device() : setup.output_device());
  }
  return setup;
}

void Opener::check(const pb::AudioSetup& setup, const pb::AudioSetup& playing) {
  if (const pb::AudioSetup full = withDefaults(setup); isLive(setup) || full.output_device() != kNoDevice) {
    portAudio().check(full, isLive(setup), playing);
  }
}

std::unique_ptr<Stream> Opener::open(const pb::AudioSetup& setup) {
  if (!recording_.empty()) {
    const AudioReader readable(recording_);  // its faults show even while the device is missing
  }
  const pb::AudioSetup full = withDefaults(setup);
  if (isLive(setup)) {
    return portAudio().open(full, {});
  }
  const LoopSource loop = [this](dsp::SampleRate rate) {
    return recording_.empty() ? demoPhrase(rate) : loadLoop(recording_, rate);
  };
  return full.output_device() == kNoDevice ? openClockStream(full, loop) : portAudio().open(full, loop);
}

}  // namespace backline
