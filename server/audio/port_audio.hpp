// Sound cards and JACK, through PortAudio.
#pragma once

#include "proto/schema/control.pb.h"
#include "server/audio/stream.hpp"

namespace backline {

/// Knows the devices that were there when it was made. There is one at a time, used by one thread at a time, and it
/// outlives its streams.
class PortAudio {
 public:
  PortAudio();
  ~PortAudio();
  PortAudio(const PortAudio&) = delete;
  PortAudio& operator=(const PortAudio&) = delete;

  [[nodiscard]] const pb::AudioDevices& devices() const { return devices_; }

  /// JACK's if it is running, and otherwise the system's. Empty if there is none.
  [[nodiscard]] const std::string& defaultInput() const { return default_input_; }
  [[nodiscard]] const std::string& defaultOutput() const { return default_output_; }

  /// Throws for what can be known to fail without disturbing the stream that is `playing`.
  void check(const pb::AudioSetup& setup, bool with_input, const pb::AudioSetup& playing) const;

  [[nodiscard]] std::unique_ptr<Stream> open(const pb::AudioSetup& setup, const LoopSource& loop) const;

 private:
  pb::AudioDevices devices_;  // in PortAudio's order
  std::string default_input_;
  std::string default_output_;
};

}  // namespace backline
