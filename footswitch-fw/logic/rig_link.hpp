// The board's end of the frame protocol: it joins a session, resends until confirmed, and keeps the server's LEDs.
#pragma once

#include "footswitch-fw/logic/outbox.hpp"

namespace firmware {

class RigLink {
 public:
  RigLink(frames::Model model, const frames::Key& key, frames::Holds holds);

  Outbox& outbox() { return outbox_; }
  void setPositions(const frames::Positions& positions);
  void setBattery(uint16_t battery_mv) { battery_mv_ = battery_mv; }

  void receive(const frames::Frame& frame, Millis now);

  /// A new event is waiting, which is worth cutting short the frame on the line.
  [[nodiscard]] bool urgent() const { return linked() && outbox_.hasNews(); }

  /// Lets time pass, and puts a frame on `wire` if one is due. Call it whenever the line is free, or when `urgent`.
  bool next(frames::Wire& wire, Millis now);

  [[nodiscard]] bool linked() const { return phase_ == Phase::kLinked; }
  [[nodiscard]] uint8_t leds() const { return leds_; }

 private:
  enum class Phase : uint8_t { kCalling, kAnswering, kLinked };

  void join(const frames::Challenge& challenge, uint16_t sequence, Millis now);
  bool follow(frames::Stamp stamp, uint16_t sequence, Millis now);
  void scheduleHeartbeat(uint16_t wait_ms, Millis now);
  void sendHeartbeat(frames::Stamp stamp, frames::Wire& wire, Millis now);

  frames::Model model_;
  frames::Key key_;
  frames::Word proof_{};
  frames::KeyName key_name_;
  Outbox outbox_;

  Phase phase_ = Phase::kCalling;
  uint16_t session_ = 0;
  uint16_t server_lead_ms_ = 0;  ///< The server's clock less ours, as of the quickest recent frame.
  uint16_t sequence_ = 0;
  uint16_t heard_sequence_ = 0;
  Millis heard_at_ = 0;
  Millis heartbeat_due_ = 0;
  Millis events_sent_at_ = 0;
  uint8_t event_tries_ = 0;

  frames::Positions positions_{};
  uint8_t revision_ = 0;
  uint8_t confirmed_revision_ = 0;
  bool moved_ = false;
  Millis adjust_sent_at_ = 0;

  uint16_t battery_mv_ = 0;
  uint8_t leds_ = 0;
};

}  // namespace firmware
