// The numbered events that the server has not confirmed yet.
#pragma once

#include "footswitch-fw/logic/clock.hpp"
#include "proto/frames/messages.hpp"

namespace firmware {

class Outbox {
 public:
  explicit Outbox(frames::Holds holds) : before_(holds), latest_(holds) {}

  void addChange(frames::Holds holds, Millis now) { add({holds, false, Status::kUnsent, now}); }
  void addSave(Millis now) { add({latest_, true, Status::kUnsent, now}); }

  void confirm(uint8_t next_event);
  void expire(Millis now);

  /// Marks what has been sent, and so may have acted, as belonging to an earlier session.
  void carryOver();

  /// The next frame would hold an event that has never been sent.
  [[nodiscard]] bool hasNews() const;

  /// Encodes the oldest events as a switch or a save frame. There must be one.
  void encode(frames::Stamp stamp, uint16_t sequence, Millis now, frames::Wire& wire);

  [[nodiscard]] uint8_t firstEvent() const { return first_event_; }
  [[nodiscard]] uint8_t count() const { return count_; }
  [[nodiscard]] frames::Holds holds() const { return latest_; }

 private:
  enum class Status : uint8_t { kUnsent, kSent, kCarriedOver };

  struct Event {
    frames::Holds holds;
    bool save;
    Status status;
    Millis at;
  };

  static constexpr uint8_t kCapacity = 6;

  void add(const Event& event);
  void dropOldest();
  [[nodiscard]] uint8_t countInNextFrame() const;
  static frames::Age send(Event& event, Millis now);

  frames::Array<Event, kCapacity> events_{};
  uint8_t count_ = 0;
  uint8_t first_event_ = 0;
  frames::Holds before_;  ///< Before the oldest event.
  frames::Holds latest_;
};

}  // namespace firmware
