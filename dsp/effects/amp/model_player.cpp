#include "dsp/effects/amp/model_player.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/blocks/track.hpp"
#include "dsp/core/denormals.hpp"
#include "dsp/nam/audition.hpp"

namespace backline::dsp {
namespace {

/// For the offset that lopsided clipping makes. It takes 0.1 dB from a bass's low B; lower would settle more slowly.
constexpr Hertz kAmpDcCutoff{5};

/// A model that needs more is all but silent, and the boost would bring up only its noise.
constexpr double kLargestMatchDb = 40;

/// The format's own player warms an LSTM that states no rate for one block only, and a raw model is to sound the same.
constexpr size_t kUnratedWarmUpFrames = 64;

/// Captures come in either polarity, and a crossfade between two that differ would pass through silence.
float matchingGain(const nam::Model& model) {
  const float gain = Decibels{std::min(nam::kGuitarLevel.value - model.loudness.value, kLargestMatchDb)}.gain();
  return model.inverts ? -gain : gain;
}

}  // namespace

ModelPlayer::ModelPlayer(const nam::Model& model, SampleRate rate, bool raw)
    : raw_(raw), gain_(matchingGain(model)), dc_filter_(kAmpDcCutoff, rate) {
  const FlushDenormals flush;  // as on the audio thread
  network_ = nam::makeNetwork(model.architecture,
                              raw && !model.stated_rate ? kUnratedWarmUpFrames : model.rate().frames(nam::kWarmUp));
  network_->process({&rest_, 1});
  network_->reset();
  if (std::round(rate.hz()) != model.rate().hz()) {
    bridge_.emplace(rate, model.rate());
  }
}

void ModelPlayer::process(StereoBlock block) {
  Track<float> track;
  const std::span<float> mono(track.data(), block.size());
  std::transform(block.begin(), block.end(), mono.begin(), [](Frame frame) { return frame.mid(); });
  if (bridge_) {
    play(bridge_->enter(mono));
    bridge_->leave(mono);
  } else {
    play(mono);
  }
  std::transform(mono.begin(), mono.end(), block.begin(), Frame::both);
  if (!raw_) {
    dc_filter_.process(block);
  }
}

void ModelPlayer::play(std::span<float> samples) {
  network_->process(samples);
  if (!raw_) {  // with the resting level taken off first, the filters that follow start settled
    std::transform(samples.begin(), samples.end(), samples.begin(),
                   [rest = rest_, gain = gain_](float sample) { return (sample - rest) * gain; });
  }
}

void ModelPlayer::reset() {
  network_->reset();
  dc_filter_.clear();
  if (bridge_) {
    bridge_->reset();
  }
}

}  // namespace backline::dsp
