// Decides what a set-up means (a live input, the demo or a recording; a device or the clock) and opens it.
#pragma once

#include <filesystem>
#include <set>

#include "server/audio/port_audio.hpp"

namespace backline {

constexpr size_t kMostSetupBytes = 1024;

/// Throws if a name, the rate or the buffer size is outside the limits.
void checkLimits(const pb::AudioSetup& setup);

/// Its calls block, some for seconds. It is for one thread at a time, and outlives its streams.
class Opener {
 public:
  /// A `recording` is played in place of any input.
  explicit Opener(std::filesystem::path recording) : recording_(std::move(recording)) {}

  /// Looks for devices again. No stream may be open.
  void rescan() { port_audio_.reset(); }

  /// `old` with the fields that `update` has. Those that belong to the old device go when the device changes.
  pb::AudioSetup updated(const pb::AudioSetup& old, const pb::AudioSetup& update);

  /// Takes these names as whole from now on, so that "default" does not turn into "sysdefault" while it is away.
  void pin(const pb::AudioSetup& used) { pinned_.insert({used.device(), used.output_device()}); }

  /// Throws for what can be known to fail without disturbing the stream that is `playing`.
  void check(const pb::AudioSetup& setup, const pb::AudioSetup& playing);

  /// With no device named: the default input or, failing that, the demo.
  std::unique_ptr<Stream> open(const pb::AudioSetup& setup);

  const pb::AudioDevices& devices() { return portAudio().devices(); }

  bool has(std::string_view device);

  /// For `pb::Audio::source`.
  [[nodiscard]] std::string sourceOf(const pb::AudioSetup& setup);

 private:
  PortAudio& portAudio();
  bool isLive(const pb::AudioSetup& setup);
  pb::AudioSetup withDefaults(pb::AudioSetup setup);
  void requirePinned(const std::string& device);

  std::filesystem::path recording_;
  std::set<std::string> pinned_;
  std::unique_ptr<PortAudio> port_audio_;
};

}  // namespace backline
