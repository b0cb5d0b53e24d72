#include "server/hardware/hub.hpp"

#include <sodium.h>

#include <utility>

#include "proto/link/event_loop.hpp"
#include "server/hardware/ports.hpp"

namespace backline::hardware {
namespace {

uint64_t unguessable() {
  uint64_t value = 0;
  randombytes_buf(&value, sizeof value);
  return value;
}

}  // namespace

struct HardwareHub::Parts {
  Parts(boost::asio::io_context& io, Listener& listener) : stage{listener, unguessable}, pulse(io), nudge(io) {}

  void tick() {
    nudged = false;
    for (const auto& each : ports) {
      each->tick(Clock::now());
    }
  }

  void tickSoon() {
    if (!std::exchange(nudged, true)) {
      nudge.after({}, [this] { tick(); });
    }
  }

  Stage stage;
  Timer pulse;
  Timer nudge;
  bool nudged = false;
  uint16_t port = 0;
  std::vector<std::unique_ptr<Port>> ports;
};

HardwareHub::HardwareHub(boost::asio::io_context& io, Listener& listener, const HubOptions& options)
    : parts_(std::make_unique<Parts>(io, listener)) {
  if (sodium_init() < 0) {
    throw Error(Fault::kInternal, "the system gives no random numbers; check /dev/urandom");
  }
  for (const SerialOptions& serial : options.serial) {
    parts_->ports.push_back(makeSerialPort(io, parts_->stage, serial));
  }
  for (const SerialOptions& xbee : options.xbee) {
    parts_->ports.push_back(makeXbeePort(io, parts_->stage, xbee));
  }
  if (options.port) {
    parts_->ports.push_back(makeTcpPort(io, parts_->stage, options, parts_->port));
  }
  if (!parts_->ports.empty()) {
    parts_->pulse.every(tunnel::kTick, [this] { parts_->tick(); });
    parts_->tickSoon();
  }
}

HardwareHub::~HardwareHub() {
  // Before the rest, because the owner of a link that closes may still call the hub.
  parts_->ports.clear();
}

uint16_t HardwareHub::port() const { return parts_->port; }

void HardwareHub::refreshLeds() {
  ++parts_->stage.led_changes;
  parts_->tickSoon();
}

void HardwareHub::reviewAdmissions() {
  ++parts_->stage.admission_changes;
  parts_->tickSoon();
}

}  // namespace backline::hardware
