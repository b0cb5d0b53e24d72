// Reduces a signal to what the segmenter needs, about every 1.3 ms: a pitch, a level and perhaps an onset.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>

#include "dsp/analysis/detectors.hpp"
#include "dsp/analysis/instrument.hpp"
#include "dsp/analysis/methods.hpp"
#include "dsp/analysis/onset/onset.hpp"
#include "dsp/analysis/signal/history.hpp"
#include "dsp/analysis/tracker.hpp"
#include "dsp/core/units.hpp"
#include "dsp/notes/hearing.hpp"

namespace backline::dsp {

class NoteEar {
 public:
  NoteEar(SampleRate rate, PitchRange range, PitchMethod method);

  /// True if this sample completed a hearing.
  bool hear(float sample) {
    ++frame_;
    hop_low_ = std::min(hop_low_, sample);
    hop_high_ = std::max(hop_high_, sample);
    if (!tracker_) {
      return hearByPaper(sample);
    }
    const Tracker::News news = tracker_->hear(sample);
    if (news.estimate) {
      conclude(tracker_->pitch());
      hearing_.onset = news.onset ? std::optional(tracker_->onset()) : std::nullopt;
    }
    return news.estimate;
  }

  [[nodiscard]] const Hearing& hearing() const { return hearing_; }
  [[nodiscard]] int64_t frame() const { return frame_; }

  /// As `OnsetDetector::setSensitivity`, for the tracker's onsets.
  void setSensitivity(double sensitivity);
  void reset();

 private:
  static constexpr float kBeyondAnySample = 1e6F;

  bool hearByPaper(float sample);
  void conclude(Pitch pitch);
  [[nodiscard]] float swing(size_t from_age, size_t hops) const;

  SampleRate rate_;
  std::optional<Tracker> tracker_;
  std::unique_ptr<PitchDetector> paper_;  // where there is no tracker
  size_t longest_period_hops_;
  History lows_;  // one a hop
  History highs_;

  int64_t frame_ = 0;
  float hop_low_ = kBeyondAnySample;
  float hop_high_ = -kBeyondAnySample;
  bool rising_ = false;
  Hearing hearing_;
};

}  // namespace backline::dsp
