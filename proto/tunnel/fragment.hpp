// The payload of a fragment frame: a piece of a message, or the upkeep of the connection that carries the pieces.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "proto/frames/codec.hpp"
#include "proto/link/message_link.hpp"

namespace backline::tunnel {

enum class CloseReason : uint16_t { kClosed = 0, kUnknownConnection = 1, kNotAdopted = 2, kTooLarge = 3 };

struct Fragment {
  enum class Kind : uint8_t { kOpen = 1, kAccept, kData, kAck, kProbe, kClose };

  Kind kind = Kind::kData;
  uint16_t connection = 0;
  /// The frame's sequence number. Data: its place in the lane. Ack: the first place still missing. Open and accept: the
  /// client's nonce. Close: the reason.
  uint16_t number = 0;
  Lane lane = Lane::kPress;
  bool last = false;  ///< Data that ends a message.
  std::string bytes;  ///< An ack has one, whose bit n says that `number` + n has arrived.

  bool operator==(const Fragment&) const = default;
};

/// What an ack takes on the wire.
constexpr size_t kAckBytes = frames::kEnvelopeBytes + 4;

/// Empty if the fragment does not fit a frame.
frames::Wire encode(const Fragment& fragment);

std::optional<Fragment> parseFragment(const frames::Frame& frame);

/// Fills `fragment` with as much of the start of `rest` as fits `max_frame_bytes` once it is stuffed.
void fill(Fragment& fragment, std::string_view rest, size_t max_frame_bytes);

}  // namespace backline::tunnel
