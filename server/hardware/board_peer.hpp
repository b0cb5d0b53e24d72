// A footswitch or a pedal: decides whether its session may begin, and passes what it does on to the rig.
#pragma once

#include "server/hardware/board_session.hpp"
#include "server/hardware/listing.hpp"

namespace backline::hardware {

class BoardPeer final : private BoardSession::Owner {
 public:
  BoardPeer(Stage& stage, const Route& route);
  BoardPeer(const BoardPeer&) = delete;
  BoardPeer& operator=(const BoardPeer&) = delete;
  ~BoardPeer() override { giveUpKey(); }

  void receive(const frames::Frame& frame, Instant now);
  void tick(Instant now);
  void review();
  void refreshLeds(Instant now) { session_.refreshLeds(now); }
  void drop();

  [[nodiscard]] bool admitted() const { return listing_.admitted(); }

 private:
  bool admit(const Credentials& credentials) override;
  void gestureMade(const Gesture& gesture) override { stage_.listener.gestureMade(listing_.device(), gesture); }
  void inputMoved(const Movement& movement) override { stage_.listener.inputMoved(listing_.device(), movement); }
  void saveRequested() override { stage_.listener.saveRequested(listing_.device()); }
  uint8_t leds() override { return stage_.listener.leds(listing_.device()); }

  [[nodiscard]] bool allowed(const Credentials& credentials) const;
  void takeKey(const std::string& identity);
  void giveUpKey();

  Stage& stage_;
  const Route& route_;
  Listing listing_;
  BoardSession session_;
  Credentials credentials_{};  ///< Of the listed device.
  bool refused_ = false;       ///< The listener has said no to them, and is not asked again before a review.
  std::string held_key_;
  Instant now_;
  Instant answered_at_;
};

}  // namespace backline::hardware
