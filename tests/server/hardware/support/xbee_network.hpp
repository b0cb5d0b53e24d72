// A simulated XBee ZB network on ptys, in real time, on a thread of its own. It follows Digi's manual and shares no
// code with proto/xbee, so that each checks the other.
#pragma once

#include <chrono>
#include <deque>
#include <list>
#include <mutex>
#include <optional>
#include <random>
#include <thread>
#include <vector>

#include "base/descriptor.hpp"

namespace backline::test {

struct XbeeConditions {
  int bits_per_second = 16000;  ///< Of payload, for all radios together.
  double loss = 0;              ///< The share of packets that fail even after the radio's retries.
  size_t payload_limit = 66;    ///< Also the reply to NP.
};

class XbeeNetwork {
 public:
  using Bytes = std::vector<uint8_t>;

  static constexpr int kTransparent = 0;
  static constexpr uint64_t kCoordinatorAddress = 0x0013A200407E1113;  ///< Holds bytes that mode 2 escapes.

  explicit XbeeNetwork(XbeeConditions conditions = {});

  /// Both return the path of a pty for a program to open. `api_mode` is the AP setting: 0, 1 or 2. A transparent
  /// radio sends to the coordinator, and a transparent coordinator to the last radio added.
  std::string addCoordinator(int api_mode) { return addRadio(kCoordinatorAddress, api_mode); }
  std::string addRadio(uint64_t address, int api_mode);

  /// Wires a transparent radio to the pty of `backline-board --pty path`, as soon as that exists.
  void attach(uint64_t address, const std::string& path);

  void setInRange(uint64_t address, bool in_range);

  /// Requests that were refused as too large, or were broadcasts.
  [[nodiscard]] int misuses() const;

  static Bytes frame(const Bytes& data, int api_mode);
  /// Takes the first whole frame out of `input`, and returns its data.
  static std::optional<Bytes> unframe(Bytes& input, int api_mode);

 private:
  using Clock = std::chrono::steady_clock;

  struct Module {
    uint64_t address;
    uint16_t short_address;
    int api_mode;
    std::string board_path;
    Descriptor uart;
    Descriptor held_open;
    Bytes input;
    bool in_range = true;
  };

  struct Packet {
    Module* from;
    uint64_t to;
    uint8_t frame_id;
    Bytes payload;
    Clock::time_point lands_at;
  };

  Module& add(uint64_t address, int api_mode);
  void serve(Module& module);
  void obey(Module& module, const Bytes& request);
  void launch(Module& from, uint64_t to, uint8_t frame_id, Bytes payload);
  void land(const Packet& packet);
  static void report(const Module& module, uint8_t frame_id, uint16_t short_address, uint8_t delivery);
  static void emit(const Module& module, const Bytes& data);

  XbeeConditions conditions_;
  mutable std::mutex mutex_;
  std::list<Module> modules_;
  std::deque<Packet> air_;
  std::mt19937 random_;
  int misuses_ = 0;
  std::jthread thread_;
};

}  // namespace backline::test
