#include "proto/tunnel/dialers.hpp"

#include <random>

#include "base/names.hpp"
#include "proto/link/event_loop.hpp"
#include "proto/tunnel/serial_port.hpp"
#include "proto/tunnel/streams.hpp"
#include "proto/tunnel/tunnel.hpp"
#include "proto/xbee/radio.hpp"

namespace backline {
namespace tunnel {
namespace {

/// A client's tunnel with the port under it.
class DialedLink final : public MessageLink, public std::enable_shared_from_this<DialedLink> {
 public:
  DialedLink(boost::asio::io_context& io, const LinkInfo& info, int baud)
      : timer_(io),
        tunnel_(Tunnel::End::kClient, static_cast<uint16_t>(std::random_device()()), channelFor(info, baud), info,
                dialed_at_) {
    try {
      stream_.emplace(
          io, openSerialPort(info.address, baud), [this](ByteView bytes, Instant now) { receive(bytes, now); },
          [this] { unplugged(); });
    } catch (const Error& error) {
      failure_ = error;
    }
    if (info.medium == LinkInfo::Medium::kXbee) {
      radio_.emplace(std::nullopt, [this](ByteView bytes) { write(bytes); });
    }
  }

  void start(Handlers handlers) override {
    if (tunnel_.closed()) {
      return;
    }
    // The port is let go first, so that the handler can dial again.
    handlers.on_closed = [this, on_closed = std::move(handlers.on_closed)](const Error& error) {
      hangUp();
      if (on_closed) {
        on_closed(error);
      }
    };
    timer_.every(kTick, [this] { tick(Clock::now()); });
    tunnel_.start(std::move(handlers));
  }

  void close() override {
    const auto self = shared_from_this();
    tunnel_.close();
    hangUp();
  }

  void send(std::string message, Lane lane) override { tunnel_.send(std::move(message), lane); }
  [[nodiscard]] size_t backlog() const override { return tunnel_.backlog(); }
  [[nodiscard]] const LinkInfo& info() const override { return tunnel_.info(); }

 private:
  Channel channelFor(const LinkInfo& info, int baud) {
    const int line_rate = bitsPerSecondAt(std::max(baud, 9600));
    if (info.medium != LinkInfo::Medium::kXbee) {
      return {[this](ByteView bytes) { write(bytes); }, std::make_shared<Pacer>(line_rate)};
    }
    return {[this](ByteView bytes) { radio_->send(xbee::kCoordinator, bytes); },
            std::make_shared<Pacer>(std::min(line_rate, kRadioBitsPerSecond))};
  }

  void write(ByteView bytes) const {
    if (stream_) {
      stream_->write(bytes);
    }
  }

  void receive(ByteView bytes, Instant now) {
    const auto self = shared_from_this();
    if (radio_) {
      decode(radio_->receive(bytes, now), now);
    } else {
      decode(bytes, now);
    }
  }

  void decode(const std::vector<xbee::Packet>& packets, Instant now) {
    for (const xbee::Packet& packet : packets) {
      if (packet.short_address == xbee::kCoordinatorShort) {
        decode(packet.payload, now);
      }
    }
  }

  void decode(ByteView bytes, Instant now) {
    for (const uint8_t byte : bytes) {
      if (const auto fragment = decoder_.push(byte) ? parseFragment(decoder_.frame()) : std::nullopt) {
        tunnel_.receive(*fragment, now);
      }
    }
  }

  void tick(Instant now) {
    const auto self = shared_from_this();
    if (failure_) {
      tunnel_.fail(*failure_);
      return;
    }
    if (radio_) {
      decode(radio_->tick(now), now);
      if (!radio_->ready()) {
        if (now - dialed_at_ > kRadioPatience) {
          tunnel_.fail(silentRadio(info().address));
        }
        return;
      }
      tunnel_.limitFrames(radio_->payloadLimit());
    }
    tunnel_.tick(now);
  }

  void unplugged() {
    stream_.reset();
    failure_ = Error(Fault::kLink, "{} was unplugged; plug it in again", inQuotes(info().address));
  }

  void hangUp() {
    stream_.reset();
    timer_.cancel();
  }

  Instant dialed_at_ = Clock::now();
  std::optional<ByteStream> stream_;
  std::optional<xbee::Radio> radio_;
  Timer timer_;
  std::optional<Error> failure_;
  frames::Decoder decoder_;
  Tunnel tunnel_;  ///< Last, because it says goodbye through the others when it is destroyed.
};

Dialer dialerFor(LinkInfo info, int baud) {
  return [info = std::move(info), baud](boost::asio::io_context& io) {
    return std::make_shared<DialedLink>(io, info, baud);
  };
}

}  // namespace
}  // namespace tunnel

Dialer serialDialer(std::string path, int baud) {
  return tunnel::dialerFor({LinkInfo::Medium::kSerial, std::move(path), /*trusted=*/true, /*slow=*/true}, baud);
}

Dialer xbeeDialer(std::string path, int baud) {
  return tunnel::dialerFor({LinkInfo::Medium::kXbee, std::move(path), /*trusted=*/false, /*slow=*/true}, baud);
}

}  // namespace backline
