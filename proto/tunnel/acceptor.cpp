#include "proto/tunnel/acceptor.hpp"

#include <utility>

namespace backline::tunnel {

Acceptor::Acceptor(Channel channel, LinkInfo info, Random random, OnArrival on_arrival)
    : channel_(std::move(channel)),
      info_(std::move(info)),
      random_(std::move(random)),
      on_arrival_(std::move(on_arrival)) {}

Acceptor::~Acceptor() {
  if (tunnel_) {
    tunnel_->close();
  }
}

void Acceptor::receive(const Fragment& fragment, Instant now) {
  if (fragment.kind == Fragment::Kind::kOpen) {
    while (offered_ == 0 || (tunnel_ && offered_ == tunnel_->connection())) {
      offered_ = static_cast<uint16_t>(random_());
    }
    channel_.send(encode({Fragment::Kind::kAccept, offered_, fragment.number}), now);
    return;
  }
  if (offered_ != 0 && fragment.connection == offered_) {
    fail({Fault::kLink, "the client on {} has restarted", info_.address});
    tunnel_ = std::make_shared<Tunnel>(Tunnel::End::kServer, std::exchange(offered_, 0), channel_, info_, now);
    on_arrival_(tunnel_);
  }
  if (connected() && fragment.connection == tunnel_->connection()) {
    tunnel_->receive(fragment, now);
  } else if (fragment.connection != 0) {
    reject(fragment, CloseReason::kUnknownConnection, now);
  }
}

void Acceptor::tick(Instant now) {
  if (connected()) {
    tunnel_->tick(now);
  } else {
    tunnel_.reset();
  }
}

void Acceptor::refuse(const Fragment& fragment, Instant now) const { reject(fragment, CloseReason::kNotAdopted, now); }

void Acceptor::fail(const Error& error, CloseReason reason) {
  if (tunnel_) {
    tunnel_->fail(error, reason);
  }
}

void Acceptor::reject(const Fragment& fragment, CloseReason reason, Instant now) const {
  if (fragment.kind != Fragment::Kind::kClose) {
    channel_.send(encode({Fragment::Kind::kClose, fragment.connection, static_cast<uint16_t>(reason)}), now);
  }
}

}  // namespace backline::tunnel
