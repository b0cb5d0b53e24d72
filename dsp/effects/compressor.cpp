#include "dsp/effects/compressor.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/blocks/level.hpp"
#include "dsp/blocks/octaves.hpp"
#include "dsp/blocks/one_pole.hpp"

namespace backline::dsp {
namespace {

/// The curve bends over this span, centred on the threshold. Wider is harder to hear, and blurs the threshold.
constexpr float kKneeOctaves = 10 / kDecibelsPerOctave;

/// The peaks of normal playing. What the compressor takes from these it gives back to everything.
constexpr float kNormalPeakOctaves = -15 / kDecibelsPerOctave;

/// However slow the attack, a pick gets no further than this past the curve. After a rest it meets the whole make-up
/// gain, which would otherwise drive the output into its limiter.
constexpr float kMostOvershootOctaves = 8 / kDecibelsPerOctave;

/// The levels that the detector tells apart. They keep the logarithm and the power within their ranges.
constexpr float kFaintestLevel = 1e-6F;
constexpr float kLoudestLevel = 1e4F;

/// How far `excess` lies above 0, with the corner rounded.
float pastKnee(float excess) {
  const float bent = std::min(std::max(excess + kKneeOctaves / 2, 0.0F), kKneeOctaves);
  return bent * bent * (0.5F / kKneeOctaves) + std::max(excess - kKneeOctaves / 2, 0.0F);
}

}  // namespace

constinit const EffectType Compressor::kType{.id = "compressor",
                                             .name = "Compressor",
                                             .category = Category::kDynamics,
                                             .tail = Tail::kNone,
                                             .help = "Evens out loud and soft notes, and makes them last.",
                                             .params = kParams,
                                             .construct = construct<Compressor>};

void Compressor::set(size_t param, float value, Ramp ramp) {
  switch (static_cast<Knob>(param)) {
    case kThreshold:
      threshold_.set(value / kDecibelsPerOctave, ramp);
      break;
    case kRatio:
      slope_.set(1 - 1 / value, ramp);
      break;
    case kAttack:
      attack_pole_ = poleOf(milliseconds(value), rate_);
      break;
    case kRelease:
      release_pole_ = poleOf(milliseconds(value), rate_);
      break;
    case kLevel:
      glideLevel(level_, Decibels{value}, ramp);
      break;
    case kMix:
      mix_.set(value, ramp);
      break;
  }
}

void Compressor::process(StereoBlock block) {
  const Track<float> peak = followPeaks(block);
  const Track<float> threshold = nextTrack(threshold_, block.size());
  const Track<float> slope = nextTrack(slope_, block.size());
  // The make-up gain is eased with the cut, so that turning a knob cannot let one get ahead of the other.
  Track<float> cut;
  for (size_t frame = 0; frame < block.size(); ++frame) {
    const float excess = pastKnee(fastLog2(peak[frame] + kFaintestLevel) - threshold[frame]);
    cut[frame] = slope[frame] * (excess - pastKnee(kNormalPeakOctaves - threshold[frame]));
  }
  ease({cut.data(), block.size()});

  const Track<float> level = nextTrack(level_, block.size());
  const Track<float> mix = nextTrack(mix_, block.size());
  for (size_t frame = 0; frame < block.size(); ++frame) {
    block[frame] *= 1 - mix[frame] + mix[frame] * level[frame] * fastExp2(-cut[frame]);
  }
}

Track<float> Compressor::followPeaks(StereoBlock block) {
  Track<float> peaks;
  float peak = peak_;
  for (size_t frame = 0; frame < block.size(); ++frame) {
    const float level = block[frame].peak();
    peaks[frame] = peak = std::max(peak * release_pole_, std::min(kLoudestLevel, level));
  }
  peak_ = peak;
  return peaks;
}

void Compressor::ease(std::span<float> cuts) {
  const float pole = attack_pole_;
  float eased = cut_;
  for (float& cut : cuts) {
    cut = eased = std::max(eased * pole + cut * (1 - pole), cut - kMostOvershootOctaves);
  }
  cut_ = eased;
}

void Compressor::reset() { peak_ = cut_ = 0; }

}  // namespace backline::dsp
