#include "dsp/analysis/methods.hpp"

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

std::unique_ptr<PitchDetector> makePitchDetector(PitchMethod /*method*/, SampleRate rate, PitchRange range) {
  return std::make_unique<TrackerPitch>(rate, range);
}

std::unique_ptr<OnsetDetector> makeOnsetDetector(OnsetMethod /*method*/, SampleRate rate, PitchRange range) {
  return std::make_unique<TrackerOnsets>(rate, range);
}

}  // namespace backline::dsp
