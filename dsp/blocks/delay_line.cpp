#include "dsp/blocks/delay_line.hpp"

#include <algorithm>

#include "dsp/blocks/glide.hpp"

namespace backline::dsp {
namespace {

/// Shorter makes a turning knob flutter; longer makes it feel late.
constexpr Seconds kTapFade = milliseconds(60);

}  // namespace

DelayLine::DelayLine(size_t shortest_lag, size_t longest_lag, SampleRate rate)
    : rate_(rate), shortest_lag_(shortest_lag), ring_(longest_lag) {
  lag_.set(shortest_lag, Ramp{});
}

void DelayLine::setLag(Seconds lag, Ramp ramp) {
  lag_.set(std::clamp(rate_.frames(lag), shortest_lag_, ring_.size()), atLeast(ramp, rate_.samples(kTapFade)));
}

Frame DelayLine::at(size_t lag, size_t offset) const {
  if (lag <= head_ + offset) {
    return ring_[head_ + offset - lag];
  }
  return lapped_ ? ring_[head_ + offset + ring_.size() - lag] : Frame{};
}

void DelayLine::read(StereoBlock run) {
  const size_t lag = lag_.to();
  const size_t start = lag <= head_ ? head_ - lag : head_ + ring_.size() - lag;
  const bool in_one_piece = start + run.size() <= ring_.size() && (lapped_ || lag <= head_);
  if (in_one_piece && !lag_.moving()) {
    std::copy_n(&ring_[start], run.size(), run.begin());
    return;
  }
  for (size_t frame = 0; frame < run.size(); ++frame) {
    const float progress = lag_.next();
    const Frame newer = at(lag_.to(), frame);
    run[frame] = progress == 1 ? newer : blend(at(lag_.from(), frame), newer, progress);
  }
}

void DelayLine::write(std::span<const Frame> run) {
  while (!run.empty()) {
    const size_t frames = std::min(run.size(), ring_.size() - head_);
    std::copy_n(run.begin(), frames, &ring_[head_]);
    run = run.subspan(frames);
    head_ += frames;
    if (head_ == ring_.size()) {
      head_ = 0;
      lapped_ = true;
    }
  }
}

void DelayLine::clear() {
  head_ = 0;
  lapped_ = false;
  lag_.finish();
}

size_t DelayLine::longestRun() const {
  return lag_.moving() ? std::min({lag_.from(), lag_.to(), lag_.wanted()}) : lag_.to();
}

Seconds DelayLine::longestLag() const {
  const size_t frames = lag_.moving() ? std::max({lag_.from(), lag_.to(), lag_.wanted()}) : lag_.to();
  return {static_cast<double>(frames) / rate_.hz()};
}

}  // namespace backline::dsp
