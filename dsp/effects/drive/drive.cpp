#include "dsp/effects/drive/drive.hpp"

#include <cmath>

namespace backline::dsp {
namespace {

/// As broad as the knobs of a passive tone stack.
constexpr float kStackQ = 0.6F;

float eighthPower(float root) {
  const float square = root * root;
  return square * square * (square * square);
}

}  // namespace

constinit const EffectType Drive::kType{.id = "drive",
                                        .name = "Drive",
                                        .category = Category::kDrive,
                                        .tail = Tail::kNone,
                                        .help = "Overdrive, distortion, fuzz, and amplifiers from clean to metal.",
                                        .params = kParams,
                                        .construct = construct<Drive>};

Drive::Drive(const EffectSetup& setup)
    : rate_(setup.rate),
      voicing_(voicingAt(static_cast<size_t>(setup.values[kVoicing]))),
      circuit_(voicing_, rate_),
      knee_(Decibels{voicing_.knee_db}.gain()),
      left_(circuit_.atRest()),
      right_(left_) {}

void Drive::set(size_t param, float value, Ramp ramp) {
  const auto corner = [&] { return Corner::at(Hertz{voicing_.stack_hz[param - kBass]}, rate_); };
  switch (static_cast<Knob>(param)) {
    case kVoicing:
      break;
    case kGain:
      gain_root_.set(Decibels{std::lerp(voicing_.least_gain_db, voicing_.most_gain_db, value) / 8}.gain(), ramp);
      break;
    case kBass:
      bass_.set(BiquadShape::lowShelf(corner(), Decibels{value}, kStackQ), ramp);
      break;
    case kMiddle:
      middle_.set(BiquadShape::bell(corner(), kStackQ, Decibels{value}), ramp);
      break;
    case kTreble:
      treble_.set(BiquadShape::highShelf(corner(), Decibels{value}, kStackQ), ramp);
      break;
    case kLevel:
      level_.set(Decibels{value + voicing_.trim_db}.gain(), ramp);
      break;
  }
}

void Drive::process(StereoBlock block) {
  Track<float> gain = nextTrack(gain_root_, block.size());
  std::transform(gain.begin(), gain.begin() + block.size(), gain.begin(), eighthPower);
  clipSides(block, gain);
  bass_.process(block);
  middle_.process(block);
  treble_.process(block);
  const Track<float> level = nextTrack(level_, block.size());
  for (size_t frame = 0; frame < block.size(); ++frame) {
    block[frame] *= level[frame] * (1 + knee_ / gain[frame]);  // takes back the gain that lies below the knee
  }
}

void Drive::clipSides(StereoBlock block, const Track<float>& gain) {
  Track<float> left;
  Track<float> right;
  unsigned differ = 0;
  for (size_t frame = 0; frame < block.size(); ++frame) {
    left[frame] = block[frame].left;
    right[frame] = block[frame].right;
    differ |= left[frame] != right[frame] ? 1U : 0U;
  }
  const bool mono = differ == 0 && left_ == right_;
  circuit_.process(left_, {left.data(), block.size()}, gain);
  if (mono) {
    right_ = left_;
  } else {
    circuit_.process(right_, {right.data(), block.size()}, gain);
  }
  const Track<float>& other = mono ? left : right;
  for (size_t frame = 0; frame < block.size(); ++frame) {
    block[frame] = {left[frame], other[frame]};
  }
}

void Drive::reset() {
  left_ = right_ = circuit_.atRest();
  bass_.clear();
  middle_.clear();
  treble_.clear();
}

}  // namespace backline::dsp
