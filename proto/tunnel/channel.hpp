// The way out to one peer, and the pace that leaves room on it for presses.
#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <memory>
#include <span>

#include "proto/frames/codec.hpp"

namespace backline::tunnel {

using Instant = std::chrono::steady_clock::time_point;
using Duration = std::chrono::steady_clock::duration;
using ByteView = std::span<const uint8_t>;

/// How often whatever has a `tick` expects it.
constexpr std::chrono::milliseconds kTick{10};

/// The least that one hop of an XBee network moves.
constexpr int kRadioBitsPerSecond = 16000;

/// A byte takes ten bits on a serial line.
constexpr int bitsPerSecondAt(int baud) { return baud / 10 * 8; }

inline ByteView bytesOf(const frames::Wire& wire) { return {wire.bytes.begin(), wire.size}; }

/// Reckons when a medium will have sent all that it was given. Peers on one radio share one.
class Pacer {
 public:
  explicit Pacer(int bits_per_second) : byte_time_(Duration(std::chrono::seconds(8)) / bits_per_second) {}

  void charge(size_t bytes, Instant now) {
    // Up to a tick of idle time is made good, or waiting for ticks would lower the rate.
    free_at_ = std::min(std::max(free_at_, now - kTick) + byte_time_ * static_cast<int>(bytes), now + kMaxDebt);
  }

  [[nodiscard]] bool idle(Instant now) const { return now >= free_at_; }

 private:
  /// A medium may be faster than it is reckoned, so a flood of urgent frames must not stall the rest for long after.
  static constexpr std::chrono::milliseconds kMaxDebt{250};

  Duration byte_time_;
  Instant free_at_;
};

struct Channel {
  std::function<void(ByteView)> write;  ///< May lose a frame, but never blocks or calls back.
  std::shared_ptr<Pacer> pacer;
  size_t max_frame_bytes = frames::kMaxWireBytes;

  void send(const frames::Wire& wire, Instant now) const {
    pacer->charge(wire.size, now);
    write(bytesOf(wire));
  }
};

}  // namespace backline::tunnel
