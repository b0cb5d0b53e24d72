#include "dsp/effects/eq.hpp"

#include <algorithm>

#include "dsp/blocks/level.hpp"
#include "dsp/blocks/track.hpp"

namespace backline::dsp {

constinit const EffectType Eq::kType{.id = "eq",
                                     .name = "EQ",
                                     .category = Category::kFilter,
                                     .tail = Tail::kNone,
                                     .help = "Shapes the tone with five bands and two cuts.",
                                     .params = kParams,
                                     .construct = construct<Eq>};

void Eq::set(size_t param, float value, Ramp ramp) {
  switch (param) {
    case kLowCut:
      low_cut_.set(lowCut(Hertz{value}, rate_), ramp);
      break;
    case kHighCut:
      high_cut_.set(highCut(Hertz{value}, rate_), ramp);
      break;
    case kLevel:
      glideLevel(level_, Decibels{value}, ramp);
      break;
    default:
      setSection(param, value, ramp);
  }
}

void Eq::setSection(size_t param, float value, Ramp ramp) {
  Section& section = *std::find_if(sections_.rbegin(), sections_.rend(),
                                   [&](const Section& other) { return other.first_knob <= param; });
  if (param == section.first_knob) {
    section.spec.boost_db = value;
  } else if (param == section.first_knob + 1) {
    section.spec.hz = value;
  } else {
    section.spec.q = value;
  }
  section.filter.set(section.spec.at(rate_), ramp);
}

void Eq::process(StereoBlock block) {
  low_cut_.process(block);
  for (Section& section : sections_) {
    section.filter.process(block);
  }
  high_cut_.process(block);
  amplify(block, level_, block);
}

void Eq::reset() {
  low_cut_.clear();
  for (Section& section : sections_) {
    section.filter.clear();
  }
  high_cut_.clear();
}

}  // namespace backline::dsp
