#include "dsp/effects/sustain/voice/string_follower.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "dsp/analysis/signal/fir.hpp"

namespace backline::dsp::sustain {
namespace {

// A partial corrects itself at a rate in proportion to its width. At a share of 1 a harmonic series is learnt in one
// period; beyond that the loops overshoot. Slower loops let less noise in, and lag further behind the string.
constexpr float kLearningShare = 1;
constexpr float kFastestLearningPerS = 400;
constexpr Seconds kShortestLearning = milliseconds(8);
constexpr float kFollowingShare = 0.5F;
constexpr float kFastestFollowingPerS = 100;
constexpr float kRivalAmplitude = 0.2F;
constexpr float kEachDamping = 8;
constexpr float kFarthestStray = 0.45F;  // of a partial's width, so that rivals never meet
constexpr float kSteeringFloor = 1e-5F;  // of the whole power: a partial this faint is mostly noise, and steers less

// The shared loops get one look at a spiky waveform in each period, which bounds their rate. In a chord they would pass
// the beating of one pair of partials on to all the others.
constexpr float kTogetherPerPeriod = 0.8F;
constexpr float kFastestTogetherPerS = 400;
constexpr float kChordTogetherPerS = 40;
constexpr float kTogetherDamping = 4;  // 4 is critical; less follows a vibrato more closely, and rings
constexpr float kWidestBend = 4;

// Bounds on what one hop can do, for when the error is a new note and says nothing about these partials.
constexpr float kMostLead = 2;
constexpr float kMostGrowth = 0.3F;
constexpr float kDoubtInError = 0.1F;

constexpr Seconds kShortestFit = milliseconds(10);
constexpr Seconds kLastingFit = milliseconds(50);
constexpr Seconds kPresenceMemory = milliseconds(3);
constexpr float kFullPresence = 0.8F;  // of the predicted energy; nearer to 1, a poor fit would make the level flutter

// The ceiling falls by itself, faster while the input is too quiet to hold the partials, and towards each partial.
constexpr float kAbsentFallPerS = 120;
constexpr float kCeilingHeadroom = 3;
constexpr float kCeilingFallPerS = 0.7F;  // 6 dB: a string that rings longer than this is rare

constexpr PerPartial kAllZero{};
constexpr PerPartial kAllOne = [] {
  PerPartial values{};
  values.fill(1);
  return values;
}();

/// A partial need not leave room for a neighbour that is far weaker than itself.
float widthOf(const Partials& seed, size_t k) {
  const auto rivals = [&](size_t other) { return seed.amplitude[other] >= kRivalAmplitude * seed.amplitude[k]; };
  size_t lower = k;
  while (lower > 0 && !rivals(lower - 1)) {
    --lower;
  }
  size_t upper = k + 1;
  while (upper < seed.count && !rivals(upper)) {
    ++upper;
  }
  const float below = seed.hz[k] - (lower > 0 ? seed.hz[lower - 1] : 0);
  const float above = upper < seed.count ? seed.hz[upper] - seed.hz[k] : below;
  return std::min({0.5F * (below + above), 3 * std::min(below, above), seed.hz[k]});
}

}  // namespace

void StringFollower::Fit::add(Fit hop, float share) {
  input += share * (hop.input - input);
  error += share * (hop.error - error);
}

void StringFollower::start(const Partials& seed) {
  *this = StringFollower(hop_);
  partials_.count = seed.count;
  unbent_hz_ = seed_hz_ = seed.hz;
  for (size_t k = 0; k < seed.count; ++k) {
    width_hz_[k] = widthOf(seed, k);
    partials_.re[k] = seed.amplitude[k] * std::cos(seed.phase[k]);
    partials_.im[k] = seed.amplitude[k] * std::sin(seed.phase[k]);
  }
  retune();
  const Root root = power_ > 0 ? rootOf(seed) : Root{seed.hz[0], true};
  const Seconds period{1 / root.hz};
  single_note_ = root.single_note;
  together_per_s_ =
      std::min(kTogetherPerPeriod * root.hz, root.single_note ? kFastestTogetherPerS : kChordTogetherPerS);
  each_per_s_ = std::min(kFollowingShare * root.hz, root.single_note ? kFastestFollowingPerS : kChordTogetherPerS / 2);
  fit_share_ = hop_.shareOf({std::max(period.value, root.single_note ? kShortestFit.value : 2 * kShortestFit.value)});
  learning_s_ = power_ > 0 ? 0 : static_cast<float>(std::max(period.value, kShortestLearning.value));
}

void StringFollower::hear(std::span<const float> input) {
  measureError(input);
  if (!settled()) {
    learning_s_ -= hop_.seconds();
    recent_ = lasting_ = {};
    correctEach(kLearningShare, kFastestLearningPerS);
  } else if (steering_) {
    const Drift drift = sharedDrift();
    steerEach(single_note_ ? drift.radians_per_hz : 0);
    steerTogether(drift);
    correctEach(kFollowingShare, kFastestFollowingPerS);
  } else {
    correctEach(kFollowingShare, kFastestFollowingPerS);
    keepUnderCeiling();
  }
  retune();
}

void StringFollower::letGo() {
  steering_ = false;
  for (size_t k = 0; k < partials_.count; ++k) {
    ceiling_[k] = partials_.length(k);
  }
}

PerPartial StringFollower::amplitudes() const {
  PerPartial clean{};
  for (size_t k = 0; k < partials_.count; ++k) {
    clean[k] =
        std::sqrt(std::max(partials_.re[k] * partials_.re[k] + partials_.im[k] * partials_.im[k] - noise_[k], 0.0F));
  }
  return clean;
}

float StringFollower::presence() const {
  return std::sqrt(heard_energy_ / std::max({kFullPresence * predicted_energy_, heard_energy_, 1e-20F}));
}

void StringFollower::measureError(std::span<const float> input) {
  std::array<float, Hop::kMaxFrames> scratch;
  const std::span<float> error = std::span(scratch).first(input.size());
  std::fill(error.begin(), error.end(), 0.0F);
  addSinusoids(partials_, kAllOne, kAllZero, error);
  const float predicted = dotProduct(error, error);
  std::transform(input.begin(), input.end(), error.begin(), error.begin(), std::minus());

  const Fit fit{dotProduct(input, input), dotProduct(error, error)};
  recent_.add(fit, fit_share_);
  lasting_.add(fit, hop_.shareOf(kLastingFit));

  heard_energy_ += hop_.shareOf(kPresenceMemory) * (fit.input + 1e-20F - heard_energy_);
  predicted_energy_ += hop_.shareOf(kPresenceMemory) * (predicted - predicted_energy_);

  // Scaled so that an error which is a sinusoid reads as its amplitude.
  for (float& sample : error) {
    sample *= 2 / static_cast<float>(input.size());
  }
  correlate(partials_, error, error_re_, error_im_);
}

void StringFollower::correctEach(float width_share, float fastest_per_s) {
  for (size_t k = 0; k < partials_.count; ++k) {
    const float share = std::min(width_share * bend_ * width_hz_[k], fastest_per_s) * hop_.seconds();
    partials_.re[k] += share * error_re_[k];
    partials_.im[k] += share * error_im_[k];
    noise_[k] += share * (share * (error_re_[k] * error_re_[k] + error_im_[k] * error_im_[k]) - noise_[k]);
  }
}

StringFollower::Drift StringFollower::sharedDrift() const {
  PerPartial louder;
  PerPartial ahead;
  PerPartial power;
  for (size_t k = 0; k < partials_.count; ++k) {
    const float re = partials_.re[k];
    const float im = partials_.im[k];
    louder[k] = error_re_[k] * re + error_im_[k] * im;
    ahead[k] = error_im_[k] * re - error_re_[k] * im;
    power[k] = re * re + im * im;
  }
  const auto sum = [&](const PerPartial& values, const PerPartial& weights) {
    return dotProduct(std::span(values).first(partials_.count), weights);
  };
  const float most_ahead = kMostLead * 2 * power_;
  return {
      .growth = sum(louder, kAllOne) / (2 * power_ + 1e-20F),
      .radians_per_hz = std::clamp(sum(ahead, kAllOne), -most_ahead, most_ahead) / (sum(power, unbent_hz_) + 1e-20F)};
}

/// What the shared loop will correct is left out, or a bend would end up split between the two.
void StringFollower::steerEach(float shared_radians_per_hz) {
  const float floor = kSteeringFloor * power_ + 1e-20F;
  const float hz_per_pull = hop_.seconds() / (kEachDamping * kTurn * bend_);
  for (size_t k = 0; k < partials_.count; ++k) {
    const float re = partials_.re[k];
    const float im = partials_.im[k];
    const float error_power = error_re_[k] * error_re_[k] + error_im_[k] * error_im_[k];
    const float power = re * re + im * im;
    const float ahead = error_im_[k] * re - error_re_[k] * im - shared_radians_per_hz * unbent_hz_[k] * power;
    const float lead = ahead / (power + kDoubtInError * error_power + floor);
    const float per_s = std::min(kFollowingShare * bend_ * width_hz_[k], kFastestFollowingPerS);
    const float reach = kFarthestStray * width_hz_[k];
    const float stray = unbent_hz_[k] - seed_hz_[k] + lead * per_s * per_s * hz_per_pull;
    unbent_hz_[k] = seed_hz_[k] + std::min(std::max(stray, -reach), reach);
  }
}

void StringFollower::steerTogether(Drift drift) {
  const float share = together_per_s_ * std::min(bend_, 1.0F) * hop_.seconds();
  const float growth = std::clamp(0.5F * share * drift.growth, -kMostGrowth, kMostGrowth);
  for (size_t k = 0; k < partials_.count; ++k) {
    // A turn by 2 atan(half), which keeps the length whatever the angle.
    const float half = 0.5F * share * drift.radians_per_hz * unbent_hz_[k];
    const float scale = (1 + growth) / (1 + half * half);
    const float re = partials_.re[k];
    const float im = partials_.im[k];
    partials_.re[k] = scale * (re * (1 - half * half) - im * 2 * half);
    partials_.im[k] = scale * (im * (1 - half * half) + re * 2 * half);
  }
  const float per_s = share / hop_.seconds() + each_per_s_;
  bend_ += drift.radians_per_hz / kTurn * per_s * per_s / kTogetherDamping * hop_.seconds();
  bend_ = std::clamp(bend_, 1 / kWidestBend, kWidestBend);
}

void StringFollower::keepUnderCeiling() {
  const float fall = 1 - (kCeilingFallPerS + kAbsentFallPerS * (1 - presence())) * hop_.seconds();
  for (size_t k = 0; k < partials_.count; ++k) {
    const float amplitude = partials_.length(k) + 1e-20F;
    const float scale = std::min(ceiling_[k] / amplitude, 1.0F);
    partials_.re[k] *= scale;
    partials_.im[k] *= scale;
    ceiling_[k] = std::min(ceiling_[k] * fall, 0.5F * (ceiling_[k] + kCeilingHeadroom * amplitude));
  }
}

void StringFollower::retune() {
  const float radians_per_hz = bend_ * hop_.radiansPerHz();
  for (size_t k = 0; k < partials_.count; ++k) {
    const float radians = unbent_hz_[k] * radians_per_hz;
    const float audible = radians < kFastestTurn ? 1 : 0;
    partials_.tune(k, radians);
    partials_.re[k] *= audible;
    partials_.im[k] *= audible;
  }
  const std::span<const float> re = std::span(partials_.re).first(partials_.count);
  const std::span<const float> im = std::span(partials_.im).first(partials_.count);
  power_ = 0.5F * (dotProduct(re, re) + dotProduct(im, im));
}

}  // namespace backline::dsp::sustain
