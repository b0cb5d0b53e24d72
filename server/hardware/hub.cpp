#include "server/hardware/hub.hpp"

#include <sodium.h>

#include "proto/tunnel/reactor.hpp"
#include "server/hardware/ports.hpp"

namespace backline::hardware {
namespace {

uint64_t unguessable() {
  uint64_t value = 0;
  randombytes_buf(&value, sizeof value);
  return value;
}

}  // namespace

struct HardwareHub::Parts : std::enable_shared_from_this<Parts> {
  Parts(boost::asio::io_context& context, Listener& listener) : io(context), stage{listener, unguessable} {}

  void tick(Instant now) {
    tick_posted = false;
    for (const auto& each : ports) {
      each->tick(now);
    }
  }

  void tickSoon() {
    if (!std::exchange(tick_posted, true)) {
      tunnel::callSoon(io, [weak = weak_from_this()] {
        if (const auto parts = weak.lock()) {
          parts->tick(Instant::clock::now());
        }
      });
    }
  }

  boost::asio::io_context& io;
  Stage stage;
  std::vector<std::unique_ptr<Port>> ports;
  std::optional<tunnel::Ticker> ticker;
  uint16_t port = 0;
  bool tick_posted = false;
};

HardwareHub::HardwareHub(boost::asio::io_context& io, Listener& listener, const HubOptions& options)
    : parts_(std::make_shared<Parts>(io, listener)) {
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
    parts_->ticker.emplace(io, [parts = parts_.get()](Instant now) { parts->tick(now); });
  }
}

HardwareHub::~HardwareHub() = default;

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
