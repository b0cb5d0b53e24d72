#include "server/hardware/board_peer.hpp"

#include <bit>
#include <utility>

#include "server/hardware/keys.hpp"

namespace backline::hardware {
namespace {

/// A board that is kept waiting answers five times a second, and starts afresh every two seconds.
constexpr std::chrono::seconds kWaitingTimeout{4};

bool sameBoard(const Credentials& a, const Credentials& b) {
  return a.model == b.model && std::bit_cast<uint32_t>(a.key_name) == std::bit_cast<uint32_t>(b.key_name);
}

}  // namespace

BoardPeer::BoardPeer(Stage& stage, const Route& route)
    : stage_(stage),
      route_(route),
      listing_(stage, route),
      session_(*this, route.channel, stage.random, route.opened_at) {}

void BoardPeer::receive(const frames::Frame& frame, Instant now) {
  now_ = now;
  session_.receive(frame, now);
}

bool BoardPeer::admit(const Credentials& credentials) {
  if (listing_.shown() && !sameBoard(credentials, credentials_)) {
    if (refused_) {
      return false;  // It may claim another identity when this one has timed out, and so cannot flood the list.
    }
    drop();
  }
  answered_at_ = now_;
  credentials_ = credentials;
  if (refused_) {
    return false;
  }
  refused_ = !allowed(credentials);
  const auto identity = claimedIdentity(credentials);
  if (refused_) {
    session_.end();
    giveUpKey();
  } else if (identity && route_.link.medium == LinkInfo::Medium::kHardwareTcp) {
    takeKey(*identity);
  }
  listing_.show(credentials.model == frames::Model::kPedal ? DeviceKind::kPedal : DeviceKind::kFootswitch, identity,
                refused_);
  return !refused_;
}

bool BoardPeer::allowed(const Credentials& credentials) const {
  if (route_.radio) {
    return stage_.listener.adopted(*route_.radio);
  }
  if (route_.link.trusted) {
    return true;
  }
  const auto identity = claimedIdentity(credentials);
  const auto key = identity ? stage_.listener.keyOf(*identity) : std::nullopt;
  return key && proves(credentials, *key);
}

void BoardPeer::review() {
  refused_ = listing_.shown() && !allowed(credentials_);
  if (refused_ && admitted()) {
    session_.end();
    giveUpKey();
    listing_.show(listing_.device().kind, std::nullopt, true);
    answered_at_ = now_;
  }
}

void BoardPeer::tick(Instant now) {
  now_ = now;
  session_.tick(now);
  if (admitted() ? !session_.live() : listing_.shown() && now - answered_at_ > kWaitingTimeout) {
    drop();
  }
  listing_.measure(session_.quality(), session_.batteryMv(), now);
}

void BoardPeer::drop() {
  session_.end();
  giveUpKey();
  listing_.hide();
  refused_ = false;
}

void BoardPeer::takeKey(const std::string& identity) {
  giveUpKey();
  const std::string key = fmt::format("{} {}", identity, static_cast<int>(credentials_.model));
  if (const auto holder = stage_.key_holders.extract(key)) {
    holder.mapped()();
  }
  stage_.key_holders[key] = [this] { drop(); };
  held_key_ = key;
}

void BoardPeer::giveUpKey() { stage_.key_holders.erase(std::exchange(held_key_, {})); }

}  // namespace backline::hardware
