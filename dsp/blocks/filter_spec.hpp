// A fixed filter as a table of voicings writes it: in hertz and decibels, for any sample rate.
#pragma once

#include "dsp/blocks/biquad.hpp"

namespace backline::dsp {

struct FilterSpec {
  enum Kind { kWire, kLowPass, kHighPass, kBell, kLowShelf, kHighShelf };

  [[nodiscard]] BiquadShape at(SampleRate rate) const {
    const Corner corner = Corner::at(Hertz{hz}, rate);
    switch (kind) {
      case kLowPass:
        return BiquadShape::lowPass(corner, q);
      case kHighPass:
        return BiquadShape::highPass(corner, q);
      case kBell:
        return BiquadShape::bell(corner, q, Decibels{boost_db});
      case kLowShelf:
        return BiquadShape::lowShelf(corner, Decibels{boost_db}, q);
      case kHighShelf:
        return BiquadShape::highShelf(corner, Decibels{boost_db}, q);
      case kWire:
        break;
    }
    return {};
  }

  Kind kind = kWire;
  double hz = 1000;
  float q = kFlatQ;
  double boost_db = 0;
};

}  // namespace backline::dsp
