#include "dsp/effects/synth/synth.hpp"

#include <cmath>

#include "dsp/blocks/track.hpp"
#include "dsp/effects/synth/keyboard.hpp"

namespace backline::dsp {

constinit const EffectType Synth::kType{.id = "synth",
                                        .name = "Synth",
                                        .category = Category::kSynth,
                                        .tail = Tail::kRings,
                                        .help = "Plays a synthesizer voice from the guitar or bass.",
                                        .params = kParams,
                                        .construct = construct<Synth>};

Synth::Synth(const EffectSetup& setup)
    : keyboard_(std::make_unique<synth::Keyboard>(setup.rate,
                                                  rangeOf(static_cast<Instrument>(setup.values[kInstrument])),
                                                  static_cast<PitchMethod>(setup.values[kPitchMethod]))),
      filter_(setup.rate),
      filter_envelope_(setup.rate),
      envelope_(setup.rate),
      pick_guard_(setup.rate) {}

Synth::~Synth() = default;

void Synth::set(size_t param, float value, Ramp ramp) {
  synth::KeyboardSettings& keys = keyboard_->settings();
  synth::Adsr& envelope = param < kAttack ? filter_envelope_ : envelope_;
  switch (static_cast<Knob>(param)) {
    case kSource:
      keys.needs_pitch = value == 0;
      guitar_share_.set(value, ramp);
      break;
    case kWave:
      oscillator_.setWave(static_cast<synth::Wave>(value), ramp);
      break;
    case kOctave:
      keys.octave = static_cast<int>(std::lround(value));
      break;
    case kSnap:
      keys.snap = value != 0;
      break;
    case kGlide:
      keys.glide = milliseconds(value);
      break;
    case kFilter:
      filter_.setKind(static_cast<synth::FilterKind>(value), ramp);
      break;
    case kCutoff:
      filter_.setCutoff({value}, ramp);
      break;
    case kQ:
      filter_.setQ(value, ramp);
      break;
    case kSweep:
      filter_.setSweep(value, ramp);
      break;
    case kAttack:
      pick_guard_.setAttack(milliseconds(value));
      [[fallthrough]];
    case kFilterAttack:
      envelope.setAttack(milliseconds(value));
      break;
    case kFilterDecay:
    case kDecay:
      envelope.setDecay(milliseconds(value));
      break;
    case kFilterSustain:
    case kSustain:
      envelope.setSustain(value, ramp);
      break;
    case kFilterRelease:
    case kRelease:
      envelope.setRelease(milliseconds(value));
      break;
    case kDynamics:
      keys.dynamics = value;
      break;
    case kOpen:
      keys.open_db = value;
      break;
    case kClose:
      keys.close_db = value;
      break;
    case kLevel:
      level_.set(Decibels{value}.gain(), ramp);
      break;
    case kMix:
      mix_.setEqualPower(value, ramp);
      break;
    case kInstrument:
    case kPitchMethod:  // read by the constructor
      break;
  }
}

void Synth::process(StereoBlock block) {
  Track<Frame> voice;
  for (size_t frame = 0; frame < block.size(); ++frame) {
    listen(block[frame].mid());
    voice[frame] = nextVoice(block[frame]);
  }
  mix_.process(block, voice);
}

inline void Synth::listen(float sample) {
  const synth::Keyboard::Touch touch = keyboard_->hear(sample);
  if (touch == synth::Keyboard::Touch::kPress) {
    filter_envelope_.press();
    envelope_.press();
  } else if (touch == synth::Keyboard::Touch::kLetGo) {
    filter_envelope_.letGo();
    envelope_.letGo();
  }
}

inline Frame Synth::nextVoice(Frame input) {
  const float cycles_per_frame = keyboard_->nextCyclesPerFrame();
  const float peak = keyboard_->nextPeak();
  const float guitar_share = guitar_share_.next();
  const float sweep = filter_envelope_.next();
  const float envelope = envelope_.next();
  const float guarded = pick_guard_.next(input, envelope);
  const float gain = level_.next() * (envelope + guitar_share * (guarded - envelope));
  if (envelope_.idle()) {
    oscillator_.rest();
    filter_.rest();
    return {};
  }
  const Frame source = blend(Frame::both(peak * oscillator_.next(cycles_per_frame)), input, guitar_share);
  return filter_.next(source, sweep) * gain;
}

void Synth::reset() {
  keyboard_->reset();
  oscillator_.reset();
  filter_.reset();
  filter_envelope_.reset();
  envelope_.reset();
  pick_guard_.reset();
}

}  // namespace backline::dsp
