// One channel of a drive, from its input to the fixed part of its tone stack.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "dsp/blocks/oversampler.hpp"
#include "dsp/blocks/track.hpp"
#include "dsp/effects/drive/clip.hpp"
#include "dsp/effects/drive/voicings.hpp"

namespace backline::dsp {

/// A voicing worked out for one sample rate.
class DriveCircuit {
  struct StageState {
    float last_input = 0;
    float lows = 0;
    float output = 0;

    bool operator==(const StageState&) const = default;
  };

 public:
  /// All that one channel remembers. Two equal ones answer the same input alike.
  struct State {
    Oversampler oversampler;
    std::array<Biquad<float>, 2> before{};
    float power = 0;
    std::array<StageState, Voicing::kMostStages> stages{};
    std::array<Biquad<float>, 3> after{};

    bool operator==(const State&) const = default;
  };

  DriveCircuit(const Voicing& voicing, SampleRate rate);

  [[nodiscard]] State atRest() const { return {Oversampler(doublings_)}; }

  /// Of the oversampling and the clipping. The filters' phase is part of the voicing.
  [[nodiscard]] double lagFrames() const;

  void process(State& state, std::span<float> samples, const Track<float>& gain) const;

 private:
  struct Stage {
    ClipCurve curve;
    float low_cut_pole = 0;
    float high_cut_pole = 0;
  };

  void shapeInput(State& state, std::span<float> samples, const Track<float>& gain) const;
  static void runStage(const Stage& stage, StageState& state, std::span<float> samples);

  size_t doublings_;
  std::array<BiquadTuning, 2> before_;
  float power_pole_;
  float bias_shift_;
  std::vector<Stage> stages_;
  std::array<BiquadTuning, 3> after_;
};

}  // namespace backline::dsp
