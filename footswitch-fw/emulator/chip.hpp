// An ATmega328P in simavr with a board's parts around it: bouncing contacts, noisy potentiometers, LEDs and a serial
// line. Its time passes only in `run`.
#pragma once

#include <array>
#include <chrono>
#include <deque>
#include <map>
#include <memory>
#include <random>
#include <span>

#include "footswitch-fw/avr/wiring.hpp"
#include "footswitch-fw/emulator/image.hpp"

struct avr_t;
struct avr_irq_t;

namespace backline::emulator {

using Cycles = std::chrono::duration<int64_t, std::ratio<1, firmware::kCpuHz>>;

class Chip {
 public:
  struct SentByte {
    uint8_t value;
    Cycles done_at;  ///< When its stop bit ends.
  };

  explicit Chip(Image image);
  Chip(const Chip&) = delete;
  Chip& operator=(const Chip&) = delete;
  ~Chip();

  /// Throws if the firmware crashes.
  void run(Cycles duration);
  [[nodiscard]] Cycles now() const { return now_; }

  /// The first edge comes at once, and the contact then bounces for up to 5 ms.
  void setContact(int contact, bool closed);
  void setVolts(firmware::Channel channel, double volts) { volts_[channel] = volts; }

  void receive(std::span<const uint8_t> bytes);
  std::vector<SentByte> takeSent();

  [[nodiscard]] uint8_t leds() const;
  [[nodiscard]] bool linkLed() const;

  void setKey(const frames::Key& key);
  [[nodiscard]] frames::Key key() const;

  /// A power cycle, which only flash and EEPROM survive.
  void reboot();
  /// Sends the CPU into an endless loop, as a fault would.
  void hang();

  /// The most that the stack has held since the last reboot.
  [[nodiscard]] size_t deepestStackBytes() const;
  [[nodiscard]] Cycles timeAsleep() const { return asleep_; }

 private:
  struct Edge {
    unsigned pin;
    bool closed;
  };

  template <void (Chip::*Method)(uint32_t)>
  void listen(uint32_t device, int line);
  [[nodiscard]] avr_irq_t* irq(uint32_t device, int line) const;

  void runUntil(Cycles end);
  void drivePins();
  void onByteSent(uint32_t byte);
  void onReceiverReady(uint32_t /*unused*/);
  void onReceiverFull(uint32_t full);
  void onConversion(uint32_t /*unused*/);

  avr_t* avr_ = nullptr;
  Cycles now_{};
  Cycles asleep_{};
  std::minstd_rand noise_;
  std::multimap<Cycles, Edge> edges_;
  uint8_t closed_pins_ = 0;
  std::array<double, firmware::kChannelCount> volts_{};
  std::deque<uint8_t> incoming_;
  bool receiver_full_ = false;
  std::vector<SentByte> sent_;
  Cycles line_free_at_{};
};

}  // namespace backline::emulator
