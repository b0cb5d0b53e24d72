#include "server/hardware/board_session.hpp"

#include <cmath>
#include <cstring>
#include <utility>

namespace backline::hardware {
namespace {

using std::chrono::milliseconds;

/// How far a board's copy of our clock can run ahead before the link times out.
constexpr int kClockSlackMs = 20;
constexpr milliseconds kStateResend{60};
constexpr float kQualityWeight = 1.0F / 32;

}  // namespace

BoardSession::BoardSession(Owner& owner, tunnel::Channel channel, std::function<uint64_t()> random, Instant opened_at)
    : owner_(owner), channel_(std::move(channel)), random_(std::move(random)), acted_at_(opened_at) {}

void BoardSession::receive(const frames::Frame& frame, Instant now) {
  now_ = now;
  dispatch<frames::Switch>(frame);
  dispatch<frames::Inquire>(frame);
  dispatch<frames::Adjust>(frame);
  dispatch<frames::Save>(frame);
  dispatch<frames::Answer>(frame);
}

template <typename Message>
void BoardSession::dispatch(const frames::Frame& frame) {
  Message message{};
  if (!frames::decode(frame, message)) {
    return;
  }
  const bool fresh = std::abs(ageMs(message.stamp)) <= frames::kMaxAgeMs;
  if (live() && message.stamp.session == session_) {
    if (!fresh) {
      sendState();  // In case it is the board's copy of our clock that is late.
    } else if (follow(frame.sequence)) {
      handle(message);
    }
    return;
  }
  if constexpr (Message::kType == frames::Type::kAnswer) {
    if (fresh && offered_ != 0 && message.stamp.session == offered_) {
      begin(message, frame.sequence);
      return;
    }
  }
  challenge(message.stamp.session);
}

template <typename Message>
void BoardSession::send(const Message& message) {
  frames::Wire wire{};
  frames::encode(message, ++sequence_, wire);
  channel_.send(wire, now_);
}

void BoardSession::challenge(uint16_t replaces) {
  // The present session goes on until the offer is taken up: this may be a stray frame from long ago.
  while (offered_ == 0 || offered_ == session_) {
    offered_ = static_cast<uint16_t>(random_());
    const uint64_t nonce = random_();
    std::memcpy(nonce_.begin(), &nonce, sizeof nonce);
  }
  send(frames::Challenge{{offered_, clockMs()}, replaces, nonce_});
}

void BoardSession::begin(const frames::Answer& answer, uint16_t sequence) {
  if (!owner_.admit({static_cast<frames::Model>(answer.model), answer.key_name, nonce_, answer.proof})) {
    return;
  }
  session_ = std::exchange(offered_, 0);
  heard_sequence_ = sequence;
  heard_at_ = now_;
  horizon_ = acted_at_;
  next_event_ = answer.first_event;
  revision_ = 0;
  positions_.reset();
  handle(answer);
}

bool BoardSession::follow(uint16_t sequence) {
  const int step = frames::past16(sequence, heard_sequence_);
  if (step <= 0) {
    return false;  // Repeated or overtaken. Whatever it held is in a later frame, or will be.
  }
  quality_ = quality_ * std::pow(1 - kQualityWeight, static_cast<float>(step)) + kQualityWeight;
  heard_sequence_ = sequence;
  heard_at_ = now_;
  return true;
}

void BoardSession::handle(const frames::Answer& /*answer*/) {
  state_due_ = now_;  // The reply brings the held buttons and the battery.
  sendState();
}

void BoardSession::handle(const frames::Inquire& inquire) {
  battery_mv_ = inquire.battery_mv;
  if (frames::past8(inquire.first_event, next_event_) > 0) {
    next_event_ = inquire.first_event;
  }
  if (inquire.unconfirmed == 0) {
    updateHolds(inquire.holds, true);
  }
  if (inquire.leds == leds_) {
    state_due_.reset();
  }
  sendState();
}

void BoardSession::handle(const frames::Switch& changes) {
  const bool known = frames::past8(changes.first_event + changes.count, next_event_) <= 0;
  frames::Holds holds = changes.before;
  for (uint8_t index = 0; index < changes.count; ++index) {
    const auto [after, age] = changes.changes[index];
    if (take(changes.first_event + index, changes.stamp, age)) {
      updateHolds(holds, true);
      updateHolds(after, false);
    }
    holds = after;
  }
  if (!known) {
    updateHolds(holds, true);
  }
  sendConfirm();
}

void BoardSession::handle(const frames::Save& save) {
  if (take(save.event, save.stamp, save.age)) {
    owner_.saveRequested();
  }
  sendConfirm();
}

void BoardSession::handle(const frames::Adjust& adjust) {
  revision_ = adjust.revision;
  const auto before = std::exchange(positions_, adjust.positions);
  for (size_t input = 0; input < frames::kInputCount; ++input) {
    if (!before || (*before)[input] != adjust.positions[input]) {
      const float position = static_cast<float>(adjust.positions[input]) / frames::kInputFullScale;
      owner_.inputMoved({static_cast<Input>(input), position, !before});
    }
  }
  sendConfirm();
}

bool BoardSession::take(uint8_t event, frames::Stamp stamp, frames::Age age) {
  if (frames::past8(event, next_event_) < 0) {
    return false;
  }
  next_event_ = event + 1;
  const int oldest_ms = ageMs(stamp) + (age & ~frames::kCarriedOver) * frames::kAgeStepMs + kClockSlackMs;
  const bool may_have_acted = (age & frames::kCarriedOver) != 0 && now_ - milliseconds(oldest_ms) <= horizon_;
  if (oldest_ms > frames::kMaxAgeMs || may_have_acted) {
    return false;
  }
  acted_at_ = now_;
  return true;
}

void BoardSession::updateHolds(frames::Holds holds, bool restored) {
  for (const Gesture& gesture : holds_.update(holds, restored)) {
    owner_.gestureMade(gesture);
  }
}

void BoardSession::sendState() {
  leds_ = owner_.leds();
  if (state_due_) {
    state_due_ = now_ + kStateResend;
  }
  send(frames::State{{session_, clockMs()}, leds_, static_cast<uint8_t>(state_due_.has_value())});
}

void BoardSession::sendConfirm() {
  leds_ = owner_.leds();
  send(frames::Confirm{{session_, clockMs()}, next_event_, revision_, leds_});
}

void BoardSession::refreshLeds(Instant now) {
  now_ = now;
  if (live() && owner_.leds() != leds_) {
    state_due_ = now;
    sendState();
  }
}

void BoardSession::tick(Instant now) {
  now_ = now;
  if (live() && now - heard_at_ > milliseconds(frames::kLinkTimeoutMs)) {
    end();
  } else if (state_due_ && now >= *state_due_) {
    sendState();
  }
}

void BoardSession::end() {
  session_ = 0;
  state_due_.reset();
  battery_mv_ = 0;
  quality_ = 1;
  updateHolds(0, true);
}

int BoardSession::ageMs(frames::Stamp stamp) const { return frames::past16(clockMs(), stamp.clock_ms); }

uint16_t BoardSession::clockMs() const { return static_cast<uint16_t>(now_.time_since_epoch() / milliseconds(1)); }

}  // namespace backline::hardware
