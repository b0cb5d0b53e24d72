#include "dsp/effects/cab/cab.hpp"

#include "dsp/blocks/level.hpp"

namespace backline::dsp {
namespace {

bool tidiesFile(const EffectSetup& setup) { return setup.asset && setup.values[Cab::kRaw] == 0; }

/// Trimming and levelling come first, so that they come out the same at every rate.
ImpulseResponse responseFor(const EffectSetup& setup) {
  if (!setup.asset) {
    return resampled(levelled(speakerResponse(static_cast<size_t>(setup.values[Cab::kSpeaker]))), setup.rate);
  }
  const auto& file = dynamic_cast<const ImpulseResponse&>(*setup.asset);
  return resampled(tidiesFile(setup) ? levelled(trimmed(file)) : file, setup.rate);
}

}  // namespace

constinit const EffectType Cab::kType{.id = "cab",
                                      .name = "Cabinet",
                                      .category = Category::kCabinet,
                                      .tail = Tail::kRings,
                                      .help = "A miked speaker, for playing straight into a PA or headphones.",
                                      .params = kParams,
                                      .construct = construct<Cab>};

Cab::Cab(const EffectSetup& setup) : Cab(responseFor(setup), tidiesFile(setup)) {}

Cab::Cab(const ImpulseResponse& response, bool blocks_dc)
    : rate_(response.rate),
      length_(response.length()),
      latency_(response.latency),
      blocks_dc_(blocks_dc),
      convolver_(response) {}

void Cab::set(size_t param, float value, Ramp ramp) {
  switch (static_cast<Knob>(param)) {
    case kLowCut:  // left on at its lowest, it is the DC filter
      low_cut_.set(blocks_dc_ ? BiquadShape::highPass(Corner::at(Hertz{value}, rate_)) : lowCut(Hertz{value}, rate_),
                   ramp);
      break;
    case kHighCut:
      high_cut_.set(highCut(Hertz{value}, rate_), ramp);
      break;
    case kLevel:
      glideLevel(level_, Decibels{value}, ramp);
      break;
    case kMix:
      mix_.set(value, ramp);
      break;
    case kFile:
    case kSpeaker:
    case kRaw:
      break;
  }
}

void Cab::process(StereoBlock block) {
  if (!mix_.moving() && mix_.target() == 1) [[likely]] {
    colour(block);
    return;
  }
  Track<Frame> wet;
  std::copy(block.begin(), block.end(), wet.begin());
  colour({wet.data(), block.size()});
  const Track<float> mix = nextTrack(mix_, block.size());
  for (size_t frame = 0; frame < block.size(); ++frame) {
    block[frame] = blend(block[frame], wet[frame], mix[frame]);
  }
}

void Cab::colour(StereoBlock block) {
  convolver_.process(block);
  low_cut_.process(block);
  high_cut_.process(block);
  amplify(block, level_, block);
}

void Cab::reset() {
  convolver_.clear();
  low_cut_.clear();
  high_cut_.clear();
}

}  // namespace backline::dsp
