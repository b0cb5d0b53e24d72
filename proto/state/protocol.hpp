// The protocol's constants, and its failures as exceptions.
#pragma once

#include <chrono>
#include <cstdint>

#include "base/error.hpp"
#include "proto/schema/control.pb.h"

namespace backline {

/// Additions that old clients can ignore leave it as it is.
constexpr uint32_t kProtocolVersion = 1;

constexpr uint16_t kDefaultPort = 7340;
constexpr uint32_t kBankSlots = 4;

/// Of an amp model or an impulse response.
constexpr size_t kMaxAssetBytes = size_t{8} << 20U;

/// Of a request or a reply that goes in parts, and so of a preset file with its assets.
constexpr size_t kMaxPartedBytes = size_t{24} << 20U;

struct Pace {
  std::chrono::milliseconds heartbeat;
  std::chrono::milliseconds server_timeout;  ///< Generous: a client may be a script, or a tablet that is busy.
  std::chrono::milliseconds client_timeout;  ///< Short: the user must know at once.
  uint32_t max_meters_hz;
  size_t part_bytes;  ///< A larger request or reply goes in parts, so that it holds nothing else up.
};

constexpr Pace paceOf(bool slow_link) {
  using namespace std::chrono_literals;
  // A slow link is silent for as long as a large message takes, and notices a dead peer by itself.
  return slow_link ? Pace{5s, 20min, 20min, 4, 16384} : Pace{500ms, 10s, 2s, 30, 32768};
}

pb::Reply failureReply(const Error& error);

Error errorOf(const pb::Failure& failure);

/// For a request from a newer client, or an empty one.
Error unknownRequest();

pb::Ref refTo(uint32_t id);
pb::Ref refTo(const std::string& name);

/// "view", "perform", "edit" or "none".
std::string roleName(pb::Role role);

}  // namespace backline
