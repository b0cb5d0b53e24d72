// The firmware's logic on the host, linked to a simulated server.
#pragma once

#include <utility>

#include "footswitch-fw/logic/board.hpp"
#include "tests/server/hardware/support/simulated_server.hpp"

namespace backline::test {

class SimulatedBoard {
 public:
  static constexpr int kStepMs = 2;

  explicit SimulatedBoard(frames::Model model = frames::Model::kFootswitch, bool trusted = true,
                          const frames::Key& key = frames::kBlankKeySlot.key)
      : server(trusted), model_(model), key_(key), board_(model, key, 0) {}

  void run(int ms) {
    for (int passed = 0; passed < ms; passed += kStepMs) {
      clock_ms_ += kStepMs * clock_rate;
      board_.sense(closed_, clock());
      if (model_ == frames::Model::kPedal) {
        channel_ = (channel_ + 1) % firmware::kChannelCount;
        board_.measure(channel_, readings[channel_]);
      }
      frames::Wire wire;
      wire.size = 0;
      board_.link().next(wire, clock());
      for (const uint8_t byte : server.exchange(tunnel::bytesOf(wire), std::chrono::milliseconds(kStepMs))) {
        board_.receive(byte, clock());
      }
    }
  }

  /// Buttons count from 1, and the fifth is save.
  void hold(unsigned button) { closed_ |= 1U << (button - 1); }
  void release(unsigned button) { closed_ &= ~(1U << (button - 1)); }

  void tap(unsigned button) {
    hold(button);
    run(50);
    release(button);
    run(50);
  }

  void reboot() {
    board_ = firmware::Board(model_, key_, closed_);
    clock_ms_ = 0;
  }

  [[nodiscard]] bool linked() const { return board_.link().linked(); }
  [[nodiscard]] uint8_t leds() const { return board_.leds(clock()); }
  std::vector<std::string> takeLog() { return std::exchange(server.rig.log, {}); }

  SimulatedServer server;
  std::array<uint16_t, firmware::kChannelCount> readings{};
  double clock_rate = 1;

 private:
  [[nodiscard]] firmware::Millis clock() const {
    return static_cast<firmware::Millis>(static_cast<int64_t>(clock_ms_));
  }

  frames::Model model_;
  frames::Key key_;
  firmware::Board board_;
  double clock_ms_ = 0;
  uint8_t closed_ = 0;
  uint8_t channel_ = 0;
};

}  // namespace backline::test
