#include "proto/state/state_text.hpp"

#include "base/names.hpp"

namespace backline {

std::string audioText(const pb::Audio& audio) {
  if (audio.condition() != pb::Audio::RUNNING) {
    return fmt::format("{}: {}", folded(pb::Audio::Condition_Name(audio.condition())), audio.problem());
  }
  const pb::AudioSetup& setup = audio.setup();
  std::string text = audio.source().empty() ? fmt::format("{}, input {}", setup.device(), setup.input_channel())
                                            : fmt::format("{} on a loop", audio.source());
  if (setup.output_device() == "none") {
    text += ", with no output device";
  } else if (setup.output_device() != setup.device() || !audio.source().empty()) {
    text += ", out through " + setup.output_device();
  }
  text += fmt::format(", {} Hz, {} frames", setup.rate_hz(), setup.buffer_frames());
  return audio.latency_ms() > 0 ? text + fmt::format(", {:.1f} ms", audio.latency_ms()) : text;
}

std::string statusText(const pb::BlockStatus& status) {
  std::string text = folded(pb::BlockStatus::Activity_Name(status.activity()));
  if (status.activity() == pb::BlockStatus::HOLDING) {
    text += " " + (status.note().empty() ? "a chord" : status.note());
  }
  return status.layers() > 1 ? text + fmt::format(" ({} layers)", status.layers()) : text;
}

}  // namespace backline
