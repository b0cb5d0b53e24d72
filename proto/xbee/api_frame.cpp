#include "proto/xbee/api_frame.hpp"

#include <algorithm>
#include <numeric>

namespace backline::xbee {
namespace {

constexpr uint8_t kStart = 0x7E;
constexpr uint8_t kEscape = 0x7D;
constexpr uint8_t kXon = 0x11;
constexpr uint8_t kXoff = 0x13;
constexpr uint8_t kEscapeFlip = 0x20;
constexpr size_t kHeaderBytes = 3;

enum ApiId : uint8_t {
  kAtCommand = 0x08,
  kTransmit = 0x10,
  kAtReply = 0x88,
  kModemStatus = 0x8A,
  kTransmitStatus = 0x8B,
  kReceive = 0x90,
};

uint8_t checksumOf(std::span<const uint8_t> data) {
  return static_cast<uint8_t>(0xFFU - std::accumulate(data.begin(), data.end(), 0U));
}

void appendNumber(Bytes& bytes, uint64_t value, unsigned size) {
  while (size-- > 0) {
    bytes.push_back(static_cast<uint8_t>(value >> (8 * size)));
  }
}

uint64_t numberIn(std::span<const uint8_t> bytes) {
  return std::accumulate(bytes.begin(), bytes.end(), uint64_t{0},
                         [](uint64_t high, uint8_t low) { return high << 8U | low; });
}

}  // namespace

Bytes enframe(std::span<const uint8_t> data, ApiMode mode) {
  Bytes plain;
  appendNumber(plain, data.size(), 2);
  plain.insert(plain.end(), data.begin(), data.end());
  plain.push_back(checksumOf(data));

  Bytes wire{kStart};
  for (uint8_t byte : plain) {
    if (mode == ApiMode::kEscaped && (byte == kStart || byte == kEscape || byte == kXon || byte == kXoff)) {
      wire.push_back(kEscape);
      byte ^= kEscapeFlip;
    }
    wire.push_back(byte);
  }
  return wire;
}

Bytes transmitRequest(uint8_t id, uint64_t address, uint16_t short_address, std::span<const uint8_t> payload) {
  Bytes data{kTransmit, id};
  appendNumber(data, address, 8);
  appendNumber(data, short_address, 2);
  appendNumber(data, 0, 2);  // The default radius and options.
  data.insert(data.end(), payload.begin(), payload.end());
  return data;
}

Bytes settingQuery(uint8_t id, char first, char second) {
  return {kAtCommand, id, static_cast<uint8_t>(first), static_cast<uint8_t>(second)};
}

Report parseReport(std::span<const uint8_t> data) {
  const auto is = [data](ApiId id, size_t min_size) { return data.size() >= min_size && data[0] == id; };
  if (is(kReceive, 12)) {
    return Packet{numberIn(data.subspan(1, 8)), static_cast<uint16_t>(numberIn(data.subspan(9, 2))),
                  Bytes(data.begin() + 12, data.end())};
  }
  if (is(kTransmitStatus, 7)) {
    return DeliveryStatus{.id = data[1], .delivery = data[5]};
  }
  if (is(kAtReply, 5)) {
    Setting setting{.name = std::string(data.begin() + 2, data.begin() + 4)};
    if (data[4] == 0) {
      setting.value = numberIn(data.subspan(5));
    }
    return setting;
  }
  if (is(kModemStatus, 2)) {
    return ModemStatus{};
  }
  return {};
}

std::vector<Bytes> Deframer::push(std::span<const uint8_t> bytes) {
  std::vector<Bytes> found;
  for (uint8_t byte : bytes) {
    if (mode_ == ApiMode::kEscaped) {
      const bool escaped = escaping_;
      escaping_ = byte == kEscape;
      if (byte == kStart) {
        pending_.clear();
      } else if (escaping_ || pending_.empty()) {
        continue;
      } else if (escaped) {
        byte ^= kEscapeFlip;
      }
    }
    pending_.push_back(byte);
    extract(found);
  }
  return found;
}

std::vector<Bytes> Deframer::flush() {
  std::vector<Bytes> found;
  while (mode_ == ApiMode::kPlain && !pending_.empty()) {
    pending_.erase(pending_.begin());
    extract(found);
  }
  return found;
}

void Deframer::extract(std::vector<Bytes>& found) {
  while (true) {
    pending_.erase(pending_.begin(), std::find(pending_.begin(), pending_.end(), kStart));
    if (pending_.size() < kHeaderBytes) {
      return;
    }
    const size_t size = numberIn(std::span(pending_).subspan(1, 2));
    // After a false start, a true one may lie in what was taken for data, unless starts are escaped there.
    size_t used = mode_ == ApiMode::kPlain ? 1 : pending_.size();
    if (size > 0 && size <= kMaxDataBytes) {
      if (pending_.size() <= kHeaderBytes + size) {
        return;
      }
      const auto data = std::span(pending_).subspan(kHeaderBytes, size);
      if (checksumOf(data) == pending_[kHeaderBytes + size]) {
        found.emplace_back(data.begin(), data.end());
        used = kHeaderBytes + size + 1;
      }
    }
    pending_.erase(pending_.begin(), pending_.begin() + static_cast<ptrdiff_t>(used));
  }
}

}  // namespace backline::xbee
