#include "dsp/effects/volume.hpp"

#include "dsp/blocks/level.hpp"
#include "dsp/blocks/track.hpp"

namespace backline::dsp {

constinit const EffectType Volume::kType{.id = "volume",
                                         .name = "Volume",
                                         .category = Category::kDynamics,
                                         .tail = Tail::kNone,
                                         .help = "A volume pedal, or a fixed boost or cut.",
                                         .params = kParams,
                                         .construct = construct<Volume>};

void Volume::set(size_t param, float value, Ramp ramp) {
  switch (static_cast<Knob>(param)) {
    case kPosition:
      position_.set(value, ramp);
      break;
    case kHeel:
      heel_.set(value, ramp);
      break;
    case kLevel:
      glideLevel(level_, Decibels{value}, ramp);
      break;
  }
}

void Volume::process(StereoBlock block) {
  const Track<float> position = nextTrack(position_, block.size());
  const Track<float> heel = nextTrack(heel_, block.size());
  const Track<float> level = nextTrack(level_, block.size());
  for (size_t frame = 0; frame < block.size(); ++frame) {
    const float taper = position[frame] * position[frame] * position[frame];  // close to an audio potentiometer's
    block[frame] *= (taper + heel[frame] * (1 - taper)) * level[frame];
  }
}

}  // namespace backline::dsp
