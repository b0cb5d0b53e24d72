// The life of a held sound, hop by hop: it rises, decays if it is told to, and is released.
#pragma once

#include <algorithm>

#include "dsp/effects/sustain/hop.hpp"
#include "dsp/effects/sustain/settings.hpp"

namespace backline::dsp::sustain {

/// The knobs' times as steps for one hop.
struct EnvelopeSteps {
  EnvelopeSteps() = default;
  EnvelopeSteps(Hop hop, const Settings& settings)
      : rise(hop.shareOf(settings.rise)),
        decay(settings.decay.value < kForEver.value ? hop.fallOver(settings.decay) : 1),
        release(hop.fallOver(settings.release)) {}

  float rise = 1;
  double decay = 1;
  double release = 0;
};

class Envelope {
 public:
  void start() {
    *this = {};
    stage_ = Stage::kHeld;
  }

  void release() { stage_ = std::min(stage_, Stage::kReleased); }

  void advance(const EnvelopeSteps& steps) {
    if (held()) {
      risen_ = std::min(risen_ + steps.rise, 1.0F);
      decayed_ *= steps.decay;
    } else {
      released_ *= steps.release;
    }
    if (decayed_ * released_ < kInaudible) {
      *this = Envelope();
    }
  }

  [[nodiscard]] bool held() const { return stage_ == Stage::kHeld; }
  [[nodiscard]] bool sounding() const { return stage_ != Stage::kSilent; }

  /// The decay, which lowers the level that the sound is kept at.
  [[nodiscard]] float level() const { return static_cast<float>(decayed_); }

  /// The rise and the release, which fade what the pedal adds.
  [[nodiscard]] float fade() const { return risen_ * risen_ * (3 - 2 * risen_) * static_cast<float>(released_); }

 private:
  enum class Stage { kSilent, kReleased, kHeld };

  static constexpr double kInaudible = 1e-4;

  Stage stage_ = Stage::kSilent;
  float risen_ = 0;
  double decayed_ = 1;
  double released_ = 1;
};

}  // namespace backline::dsp::sustain
