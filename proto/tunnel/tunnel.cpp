#include "proto/tunnel/tunnel.hpp"

namespace backline::tunnel {
namespace {

using Kind = Fragment::Kind;

/// A quiet link costs one probe a second; a doubtful one is asked often enough that loss alone does not end it.
constexpr std::chrono::seconds kQuietBeforeProbe{1};
constexpr std::chrono::milliseconds kProbeInterval{200};

constexpr size_t kMaxBacklogBytes = 2 * kMaxServerMessageBytes;

size_t indexOf(Lane lane) { return static_cast<size_t>(lane); }

Error closedByPeer(const Fragment& close, const std::string& address) {
  switch (static_cast<CloseReason>(close.number)) {
    case CloseReason::kNotAdopted:
      return {Fault::kNotAllowed, "the server has not adopted the radio on {}; adopt it from the list of devices",
              address};
    case CloseReason::kTooLarge:
      return {Fault::kTooLarge, "a message was too large for the other end of {}; send less at a time", address};
    case CloseReason::kUnknownConnection:
      return {Fault::kLink, "the other end of {} has restarted; connect again", address};
    default:
      return {Fault::kLink, "the other end of {} has closed the link; connect again", address};
  }
}

}  // namespace

Tunnel::Tunnel(End end, uint16_t number, Channel channel, LinkInfo info, Instant now)
    : channel_(std::move(channel)),
      info_(std::move(info)),
      nonce_(number),
      connection_(end == End::kServer ? number : 0),
      max_incoming_bytes_(end == End::kServer ? kMaxRequestBytes : kMaxServerMessageBytes),
      now_(now),
      heard_at_(now),
      probe_due_(now) {}

void Tunnel::start(Handlers handlers) {
  if (!closed_) {
    handlers_ = std::make_shared<const Handlers>(std::move(handlers));
  }
}

void Tunnel::send(std::string message, Lane lane) {
  overfull_ = overfull_ || backlog() + message.size() > kMaxBacklogBytes;
  if (!closed_ && !overfull_) {
    outgoing_[indexOf(lane)].queue(std::move(message));
    pump();
  }
}

size_t Tunnel::backlog() const { return outgoing_[0].backlog() + outgoing_[1].backlog(); }

float Tunnel::quality() const { return std::min(outgoing_[0].quality(), outgoing_[1].quality()); }

void Tunnel::close() { shut(CloseReason::kClosed); }

void Tunnel::fail(const Error& error, CloseReason reason) {
  const auto handlers = handlers_;
  shut(reason);
  if (handlers && handlers->on_closed) {
    handlers->on_closed(error);
  }
}

void Tunnel::shut(CloseReason reason) {
  if (!closed_ && connection_ != 0) {
    transmit({Kind::kClose, connection_, static_cast<uint16_t>(reason)});
  }
  closed_ = true;
  channel_ = {};
  const auto last_owner = std::move(handlers_);  // It may own this tunnel, so it goes last.
}

void Tunnel::receive(const Fragment& fragment, Instant now) {
  now_ = now;
  if (closed_) {
    return;
  }
  if (connection_ == 0) {
    receiveWhileOpening(fragment);
    return;
  }
  if (fragment.connection != connection_) {
    return;
  }
  heard_at_ = now;
  if (fragment.kind == Kind::kData) {
    receiveData(fragment);
  } else if (fragment.kind == Kind::kAck) {
    receiveAck(fragment);
  } else if (fragment.kind == Kind::kProbe) {
    transmit(incoming_[indexOf(Lane::kPress)].ack(connection_, Lane::kPress));
  } else if (fragment.kind == Kind::kClose) {
    connection_ = 0;
    fail(closedByPeer(fragment, info_.address));
  }
}

void Tunnel::receiveWhileOpening(const Fragment& fragment) {
  if (fragment.kind == Kind::kAccept && fragment.number == nonce_ && fragment.connection != 0) {
    connection_ = fragment.connection;
    // The server's end begins with the first frame that it gets, so go on probing until it has replied.
    heard_at_ = now_ - kQuietBeforeProbe;
    transmit({Kind::kProbe, connection_});
    pump();
  } else if (fragment.kind == Kind::kClose && fragment.connection == 0) {
    fail(closedByPeer(fragment, info_.address));
  }
}

void Tunnel::receiveData(const Fragment& data) {
  const auto handlers = handlers_;
  if (!handlers) {
    return;  // Left unacknowledged, it comes again.
  }
  ReceiveLane& lane = incoming_[indexOf(data.lane)];
  const std::vector<std::string> messages = lane.accept(data);
  const auto too_large = [this](const std::string& message) { return message.size() > max_incoming_bytes_; };
  if (lane.partialBytes() > max_incoming_bytes_ || std::ranges::any_of(messages, too_large)) {
    fail({Fault::kTooLarge, "{} sent a message beyond the limit of {} KiB; send less at a time", info_.address,
          max_incoming_bytes_ / 1024},
         CloseReason::kTooLarge);
    return;
  }
  transmit(lane.ack(connection_, data.lane));
  for (const std::string& message : messages) {
    if (!closed_ && handlers->on_message) {
      handlers->on_message(message);
    }
  }
}

void Tunnel::receiveAck(const Fragment& ack) {
  const auto drained = [this] { return outgoing_[0].empty() && outgoing_[1].empty(); };
  const bool was_drained = drained();
  outgoing_[indexOf(ack.lane)].acknowledge(ack, now_);
  pump();
  if (const auto handlers = handlers_; !was_drained && drained() && handlers && handlers->on_drained) {
    handlers->on_drained();
  }
}

void Tunnel::tick(Instant now) {
  now_ = now;
  if (closed_) {
    return;
  }
  if (overfull_) {
    fail({Fault::kBusy, "over {} MiB are waiting for {}; use a faster link", kMaxBacklogBytes >> 20U, info_.address});
    return;
  }
  if (now - heard_at_ > kTunnelTimeout) {
    fail({Fault::kLink, "nothing has answered on {} for {} s; check the other end, the baud rate and the range",
          info_.address, kTunnelTimeout.count()});
    return;
  }
  if (now >= probe_due_ && (connection_ == 0 || now - heard_at_ >= kQuietBeforeProbe)) {
    probe_due_ = now + kProbeInterval;
    transmit(connection_ == 0 ? Fragment{Kind::kOpen, 0, nonce_} : Fragment{Kind::kProbe, connection_});
  }
  pump();
}

void Tunnel::pump() {
  for (const Lane lane : {Lane::kPress, Lane::kBulk}) {
    while (connection_ != 0 && (lane == Lane::kPress || channel_.pacer->idle(now_))) {
      const auto fragment = outgoing_[indexOf(lane)].next(connection_, channel_.max_frame_bytes, now_);
      if (!fragment) {
        break;
      }
      transmit(*fragment);
      channel_.pacer->charge(kAckBytes, now_);  // A radio cannot send and listen at once.
    }
  }
}

void Tunnel::transmit(const Fragment& fragment) const { channel_.send(encode(fragment), now_); }

}  // namespace backline::tunnel
