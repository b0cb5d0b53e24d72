// The two ports that run on a serial adapter: a plain line with one peer, and an XBee with many.
#include <spdlog/spdlog.h>

#include <list>

#include "base/names.hpp"
#include "proto/tunnel/serial_port.hpp"
#include "proto/tunnel/streams.hpp"
#include "proto/xbee/radio.hpp"
#include "server/hardware/ports.hpp"

namespace backline::hardware {
namespace {

using tunnel::ByteView;

constexpr std::chrono::milliseconds kReopenInterval{250};

/// Longer than any device stays listed without a frame.
constexpr std::chrono::seconds kForgetRadio{65};

/// Keeps a serial port open for as long as it exists, and says once why it is not.
class AdapterPort : public Port {
 public:
  AdapterPort(boost::asio::io_context& io, SerialOptions options) : io_(io), options_(std::move(options)) {
    try {
      opened_early_ = tunnel::openSerialPort(options_.path, options_.baud);
    } catch (const Error& error) {
      if (error.fault() != Fault::kLink) {
        throw;
      }
    }
  }

  void tick(Instant now) final {
    if (!stream_ && now >= reopen_at_) {
      open(now);
    }
    if (stream_) {
      tickOpen(now);
    }
  }

 protected:
  virtual void opened(Instant now) = 0;
  virtual void receive(ByteView bytes, Instant now) = 0;
  virtual void tickOpen(Instant now) = 0;
  virtual void unplugged() = 0;

  [[nodiscard]] const SerialOptions& options() const { return options_; }
  void write(ByteView bytes) const { stream_->write(bytes); }

 private:
  void open(Instant now) {
    reopen_at_ = now + kReopenInterval;
    try {
      stream_.emplace(
          io_, opened_early_ ? std::move(opened_early_) : tunnel::openSerialPort(options_.path, options_.baud),
          [this](ByteView bytes, Instant at) { receive(bytes, at); }, [this] { close(); });
    } catch (const Error& error) {
      if (!std::exchange(missing_, true)) {
        spdlog::warn("{}; it will be opened as soon as it can be", error.what());
      }
      return;
    }
    if (std::exchange(missing_, false)) {
      spdlog::info("{} is open", inQuotes(options_.path));
    }
    opened(now);
  }

  void close() {
    spdlog::warn("{} was unplugged; it will be opened again when it returns", inQuotes(options_.path));
    missing_ = true;
    unplugged();
    stream_.reset();
  }

  boost::asio::io_context& io_;
  SerialOptions options_;
  Descriptor opened_early_;
  std::optional<tunnel::ByteStream> stream_;
  Instant reopen_at_;
  bool missing_ = false;
};

class SerialPort final : public AdapterPort {
 public:
  SerialPort(boost::asio::io_context& io, Stage& stage, const SerialOptions& options)
      : AdapterPort(io, options), stage_(stage) {}

 private:
  void opened(Instant now) override {
    peer_.emplace(stage_,
                  Route{.link = {LinkInfo::Medium::kSerial, options().path, /*trusted=*/true, /*slow=*/true},
                        .channel = {[this](ByteView bytes) { write(bytes); },
                                    std::make_shared<tunnel::Pacer>(tunnel::bitsPerSecondAt(options().baud))},
                        .opened_at = now},
                  now);
  }

  void receive(ByteView bytes, Instant now) override { peer_->receive(bytes, now); }
  void tickOpen(Instant now) override { peer_->tick(now); }

  void unplugged() override {
    peer_->drop();
    peer_.reset();
  }

  Stage& stage_;
  std::optional<Peer> peer_;
};

class XbeePort final : public AdapterPort {
 public:
  XbeePort(boost::asio::io_context& io, Stage& stage, const SerialOptions& options)
      : AdapterPort(io, options),
        stage_(stage),
        pacer_(std::make_shared<tunnel::Pacer>(
            std::min(tunnel::kRadioBitsPerSecond, tunnel::bitsPerSecondAt(options.baud) / 2))) {
    if (options.api_mode < 0 || options.api_mode > 2) {
      throw Error(Fault::kOutOfRange, "there is no API mode {}; use 1 or 2, or leave it out", options.api_mode);
    }
  }

 private:
  struct Seat {
    Seat(Stage& stage, const Route& route, Instant now) : address(*route.radio), peer(stage, route, now) {}

    uint64_t address;
    Peer peer;
  };

  void opened(Instant now) override {
    const int mode = options().api_mode;
    radio_.emplace(mode == 0 ? std::nullopt : std::optional(static_cast<xbee::ApiMode>(mode)),
                   [this](ByteView bytes) { write(bytes); });
    opened_at_ = now;
    complained_ = false;
  }

  void receive(ByteView bytes, Instant now) override { deliver(radio_->receive(bytes, now), now); }

  void tickOpen(Instant now) override {
    deliver(radio_->tick(now), now);
    if (!radio_->ready() && now - opened_at_ > tunnel::kRadioPatience && !std::exchange(complained_, true)) {
      spdlog::warn("{}", tunnel::silentRadio(options().path).what());
    }
    // Whoever is asked first gets the air, so the first place goes round whenever there is air to give.
    std::vector<Peer*> order;
    for (Seat& seat : seats_) {
      order.push_back(&seat.peer);
    }
    turn_ += pacer_->idle(now) ? 1 : 0;
    for (size_t place = 0; place < order.size(); ++place) {
      order[(turn_ + place) % order.size()]->tick(now);
    }
    seats_.remove_if([now](const Seat& seat) { return now - seat.peer.heardAt() > kForgetRadio; });
  }

  void unplugged() override {
    for (Seat& seat : seats_) {
      seat.peer.drop();
    }
    seats_.clear();
  }

  void deliver(const std::vector<xbee::Packet>& packets, Instant now) {
    for (const xbee::Packet& packet : packets) {
      if (const auto seat = std::ranges::find(seats_, packet.address, &Seat::address); seat != seats_.end()) {
        seat->peer.receive(packet.payload, now);
      } else if (makeRoom(seats_, kMaxRadioPeers)) {
        seats_.emplace_back(stage_, routeTo(packet.address), now).peer.receive(packet.payload, now);
      }
    }
  }

  Route routeTo(uint64_t address) {
    return {
        .link = {LinkInfo::Medium::kXbee, fmt::format("{:016X}", address), /*trusted=*/false, /*slow=*/true},
        .radio = address,
        .channel = {[this, address](ByteView bytes) { radio_->send(address, bytes); }, pacer_, radio_->payloadLimit()},
        .opened_at = opened_at_,
        .delivery_rate = [this, address] { return radio_->deliveryRate(address); }};
  }

  Stage& stage_;
  std::shared_ptr<tunnel::Pacer> pacer_;  ///< On a slow UART, API frames may take as much again as their payloads.
  std::optional<xbee::Radio> radio_;
  std::list<Seat> seats_;  ///< Oldest first.
  size_t turn_ = 0;
  Instant opened_at_;
  bool complained_ = false;
};

}  // namespace

std::unique_ptr<Port> makeSerialPort(boost::asio::io_context& io, Stage& stage, const SerialOptions& options) {
  return std::make_unique<SerialPort>(io, stage, options);
}

std::unique_ptr<Port> makeXbeePort(boost::asio::io_context& io, Stage& stage, const SerialOptions& options) {
  return std::make_unique<XbeePort>(io, stage, options);
}

}  // namespace backline::hardware
