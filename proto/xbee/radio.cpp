#include "proto/xbee/radio.hpp"

#include <algorithm>

namespace backline::xbee {
namespace {

using std::chrono::milliseconds;

/// With this id, the query for AP and its reply hold no byte that needs an escape, and so read the same in both modes.
constexpr uint8_t kQueryId = 1;
constexpr milliseconds kQueryInterval{250};

/// Longer than a USB adapter pauses within a frame.
constexpr milliseconds kSilence{50};

/// A radio retries for seconds when a device has gone, and has few buffers, which the other devices need.
constexpr int kMaxUnsettled = 6;
constexpr milliseconds kStatusPatience{1000};

constexpr size_t kMaxNeighbours = 64;
constexpr float kRateWeight = 1.0F / 32;

/// No ZB radio offers less, even with source routing. Below it the reply is taken for a fault.
constexpr uint64_t kMinPayloadBytes = 40;

}  // namespace

Radio::Radio(std::optional<ApiMode> mode, Write write)
    : write_(std::move(write)), mode_(mode), deframer_(mode.value_or(ApiMode::kPlain)) {}

std::vector<Packet> Radio::receive(std::span<const uint8_t> bytes, Instant now) {
  now_ = heard_at_ = now;
  return digest(deframer_.push(bytes));
}

std::vector<Packet> Radio::tick(Instant now) {
  now_ = now;
  if (!ready() && now >= query_due_) {
    query_due_ = now + kQueryInterval;
    write_(mode_ ? enframe(settingQuery(kQueryId, 'N', 'P'), *mode_)
                 : enframe(settingQuery(kQueryId, 'A', 'P'), ApiMode::kPlain));
  }
  std::erase_if(unsettled_, [now](const auto& entry) { return now - entry.second.sent_at > kStatusPatience; });
  return now - heard_at_ > kSilence ? digest(deframer_.flush()) : std::vector<Packet>{};
}

void Radio::send(uint64_t address, std::span<const uint8_t> payload) {
  const auto waiting =
      std::ranges::count_if(unsettled_, [address](const auto& entry) { return entry.second.address == address; });
  if (!ready() || payload.size() > payloadLimit() || waiting >= kMaxUnsettled) {
    return;
  }
  last_id_ = last_id_ % 255 + 1;
  unsettled_[last_id_] = {address, now_};
  write_(enframe(transmitRequest(last_id_, address, neighbour(address).short_address, payload), *mode_));
}

float Radio::deliveryRate(uint64_t address) const {
  const auto found = neighbours_.find(address);
  return found == neighbours_.end() ? 1 : found->second.delivery_rate;
}

std::vector<Packet> Radio::digest(const std::vector<Bytes>& frames) {
  std::vector<Packet> packets;
  for (const Bytes& data : frames) {
    Report report = parseReport(data);
    if (auto* packet = std::get_if<Packet>(&report); packet && ready()) {
      neighbour(packet->address).short_address = packet->short_address;
      packets.push_back(std::move(*packet));
    } else if (const auto* status = std::get_if<DeliveryStatus>(&report)) {
      learn(*status);
    } else if (const auto* setting = std::get_if<Setting>(&report)) {
      learn(*setting);
    } else if (std::holds_alternative<ModemStatus>(report)) {
      unsettled_.clear();
      neighbours_.clear();
    }
  }
  return packets;
}

void Radio::learn(const Setting& setting) {
  const uint64_t value = setting.value.value_or(0);
  if (setting.name == "AP" && !mode_ && (value == 1 || value == 2)) {
    mode_ = static_cast<ApiMode>(value);
    deframer_ = Deframer(*mode_);
    query_due_ = now_;
  } else if (setting.name == "NP") {
    payload_limit_ = value >= kMinPayloadBytes && value < kEncryptedPayloadBytes ? value : kEncryptedPayloadBytes;
  }
}

void Radio::learn(const DeliveryStatus& status) {
  const auto unicast = unsettled_.extract(status.id);
  if (unicast.empty()) {
    return;
  }
  Neighbour& target = neighbour(unicast.mapped().address);
  const bool delivered = status.delivery == DeliveryStatus::kDelivered;
  target.delivery_rate += kRateWeight * ((delivered ? 1.0F : 0.0F) - target.delivery_rate);
  if (!delivered) {
    target.short_address = kUnknownShort;  // It may have joined again under another.
  }
}

Radio::Neighbour& Radio::neighbour(uint64_t address) {
  if (neighbours_.size() == kMaxNeighbours && !neighbours_.contains(address)) {
    neighbours_.erase(
        std::ranges::min_element(neighbours_, {}, [](const auto& entry) { return entry.second.used_at; }));
  }
  Neighbour& found = neighbours_[address];
  found.used_at = now_;
  return found;
}

}  // namespace backline::xbee
