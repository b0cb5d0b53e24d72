#include "dsp/effects/vibrato.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/blocks/glide.hpp"

namespace backline::dsp {
namespace {

/// The swing, in periods, that gives each wave a top speed of 1.
constexpr float kSineSwing = 0.5F * std::numbers::inv_pi_v<float>;
constexpr float kTriangleSwing = 0.25F;

float bendOf(double cents) { return static_cast<float>(std::sinh(cents / 1200 * std::numbers::ln2)); }

/// The most that the tap travels, in the unit of `period`.
double vibratoTravel(double period, double bend) { return 2 * kTriangleSwing * period * bend; }

}  // namespace

constinit const EffectType Vibrato::kType{.id = "vibrato",
                                          .name = "Vibrato",
                                          .category = Category::kModulation,
                                          .tail = Tail::kNone,
                                          .help = "Bends the pitch up and down.",
                                          .params = kParams,
                                          .construct = construct<Vibrato>};

Vibrato::Vibrato(const EffectSetup& setup)
    : rate_(setup.rate), line_(Seconds{vibratoTravel(1 / kParams[kRate].min, bendOf(kParams[kDepth].max))}, rate_) {}

void Vibrato::set(size_t param, float value, Ramp ramp) {
  const float period = std::max(period_frames_.value(), period_frames_.target());
  const float bend = std::max(bend_.value(), bend_.target());
  switch (static_cast<Knob>(param)) {
    case kRate:
      glideTap(period_frames_, static_cast<float>(rate_.hz() / value), ramp, vibratoTravel(1, bend));
      break;
    case kDepth:
      glideTap(bend_, bendOf(value), ramp, vibratoTravel(period, 1));
      break;
    case kWave:
      glideTap(triangle_share_, value, ramp, vibratoTravel(period, bend));
      break;
  }
}

// The sweep rises from the shortest lag that there is, so the player waits no longer than the depth demands.
void Vibrato::process(StereoBlock block) {
  const Track<float> period = nextTrack(period_frames_, block.size());
  const Track<float> bend = nextTrack(bend_, block.size());
  const Track<float> triangle_share = nextTrack(triangle_share_, block.size());
  Track<Phase> phase;
  for (size_t frame = 0; frame < block.size(); ++frame) {
    lfo_.setSpeed(1 / period[frame]);
    phase[frame] = lfo_.next();
  }
  Track<Frame> lag;
  for (size_t frame = 0; frame < block.size(); ++frame) {
    const float sine = kSineSwing * (1 + sineWave(phase[frame]));
    const float triangle = kTriangleSwing * (1 + triangleWave(phase[frame]));
    const float sweep = std::max(0.0F, sine + (triangle - sine) * triangle_share[frame]);
    lag[frame] = Frame::both(SweptLine::kReach + sweep * period[frame] * bend[frame]);
  }
  line_.write(block);
  line_.readWritten(lag, block);
}

void Vibrato::reset() {
  line_.clear();
  lfo_.restart();
}

}  // namespace backline::dsp
