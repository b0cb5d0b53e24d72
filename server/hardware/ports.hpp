// The ways into the hub. Each owns its descriptors and the peers behind them.
#pragma once

#include <algorithm>

#include "server/hardware/peer.hpp"

namespace backline::hardware {

/// On one radio network, and on the TCP port.
constexpr size_t kMaxPeersPerPort = 32;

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

/// Makes room in a full list of things with a `peer`, by dropping the oldest stranger. False if there is none.
template <typename List>
bool makeRoom(List& seats) {
  if (seats.size() < kMaxPeersPerPort) {
    return true;
  }
  const auto stranger = std::ranges::find_if(seats, [](const auto& seat) { return !seat.peer.vouchedFor(); });
  if (stranger == seats.end()) {
    return false;
  }
  stranger->peer.drop();
  seats.erase(stranger);
  return true;
}

}  // namespace backline::hardware
