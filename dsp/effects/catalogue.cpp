#include "dsp/effects/catalogue.hpp"

#include <array>
#include <vector>

#include "base/names.hpp"
#include "dsp/effects/amp/amp.hpp"
#include "dsp/effects/cab/cab.hpp"
#include "dsp/effects/chorus.hpp"
#include "dsp/effects/compressor.hpp"
#include "dsp/effects/delay.hpp"
#include "dsp/effects/drive/drive.hpp"
#include "dsp/effects/eq.hpp"
#include "dsp/effects/flanger.hpp"
#include "dsp/effects/gate.hpp"
#include "dsp/effects/phaser.hpp"
#include "dsp/effects/reverb/reverb.hpp"
#include "dsp/effects/sustain/sustain.hpp"
#include "dsp/effects/synth/synth.hpp"
#include "dsp/effects/tremolo.hpp"
#include "dsp/effects/vibrato.hpp"
#include "dsp/effects/volume.hpp"
#include "dsp/effects/wah.hpp"

namespace backline::dsp {

std::span<const EffectType* const> catalogue() {
  // In the order of a pedalboard, from the guitar to the PA.
  static constexpr std::array kAll{
      &Gate::kType,   &Sustain::kType, &Synth::kType,   &Wah::kType,    &Compressor::kType, &Drive::kType,
      &Amp::kType,    &Cab::kType,     &Eq::kType,      &Volume::kType, &Phaser::kType,     &Flanger::kType,
      &Chorus::kType, &Vibrato::kType, &Tremolo::kType, &Delay::kType,  &Reverb::kType,
  };
  return kAll;
}

const EffectType& findEffect(std::string_view id) {
  std::vector<std::string_view> known;
  for (const EffectType* type : catalogue()) {
    if (sameName(type->id, id)) {
      return *type;
    }
    known.push_back(type->id);
  }
  throw unknownName("effect", id, known);
}

}  // namespace backline::dsp
