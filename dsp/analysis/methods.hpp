// Every pitch and onset method by name. The names are in the order of the enums, with the default first, so they can
// serve as a parameter's choices.
#pragma once

#include <array>
#include <memory>
#include <string_view>

#include "dsp/analysis/detectors.hpp"
#include "dsp/analysis/instrument.hpp"
#include "dsp/core/units.hpp"

namespace backline::dsp {

enum class PitchMethod { kTracker, kPeaks, kAmdf, kSpectrum, kAutocorrelation, kNormalised };
inline constexpr auto kPitchMethodNames =
    std::to_array<std::string_view>({"tracker", "peaks", "amdf", "spectrum", "autocorrelation", "normalised"});

enum class OnsetMethod { kTracker, kEnergy, kLeaky, kEnvelope };
inline constexpr auto kOnsetMethodNames = std::to_array<std::string_view>({"tracker", "energy", "leaky", "envelope"});

/// Whoever wants both pitch and onsets from the tracker should own one `Tracker`, at half the cost of these two.
std::unique_ptr<PitchDetector> makePitchDetector(PitchMethod method, SampleRate rate, PitchRange range);
std::unique_ptr<OnsetDetector> makeOnsetDetector(OnsetMethod method, SampleRate rate, PitchRange range);

}  // namespace backline::dsp
