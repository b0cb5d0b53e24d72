// What all the peers of a hub share, and what tells one from another.
#pragma once

#include <functional>
#include <map>

#include "proto/tunnel/channel.hpp"
#include "server/hardware/hub.hpp"

namespace backline::hardware {

struct Stage {
  Listener& listener;
  std::function<uint64_t()> random;

  // The hub only counts these up. Each peer catches up before its next frame, so a call to the hub does no work of
  // which the listener could be in the middle.
  unsigned led_changes = 0;
  unsigned admission_changes = 0;

  uint32_t last_device_number = 0;

  /// How to cut off the board that now holds a key. Wi-Fi modules come back while their old connection still stands.
  std::map<std::string, std::function<void()>> key_holders;
};

/// How one peer is reached.
struct Route {
  LinkInfo link;
  std::optional<uint64_t> radio;
  tunnel::Channel channel;
  tunnel::Instant opened_at;  ///< Since when nothing else can have heard this peer.
  std::function<float()> delivery_rate = [] { return 1.0F; };
};

}  // namespace backline::hardware
