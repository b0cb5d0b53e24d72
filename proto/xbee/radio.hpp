// Drives a local XBee in API mode: finds out its mode and payload limit, sends unicasts and follows their delivery.
// It does no I/O and reads no clock.
#pragma once

#include <chrono>
#include <functional>
#include <map>

#include "proto/xbee/api_frame.hpp"

namespace backline::xbee {

/// What a packet carries on an encrypted network. A radio may offer more, but would split it on the air.
constexpr size_t kEncryptedPayloadBytes = 66;

class Radio {
 public:
  using Instant = std::chrono::steady_clock::time_point;
  using Write = std::function<void(std::span<const uint8_t>)>;

  /// Without a `mode` the radio is asked for it.
  Radio(std::optional<ApiMode> mode, Write write);

  /// Both return the packets that have arrived.
  std::vector<Packet> receive(std::span<const uint8_t> bytes, Instant now);
  std::vector<Packet> tick(Instant now);

  /// Drops the payload if the radio is not ready or is still struggling with that address; the layers above resend.
  void send(uint64_t address, std::span<const uint8_t> payload);

  /// The radio has answered, so its mode and payload limit are known.
  [[nodiscard]] bool ready() const { return mode_ && payload_limit_; }
  [[nodiscard]] size_t payloadLimit() const { return payload_limit_.value_or(kEncryptedPayloadBytes); }

  /// The share of recent packets to `address` that were delivered.
  [[nodiscard]] float deliveryRate(uint64_t address) const;

 private:
  struct Neighbour {
    uint16_t short_address = kUnknownShort;  ///< Giving it spares the radio a broadcast to find it.
    float delivery_rate = 1;
    Instant used_at;
  };

  struct Unicast {
    uint64_t address = 0;
    Instant sent_at;
  };

  std::vector<Packet> digest(const std::vector<Bytes>& frames);
  void learn(const Setting& setting);
  void learn(const DeliveryStatus& status);
  Neighbour& neighbour(uint64_t address);

  Write write_;
  std::optional<ApiMode> mode_;
  std::optional<size_t> payload_limit_;
  Deframer deframer_;
  std::map<uint64_t, Neighbour> neighbours_;
  std::map<uint8_t, Unicast> unsettled_;  ///< By frame id.
  uint8_t last_id_ = 0;
  Instant now_;
  Instant heard_at_;
  Instant query_due_;
};

}  // namespace backline::xbee
