#include "dsp/analysis/methods.hpp"

#include "dsp/analysis/papers/amdf.hpp"
#include "dsp/analysis/papers/autocorrelation.hpp"
#include "dsp/analysis/papers/paper_onsets.hpp"
#include "dsp/analysis/papers/peak_pattern.hpp"
#include "dsp/analysis/papers/spectrum_peak.hpp"
#include "dsp/analysis/tracker.hpp"

namespace backline::dsp {
namespace {

class TrackerPitch final : public PitchDetector {
 public:
  TrackerPitch(SampleRate rate, PitchRange range) : tracker_(rate, range) {}

  bool hear(float sample) override { return tracker_.hear(sample).estimate; }
  [[nodiscard]] Pitch pitch() const override { return tracker_.pitch(); }
  void reset() override { tracker_.reset(); }

 private:
  Tracker tracker_;
};

class TrackerOnsets final : public OnsetDetector {
 public:
  TrackerOnsets(SampleRate rate, PitchRange range) : tracker_(rate, range) {}

  bool hear(float sample) override { return tracker_.hear(sample).onset; }
  void setSensitivity(double sensitivity) override { tracker_.setSensitivity(sensitivity); }
  void reset() override { tracker_.reset(); }

 private:
  Tracker tracker_;
};

}  // namespace

std::unique_ptr<PitchDetector> makePitchDetector(PitchMethod method, SampleRate rate, PitchRange range) {
  switch (method) {
    case PitchMethod::kPeaks:
      return std::make_unique<PeakPatternPitch>(rate, range);
    case PitchMethod::kAmdf:
      return std::make_unique<AmdfPitch>(rate, range);
    case PitchMethod::kSpectrum:
      return std::make_unique<SpectrumPeakPitch>(rate, SpectrumPeakSettings{.range = range});
    case PitchMethod::kAutocorrelation:
      return std::make_unique<AutocorrelationPitch>(rate, Normalisation::kOff);
    case PitchMethod::kNormalised:
      return std::make_unique<AutocorrelationPitch>(rate, Normalisation::kOn);
    case PitchMethod::kTracker:
      break;
  }
  return std::make_unique<TrackerPitch>(rate, range);
}

std::unique_ptr<OnsetDetector> makeOnsetDetector(OnsetMethod method, SampleRate rate, PitchRange range) {
  switch (method) {
    case OnsetMethod::kEnergy:
      return std::make_unique<EnergyRatioOnsets>(rate);
    case OnsetMethod::kLeaky:
      return std::make_unique<LeakyIntegratorOnsets>(rate);
    case OnsetMethod::kEnvelope:
      return std::make_unique<EnvelopeGateOnsets>(rate);
    case OnsetMethod::kTracker:
      break;
  }
  return std::make_unique<TrackerOnsets>(rate, range);
}

}  // namespace backline::dsp
