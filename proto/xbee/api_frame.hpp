// The API frames of an XBee ZB radio: 7E, a length, the data and a checksum.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace backline::xbee {

using Bytes = std::vector<uint8_t>;

/// The values of the radio's AP setting.
enum class ApiMode { kPlain = 1, kEscaped = 2 };

constexpr uint64_t kCoordinator = 0;
constexpr uint16_t kCoordinatorShort = 0;
constexpr uint16_t kUnknownShort = 0xFFFE;

/// A receive frame with the largest payload that a radio reassembles.
constexpr size_t kMaxDataBytes = 12 + 255;

Bytes enframe(std::span<const uint8_t> data, ApiMode mode);

/// The data of a request. An `id` of 0 asks for no reply.
Bytes transmitRequest(uint8_t id, uint64_t address, uint16_t short_address, std::span<const uint8_t> payload);
Bytes settingQuery(uint8_t id, char first, char second);

struct Packet {
  uint64_t address = 0;
  uint16_t short_address = kUnknownShort;
  Bytes payload;
};

struct DeliveryStatus {
  static constexpr uint8_t kDelivered = 0;

  uint8_t id = 0;
  uint8_t delivery = kDelivered;
};

struct Setting {
  std::string name;
  std::optional<uint64_t> value;  ///< Nothing if the radio refused the query.
};

/// The radio has restarted, or has joined or left a network.
struct ModemStatus {};

/// `monostate` stands for a frame that is cut short or of no use here.
using Report = std::variant<std::monostate, Packet, DeliveryStatus, Setting, ModemStatus>;

Report parseReport(std::span<const uint8_t> data);

/// Finds the data of frames in a stream.
class Deframer {
 public:
  explicit Deframer(ApiMode mode) : mode_(mode) {}

  std::vector<Bytes> push(std::span<const uint8_t> bytes);

  /// Call when the line has fallen silent. Without escapes a stray 7E looks like the start of a long frame, and holds
  /// back the real ones behind it.
  std::vector<Bytes> flush();

 private:
  void extract(std::vector<Bytes>& found);

  ApiMode mode_;
  Bytes pending_;  ///< Unescaped.
  bool escaping_ = false;
};

}  // namespace backline::xbee
