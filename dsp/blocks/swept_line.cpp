#include "dsp/blocks/swept_line.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>

namespace backline::dsp {
namespace {

/// An empty line fades its input in over this time. An effect that is switched on in the middle of a note would
/// otherwise play the cut edge of that note, one lag later.
constexpr Seconds kEntrance = milliseconds(5);

constexpr size_t kPoints = 4;

// The one vector size that every x86-64 and ARM has. It holds the four points of a read, or two stereo frames.
using Quad [[gnu::vector_size(16)]] = float;
using WholeQuad [[gnu::vector_size(16)]] = int32_t;

Quad quadAt(const void* samples) {
  Quad quad;
  std::memcpy(&quad, samples, sizeof quad);
  return quad;
}

/// Four reads at once. Each has its points from oldest to newest, and lies `part` of a frame before its third.
Quad lagrange(Quad first, Quad second, Quad third, Quad fourth, Quad part) {
  const Quad early_front = __builtin_shufflevector(first, second, 0, 4, 1, 5);
  const Quad early_back = __builtin_shufflevector(third, fourth, 0, 4, 1, 5);
  const Quad late_front = __builtin_shufflevector(first, second, 2, 6, 3, 7);
  const Quad late_back = __builtin_shufflevector(third, fourth, 2, 6, 3, 7);
  const Quad oldest = __builtin_shufflevector(early_front, early_back, 0, 1, 4, 5);
  const Quad older = __builtin_shufflevector(early_front, early_back, 2, 3, 6, 7);
  const Quad here = __builtin_shufflevector(late_front, late_back, 0, 1, 4, 5);
  const Quad newer = __builtin_shufflevector(late_front, late_back, 2, 3, 6, 7);

  // Newton's form: the straight line, corrected by the second and third differences.
  const Quad slope = older - here;
  const Quad bend = slope - (here - newer);
  const Quad twist = oldest - newer - 3 * slope;
  return here + part * (slope + (part - 1) * (0.5F * bend + (part + 1) * (1.0F / 6) * twist));
}

}  // namespace

SweptLine::SweptLine(Seconds longest_lag, SampleRate rate)
    : size_(std::bit_ceil(rate.frames(longest_lag) + kMaxBlockFrames + 2 * kPoints)),
      left_(size_ + kPoints),
      right_(size_ + kPoints),
      entrance_{rate.frames(kEntrance)} {
  clear();
}

void SweptLine::write(std::span<const Frame> run) {
  while (!run.empty()) {
    const size_t frames = std::min(run.size(), size_ - head_);
    for (size_t frame = 0; frame < frames; ++frame) {
      left_[head_ + frame] = run[frame].left;
      right_[head_ + frame] = run[frame].right;
    }
    for (size_t frame = 0; frame < frames && entered_.moving(); ++frame) {
      const float entered = entered_.next();
      const float gain = entered * entered * (3 - 2 * entered);
      left_[head_ + frame] *= gain;
      right_[head_ + frame] *= gain;
    }
    if (head_ < kPoints) {  // the start is repeated past the end, so that no read wraps
      std::copy_n(left_.begin(), kPoints, &left_[size_]);
      std::copy_n(right_.begin(), kPoints, &right_[size_]);
    }
    run = run.subspan(frames);
    head_ = (head_ + frames) & (size_ - 1);
  }
}

// After an odd run it reads one frame too many and drops it. The mask keeps that read inside the line.
void SweptLine::read(size_t first, const Track<Frame>& lags, StereoBlock run) const {
  const float* left = left_.data();
  const float* right = right_.data();
  const auto mask = static_cast<int32_t>(size_ - 1);
  WholeQuad oldest_at_no_lag = WholeQuad{0, 0, 1, 1} + static_cast<int32_t>(first) - 2;
  for (size_t frame = 0; frame < run.size(); frame += 2, oldest_at_no_lag += 2) {
    const Quad lag = quadAt(&lags[frame]);
    const WholeQuad whole = __builtin_convertvector(lag, WholeQuad);
    const WholeQuad at = (oldest_at_no_lag - whole) & mask;
    const Quad late = lagrange(quadAt(left + at[0]), quadAt(right + at[1]), quadAt(left + at[2]), quadAt(right + at[3]),
                               lag - __builtin_convertvector(whole, Quad));
    run[frame] = {late[0], late[1]};
    if (frame + 1 < run.size()) {
      run[frame + 1] = {late[2], late[3]};
    }
  }
}

void SweptLine::clear() {
  std::fill(left_.begin(), left_.end(), 0.0F);
  std::fill(right_.begin(), right_.end(), 0.0F);
  entered_ = Smoothed(0);
  entered_.set(1, entrance_);
}

}  // namespace backline::dsp
