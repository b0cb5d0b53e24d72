#include "dsp/effects/sustain/layer.hpp"

#include <algorithm>
#include <cmath>

namespace backline::dsp::sustain {
namespace {

constexpr Seconds kRefitTime = milliseconds(100);  // both voices are in phase with the string, so a line will do
constexpr Seconds kComeBackTime = milliseconds(60);
constexpr double kHurriedFall = 0.7;  // a hop: 60 dB in 26 ms

}  // namespace

void Layer::start(const Voice& voice, Seconds wait) {
  voice_ = voice;
  envelope_.start();
  wait_s_ = wait.value;
  former_share_ = rival_power_ = 0;
  glide_left_s_ = 0;
  transpose_ = way_ = 1;
  hurried_ = false;
}

void Layer::refit(const Voice& voice) {
  // Of two voices that are still crossfading, the fainter is the one to lose.
  if (former_share_ < 0.5F) {
    former_ = voice_;
  }
  voice_ = voice;
  former_share_ = 1;
}

void Layer::glideAway(float to_hz, Seconds time) {
  voice_.letGo();
  glide_to_hz_ = to_hz;
  glide_left_s_ = time.value;
  rival_power_ = 0;
}

void Layer::release() {
  envelope_.release();
  voice_.freeze();
  former_.freeze();
}

void Layer::hear(std::span<const float> input) {
  voice_.hear(input);
  if (former_share_ > 0) {
    former_.hear(input);
  }
}

void Layer::play(Voicing voicing, EnvelopeSteps steps, std::span<float> output) {
  if (wait_s_ > 0) {
    wait_s_ -= hop_.seconds();
    steps.rise = 0;
  }
  if (hurried_) {
    steps.release = std::min(steps.release, kHurriedFall);
  }
  glide();
  giveWay(steps);
  envelope_.advance(steps);

  const float fade = envelope_.fade() * way_;
  voicing.level *= envelope_.level();
  voicing.transpose = transpose_;
  if (former_share_ > 0) {
    former_share_ = std::max(former_share_ - hop_.shareOf(kRefitTime), 0.0F);
    voicing.fade = fade * former_share_;
    former_.play(voicing, output);
  }
  voicing.fade = fade * (1 - former_share_);
  voice_.play(voicing, output);
}

void Layer::glide() {
  if (glide_left_s_ > 0) {
    transpose_ *= std::pow(glide_to_hz_ / (voice_.root().hz * transpose_), hop_.shareOf({glide_left_s_}));
    glide_left_s_ -= hop_.seconds();
    if (glide_left_s_ <= 0) {
      release();
    }
  }
}

void Layer::giveWay(const EnvelopeSteps& steps) {
  if (envelope_.held()) {
    // The two together keep the held power, so a scrape or a stray touch leaves no hole.
    const float room = std::sqrt(std::max(1 - rival_power_ / (voice_.heldPower() + 1e-20F), 1e-8F));
    way_ = std::clamp(room, way_ * static_cast<float>(steps.release), way_ + hop_.shareOf(kComeBackTime));
  }
}

}  // namespace backline::dsp::sustain
