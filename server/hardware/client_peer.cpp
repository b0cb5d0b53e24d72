#include "server/hardware/client_peer.hpp"

namespace backline::hardware {
namespace {

/// A refused client stays listed for long enough that the user can find it and adopt it.
constexpr std::chrono::seconds kRefusedListing{60};

}  // namespace

ClientPeer::ClientPeer(Stage& stage, const Route& route)
    : stage_(stage),
      route_(route),
      listing_(stage, route),
      acceptor_(route.channel, route.link, stage.random,
                [this](std::shared_ptr<MessageLink> link) { arrive(std::move(link)); }) {}

void ClientPeer::receive(const tunnel::Fragment& fragment, tunnel::Instant now) {
  heard_at_ = now;
  if (allowed()) {
    acceptor_.receive(fragment, now);
  } else {
    listing_.show(DeviceKind::kController, std::nullopt, true);
    acceptor_.refuse(fragment, now);
  }
}

void ClientPeer::arrive(std::shared_ptr<MessageLink> link) {
  listing_.show(DeviceKind::kController, std::nullopt, false);
  stage_.listener.clientArrived(listing_.device(), std::move(link));
}

bool ClientPeer::allowed() {
  if (!adopted_) {
    adopted_ = !route_.radio || stage_.listener.adopted(*route_.radio);
  }
  return *adopted_;
}

void ClientPeer::review() {
  adopted_.reset();
  if (!listing_.shown()) {
    return;
  }
  if (!allowed()) {
    acceptor_.fail({Fault::kNotAllowed, "the radio {} is no longer adopted; adopt it again", route_.link.address},
                   tunnel::CloseReason::kNotAdopted);
  }
  listing_.show(DeviceKind::kController, std::nullopt, !allowed());
}

void ClientPeer::tick(tunnel::Instant now) {
  acceptor_.tick(now);
  if (listing_.admitted() ? !acceptor_.connected() : now - heard_at_ > kRefusedListing) {
    listing_.hide();
  }
  listing_.measure(acceptor_.quality(), 0, now);
}

void ClientPeer::drop() {
  acceptor_.fail({Fault::kLink, "the link to {} is gone; connect again", route_.link.address});
  listing_.hide();
}

}  // namespace backline::hardware
