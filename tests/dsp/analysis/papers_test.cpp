// What makes each paper's method that paper's.
#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "base/error.hpp"
#include "dsp/analysis/papers/amdf.hpp"
#include "dsp/analysis/papers/autocorrelation.hpp"
#include "dsp/analysis/papers/paper_onsets.hpp"
#include "dsp/analysis/papers/peak_pattern.hpp"
#include "dsp/analysis/papers/pedal_input.hpp"
#include "dsp/analysis/papers/spectrum_peak.hpp"
#include "tests/dsp/analysis/playing.hpp"

namespace backline::test {
namespace {

constexpr dsp::PitchRange kGuitarRange = rangeOf(dsp::Instrument::kGuitar);

double lastHz(dsp::PitchDetector&& detector, std::span<const float> signal) {
  return pitchesOf(detector, signal).back().pitch.frequency_hz;
}

}  // namespace

TEST(PedalInput, IsLinearPhaseOfOrder187AndPasses1kHzButStops1500Hz) {
  dsp::Decimator input = dsp::pedalInput(kTestRate);
  Signal response;
  for (const float sample : joined({1}, Signal(300))) {
    ASSERT_TRUE(input.push(sample));
    response.push_back(input.output());
  }
  EXPECT_EQ(std::count(response.begin(), response.end(), 0.0F), 301 - 188);
  EXPECT_TRUE(std::equal(response.begin(), response.begin() + 188, response.rend() - 188));

  const auto gain_db = [&input](double hz) {
    Signal tone = sine(hz, 0.1);
    const double before_db = levelDb(cut(tone, 0.06, 0.1));
    for (float& sample : tone) {
      input.push(sample);
      sample = input.output();
    }
    return levelDb(cut(tone, 0.06, 0.1)) - before_db;
  };
  EXPECT_NEAR(gain_db(1000), 0, 0.3);
  EXPECT_LT(gain_db(1500), -33);
}

TEST(PeakPattern, FindsThePeriodAmongSeveralTallPeaks) {
  const Signal three_peaks = held(110, 0.2, {.partials = {0.2, 0.15, 1}});
  EXPECT_LT(centsOff(lastHz(dsp::PeakPatternPitch(kTestRate, kGuitarRange), three_peaks), 110), 5);
}

TEST(Amdf, WaitsForFourBuffersToAgree) {
  dsp::AmdfPitch amdf(kTestRate, kGuitarRange);
  std::vector<bool> voiced;
  for (const auto& row : pitchesOf(amdf, joined(held(440, 5 * 1024 / 48000.0), held(587, 4 * 1024 / 48000.0)))) {
    voiced.push_back(row.pitch.voiced);
  }
  EXPECT_THAT(voiced, testing::ElementsAre(false, false, false, true, true, false, false, false, true));
}

TEST(Amdf, InterpolatesBetweenLags) {
  const double hz = 48000 / 50.5;  // a whole lag is 17 cents off
  EXPECT_LT(centsOff(lastHz(dsp::AmdfPitch(kTestRate, kGuitarRange), held(hz, 0.2)), hz), 2);
}

TEST(SpectrumPeak, TheTenWindowsHaveTheirTextbookMeansAndAllFindANote) {
  constexpr std::array kMeans{0.5, 0.5, 0.5, 0.42, 0.637, 0.495, 0.54, 0.589, 1.0, 0.5};
  static_assert(kMeans.size() == dsp::kWindowShapeNames.size());
  for (size_t index = 0; index < kMeans.size(); ++index) {
    SCOPED_TRACE(dsp::kWindowShapeNames.at(index));
    const auto shape = static_cast<dsp::WindowShape>(index);
    const auto window = shapedWindow(shape, 1001);
    EXPECT_NEAR(window[500], 1, 1e-6);
    EXPECT_NEAR(std::accumulate(window.begin(), window.end(), 0.0) / 1001, kMeans.at(index), 0.002);
    EXPECT_LT(centsOff(lastHz(dsp::SpectrumPeakPitch(kTestRate, {.window = shape}), held(440, 0.12)), 440), 5);
  }
}

TEST(SpectrumPeak, NamesTheStrongestPartialWithinItsRange) {
  const Signal note = held(110, 0.12, {.partials = {0.6, 1}});
  EXPECT_NEAR(lastHz(dsp::SpectrumPeakPitch(kTestRate, {}), note), 220, 1);
  EXPECT_NEAR(lastHz(dsp::SpectrumPeakPitch(kTestRate, {.range = {{80}, {160}}}), note), 110, 1);
}

TEST(SpectrumPeak, EstimatesAtItsRateAndIgnoresChangesWithinItsTolerance) {
  const auto steps = [](double time) { return time < 0.2 ? 440 : 443 + (time < 0.4 ? 0 : 7); };
  dsp::SpectrumPeakPitch spectrum(kTestRate, {.estimates = {10}, .tolerance_cents = 20});
  const auto track = pitchesOf(spectrum, sung(steps, 0.6));
  ASSERT_EQ(track.size(), 6);
  EXPECT_EQ(track[3].pitch.frequency_hz, track[0].pitch.frequency_hz);
  EXPECT_NEAR(track[5].pitch.frequency_hz, 450, 0.5);
}

TEST(SpectrumPeak, RefusesSettingsOutOfRange) {
  EXPECT_THROW(dsp::SpectrumPeakPitch(kTestRate, {.range = {{10}, {100}}}), Error);
  EXPECT_THROW(dsp::SpectrumPeakPitch(kTestRate, {.range = {{200}, {100}}}), Error);
  EXPECT_THROW(dsp::SpectrumPeakPitch(kTestRate, {.estimates = {0}}), Error);
  EXPECT_THROW(dsp::SpectrumPeakPitch(kTestRate, {.tolerance_cents = -1}), Error);
}

TEST(Autocorrelation, ReachesFromEb3ToG6AndWithNormalisationDownToG2) {
  const auto off = [](double hz, dsp::Normalisation normalisation) {
    const Signal note = held(hz, 0.1, {.partials = {1, 0.3}});
    return centsOff(lastHz(dsp::AutocorrelationPitch(kTestRate, normalisation), note), hz);
  };
  EXPECT_LT(off(155.6, dsp::Normalisation::kOff), 50);
  EXPECT_LT(off(1568, dsp::Normalisation::kOff), 20);
  EXPECT_GT(off(98, dsp::Normalisation::kOff), 50);
  EXPECT_LT(off(98, dsp::Normalisation::kOn), 50);
}

TEST(EnergyRatio, NeedsFourTimesTheEnergyOfTheLastBuffer) {
  for (const float step : {1.9F, 2.1F}) {
    dsp::EnergyRatioOnsets detector(kTestRate);
    EXPECT_EQ(onsetsOf(detector, joined(Signal(4096, 0.1F), Signal(4096, 0.1F * step))).size(), step > 2 ? 2 : 1);
  }
}

TEST(EnvelopeGate, OpensAtOnceAndClosesOnlyBelowTheLowerThreshold) {
  dsp::EnvelopeGateOnsets gate(kTestRate);
  gate.setThresholds({-20}, {-40});
  EXPECT_THAT(onsetsOf(gate, Signal(480, 0.05F)), testing::IsEmpty());
  EXPECT_TRUE(gate.hear(0.11F));
  onsetsOf(gate, Signal(4800, 0.0272F));
  EXPECT_TRUE(gate.isOpen());
  onsetsOf(gate, silence(0.0095));  // it falls by a factor of e in 10 ms
  EXPECT_TRUE(gate.isOpen());
  onsetsOf(gate, silence(0.001));
  EXPECT_FALSE(gate.isOpen());
}

}  // namespace backline::test
