// The server's end of the frame protocol with one board: each event acts once, in order, and only while it is fresh.
// It does no I/O and reads no clock.
#pragma once

#include "proto/frames/messages.hpp"
#include "proto/tunnel/channel.hpp"
#include "server/hardware/hold_tracker.hpp"

namespace backline::hardware {

using tunnel::Instant;

/// What a board has said in answer to a challenge.
struct Credentials {
  frames::Model model;
  frames::KeyName key_name;
  frames::Word nonce;
  frames::Word proof;
};

class BoardSession {
 public:
  class Owner {
   public:
    virtual ~Owner() = default;
    virtual bool admit(const Credentials& credentials) = 0;
    virtual void gestureMade(const Gesture& gesture) = 0;
    virtual void inputMoved(const Movement& movement) = 0;
    virtual void saveRequested() = 0;
    virtual uint8_t leds() = 0;
  };

  /// Whatever happened before `opened_at` may have acted already, through another connection or an earlier server.
  BoardSession(Owner& owner, tunnel::Channel channel, std::function<uint64_t()> random, Instant opened_at);

  void receive(const frames::Frame& frame, Instant now);
  void tick(Instant now);
  void refreshLeds(Instant now);

  /// Releases whatever is held. The board has to answer a challenge before it is heard again.
  void end();

  [[nodiscard]] bool live() const { return session_ != 0; }
  [[nodiscard]] float quality() const { return quality_; }
  [[nodiscard]] uint16_t batteryMv() const { return battery_mv_; }

 private:
  template <typename Message>
  void dispatch(const frames::Frame& frame);
  template <typename Message>
  void send(const Message& message);

  void challenge(uint16_t replaces);
  void begin(const frames::Answer& answer, uint16_t sequence);
  bool follow(uint16_t sequence);

  void handle(const frames::Answer& answer);
  void handle(const frames::Inquire& inquire);
  void handle(const frames::Switch& changes);
  void handle(const frames::Save& save);
  void handle(const frames::Adjust& adjust);

  /// Moves on past `event`, and says whether it is new and fresh.
  bool take(uint8_t event, frames::Stamp stamp, frames::Age age);
  void updateHolds(frames::Holds holds, bool restored);
  void sendState();
  void sendConfirm();
  [[nodiscard]] int ageMs(frames::Stamp stamp) const;
  [[nodiscard]] uint16_t clockMs() const;

  Owner& owner_;
  tunnel::Channel channel_;
  std::function<uint64_t()> random_;
  Instant now_;

  uint16_t offered_ = 0;
  frames::Word nonce_{};
  uint16_t session_ = 0;
  uint16_t sequence_ = 0;
  uint16_t heard_sequence_ = 0;
  Instant heard_at_;
  float quality_ = 1;
  uint16_t battery_mv_ = 0;

  uint8_t next_event_ = 0;
  Instant acted_at_;  ///< No event from after this can have acted yet.
  Instant horizon_;   ///< What `acted_at_` was when the session began.
  HoldTracker holds_;
  uint8_t revision_ = 0;
  std::optional<frames::Positions> positions_;

  uint8_t leds_ = 0;                  ///< As last sent.
  std::optional<Instant> state_due_;  ///< While the board has yet to show that it got new LEDs.
};

}  // namespace backline::hardware
