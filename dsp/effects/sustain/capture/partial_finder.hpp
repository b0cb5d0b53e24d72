// Finds the partials of the last fraction of a second in its spectrum, one step a hop, so that no block pays for all.
#pragma once

#include <span>
#include <vector>

#include "dsp/effects/sustain/hop.hpp"
#include "dsp/effects/sustain/voice/partials.hpp"
#include "dsp/fft/real_fft.hpp"

namespace backline::dsp::sustain {

class PartialFinder {
 public:
  /// Parts two partials 6 Hz apart: a semitone on the lowest strings of a chord. Longer would hold a duller sound.
  static constexpr Seconds kLongestWindow{16384.0 / 48000};

  explicit PartialFinder(Hop hop);

  /// Starts a search in the newest sound. The window is cut to kLongestWindow.
  void search(std::span<const float> newest_first, Seconds window);
  void cancel() { step_ = Step::kIdle; }

  /// Once in each later hop. True if that has made `partials()` new.
  bool work();

  [[nodiscard]] bool searching() const { return step_ != Step::kIdle; }

  /// There may be none. They are as they were `hopsAgo()`, in the middle of the window.
  [[nodiscard]] const Partials& partials() const { return partials_; }
  [[nodiscard]] size_t hopsAgo() const { return hops_since_ + window_frames_ / 2 / hop_.frames(); }

 private:
  enum class Step { kIdle, kTransform, kMeasure, kPick };

  struct Peak {
    size_t bin;
    float power;
  };

  void measure();
  void pick();
  void dropSideLobes();
  void describe(size_t bin);
  [[nodiscard]] float floorAround(size_t bin) const;

  Hop hop_;
  RealFft fft_;

  std::vector<float> hann_;
  std::vector<float> power_;
  std::vector<float> floors_;  // one for each band
  std::vector<Peak> peaks_;
  size_t band_bins_;
  Step step_ = Step::kIdle;
  size_t window_frames_ = 0;
  size_t hops_since_ = 0;  // the end of the window
  Partials partials_;
};

}  // namespace backline::dsp::sustain
