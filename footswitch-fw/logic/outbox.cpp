#include "footswitch-fw/logic/outbox.hpp"

namespace firmware {

void Outbox::add(const Event& event) {
  if (count_ == kCapacity) {
    dropOldest();
  }
  events_[count_++] = event;
  latest_ = event.holds;
}

void Outbox::dropOldest() {
  before_ = events_[0].holds;
  ++first_event_;
  --count_;
  for (uint8_t index = 0; index < count_; ++index) {
    events_[index] = events_[index + 1];
  }
}

void Outbox::confirm(uint8_t next_event) {
  while (count_ > 0 && frames::past8(next_event, first_event_) > 0) {
    dropOldest();
  }
}

void Outbox::expire(Millis now) {
  while (count_ > 0 && since(events_[0].at, now) > static_cast<uint16_t>(frames::kMaxAgeMs)) {
    dropOldest();
  }
}

void Outbox::carryOver() {
  for (Event& event : events_) {
    if (event.status == Status::kSent) {
      event.status = Status::kCarriedOver;
    }
  }
}

uint8_t Outbox::countInNextFrame() const {
  uint8_t count = 0;
  while (count < count_ && count < frames::Switch::kMaxChanges && !events_[count].save) {
    ++count;
  }
  return count == 0 && count_ > 0 ? 1 : count;
}

bool Outbox::hasNews() const { return count_ > 0 && events_[countInNextFrame() - 1].status == Status::kUnsent; }

frames::Age Outbox::send(Event& event, Millis now) {
  const auto steps = static_cast<frames::Age>((since(event.at, now) + frames::kAgeStepMs - 1U) / frames::kAgeStepMs);
  if (event.status == Status::kCarriedOver) {
    return steps | frames::kCarriedOver;
  }
  event.status = Status::kSent;
  return steps;
}

void Outbox::encode(frames::Stamp stamp, uint16_t sequence, Millis now, frames::Wire& wire) {
  if (events_[0].save) {
    frames::encode(frames::Save{stamp, first_event_, send(events_[0], now)}, sequence, wire);
    return;
  }
  frames::Switch message{stamp, first_event_, before_, countInNextFrame(), {}};
  for (uint8_t index = 0; index < message.count; ++index) {
    message.changes[index] = {events_[index].holds, send(events_[index], now)};
  }
  frames::encode(message, sequence, wire);
}

}  // namespace firmware
