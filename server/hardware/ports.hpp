// The ways into the hub. Each owns its descriptors and the peers behind them.
#pragma once

#include <algorithm>
#include <map>
#include <string_view>

#include "server/hardware/peer.hpp"

namespace backline::hardware {

constexpr size_t kMaxRadioPeers = 32;

/// Far more than a stage has boards. Callers that do not fit push each other out as fast as they can reconnect, and a
/// board that is still joining goes with them.
constexpr size_t kMaxTcpPeers = 128;

class Port {
 public:
  virtual ~Port() = default;
  virtual void tick(Instant now) = 0;
};

std::unique_ptr<Port> makeSerialPort(boost::asio::io_context& io, Stage& stage, const SerialOptions& options);
std::unique_ptr<Port> makeXbeePort(boost::asio::io_context& io, Stage& stage, const SerialOptions& options);

/// Sets `bound_port` to the port that it listens on.
std::unique_ptr<Port> makeTcpPort(boost::asio::io_context& io, Stage& stage, const HubOptions& options,
                                  uint16_t& bound_port);

/// Makes room in a full list of things with a `peer`, oldest first. It drops the oldest stranger of the address that
/// has the most, so one host cannot push out another's board. False if there is no stranger.
template <typename List>
bool makeRoom(List& seats, size_t limit) {
  if (seats.size() < limit) {
    return true;
  }
  std::map<std::string_view, int> strangers;
  for (const auto& seat : seats) {
    strangers[seat.peer.address()] += seat.peer.vouchedFor() ? 0 : 1;
  }
  const auto stranger = std::ranges::max_element(
      seats, {}, [&](const auto& seat) { return seat.peer.vouchedFor() ? 0 : strangers[seat.peer.address()]; });
  if (stranger->peer.vouchedFor()) {
    return false;
  }
  stranger->peer.drop();
  seats.erase(stranger);
  return true;
}

}  // namespace backline::hardware
