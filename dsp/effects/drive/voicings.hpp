// What makes one drive differ from another: the filters before, between and after its clipping stages.
#pragma once

#include <array>
#include <string_view>

#include "dsp/blocks/filter_spec.hpp"

namespace backline::dsp {

/// One valve, transistor or pair of diodes, with the coupling to what follows it.
struct StageSpec {
  double gain_db = 0;  ///< In front of the curve x / sqrt(1 + x^2).
  float bias = 0;      ///< Moves the resting point along the curve, for even harmonics.
  float bleed = 0;     ///< The share that passes unclipped, as it does round diodes in a feedback loop.
  double low_cut_hz = 0;
  double high_cut_hz = 0;
};

struct Voicing {
  static constexpr size_t kMostStages = 4;

  /// The gain knob's range.
  double least_gain_db;
  double most_gain_db;
  /// Decides which strings clip most: bass taken out here makes a drive tight.
  std::array<FilterSpec, 2> before;
  /// How far loud playing pushes the first stage off centre, as a share of its RMS level. It keeps the even harmonics
  /// however hard the stages clip.
  float bias_shift;
  size_t stage_count;
  std::array<StageSpec, kMostStages> stages;
  /// The tone stack with its knobs at noon.
  std::array<FilterSpec, 3> after;
  /// Where the bass, middle and treble knobs work.
  std::array<double, 3> stack_hz;
  /// The output stops rising with the gain at about `knee_db`, and `trim_db` brings that level to the input's. Both are
  /// fitted to the K-weighted loudness of guitars that are played in at -24 LUFS.
  double knee_db;
  double trim_db;
  /// The lowest inner rate at which it aliases too little to hear.
  double inner_rate_hz;
};

inline constexpr auto kVoicingNames =
    std::to_array<std::string_view>({"overdrive", "distortion", "fuzz", "clean", "crunch", "lead", "metal"});

/// `voicing` is a position in kVoicingNames.
const Voicing& voicingAt(size_t voicing);

}  // namespace backline::dsp
