#include "proto/tunnel/lanes.hpp"

#include <algorithm>
#include <utility>

namespace backline::tunnel {
namespace {

/// Two keep a radio busy. They are also all that a press can find ahead of it, however slow the medium turns out.
constexpr int kMaxInFlight = 2;

constexpr std::chrono::milliseconds kResendMargin{30};
constexpr std::chrono::milliseconds kMaxResendWait{1000};
constexpr float kQualityWeight = 1.0F / 32;

}  // namespace

void SendLane::queue(std::string message) {
  backlog_ += message.size();
  messages_.push_back(std::move(message));
}

std::optional<Fragment> SendLane::next(uint16_t connection, size_t max_frame_bytes, Instant now) {
  int in_flight = 0;
  for (Flight& flight : window_) {
    if (!flight.arrived && now >= flight.resend_at) {
      return launch(flight, now);
    }
    in_flight += flight.arrived ? 0 : 1;
  }
  if (messages_.empty() || in_flight == kMaxInFlight || window_.size() == kWindow) {
    return std::nullopt;
  }
  Fragment fragment{.connection = connection, .number = next_number_++, .lane = lane_};
  fill(fragment, std::string_view(messages_.front()).substr(cut_bytes_), max_frame_bytes);
  cut_bytes_ += fragment.bytes.size();
  if (fragment.last) {
    messages_.pop_front();
    cut_bytes_ = 0;
  }
  window_.push_back({std::move(fragment)});
  return launch(window_.back(), now);
}

Fragment SendLane::launch(Flight& flight, Instant now) {
  quality_ += kQualityWeight * ((flight.tries == 0 ? 1.0F : 0.0F) - quality_);
  ++flight.tries;
  flight.sent_at = now;
  flight.resend_at = now + std::min<Duration>((round_trip_ * 3 / 2 + kResendMargin) * flight.tries, kMaxResendWait);
  return flight.fragment;
}

void SendLane::acknowledge(const Fragment& ack, Instant now) {
  const unsigned early = static_cast<uint8_t>(ack.bytes.front());
  for (Flight& flight : window_) {
    const int place = frames::past16(flight.fragment.number, ack.number);
    if (!flight.arrived && (place < 0 || (place < static_cast<int>(kWindow) && (early >> place & 1U) != 0))) {
      land(flight, now);
    }
  }
  while (!window_.empty() && window_.front().arrived) {
    backlog_ -= window_.front().fragment.bytes.size();
    window_.pop_front();
  }
}

void SendLane::land(Flight& flight, Instant now) {
  flight.arrived = true;
  if (flight.tries > 1) {
    // Nobody can tell which try was acknowledged. Waiting longer finds the round trip of a slower medium.
    round_trip_ = std::min<Duration>(round_trip_ + round_trip_ / 4, kMaxResendWait);
    return;
  }
  round_trip_ += (std::min<Duration>(now - flight.sent_at, kMaxResendWait) - round_trip_) / 4;
  for (Flight& earlier : window_) {
    if (earlier.sent_at < flight.sent_at) {
      earlier.resend_at = now;  // Overtaken, and so most likely lost.
    }
  }
}

std::vector<std::string> ReceiveLane::accept(const Fragment& data) {
  if (static_cast<uint16_t>(data.number - next_number_) < kWindow) {
    early_[data.number % kWindow] = data;
  }
  std::vector<std::string> messages;
  while (const auto fragment = std::exchange(early_[next_number_ % kWindow], std::nullopt)) {
    ++next_number_;
    partial_ += fragment->bytes;
    if (fragment->last) {
      messages.push_back(std::exchange(partial_, {}));
    }
  }
  return messages;
}

Fragment ReceiveLane::ack(uint16_t connection, Lane lane) const {
  unsigned early = 0;
  for (size_t place = 0; place < kWindow; ++place) {
    early |= early_[(next_number_ + place) % kWindow] ? 1U << place : 0;
  }
  return {Fragment::Kind::kAck, connection, next_number_, lane, false, std::string(1, static_cast<char>(early))};
}

}  // namespace backline::tunnel
