// The reverb's feedback delay network: delay lines that feed each other through a Hadamard matrix.
#pragma once

#include <span>
#include <vector>

#include "dsp/blocks/crossfade.hpp"
#include "dsp/core/frame.hpp"
#include "dsp/effects/reverb/circulate.hpp"
#include "dsp/effects/reverb/diffuser.hpp"

namespace backline::dsp {

/// With 4 lines this is the network of Zhang et al. With 16 it also diffuses its input and slowly turns its matrix,
/// which keeps any resonance from standing still. Unlike sweeping the lines' lengths, turning needs no interpolation
/// and loses no energy, so the decay stays exact.
class Tank {
 public:
  /// `lines` is kFewestLines or kMostLines.
  Tank(size_t lines, SampleRate rate);

  void tune(const Room& room, Ramp ramp);

  /// Replaces a hop of sound with the room's answer.
  void process(std::span<Frame, kHopFrames> hop);

  void clear();

  [[nodiscard]] Seconds longestPause() const;

 private:
  void tapSettled(StereoHop& input);
  void tapFading(StereoHop& input);
  void turn();

  SampleRate rate_;
  Diffuser left_diffuser_;
  Diffuser right_diffuser_;
  std::vector<HopLine> lines_;
  Crossfade<Tuning> tuning_;  // steps once a hop
  float faded_ = 0;           // how far that fade had come at the end of the last hop
  PairTurns turn_per_hop_{};
  Circuit circuit_;
  PerLine<HopSamples> fading_taps_{};
};

}  // namespace backline::dsp
