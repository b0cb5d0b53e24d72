#include "server/sessions/session.hpp"

#include "base/version.hpp"

#include "server/patch/catalogue_message.hpp"

namespace backline {
namespace {

constexpr Clock::duration kLastWordTime = std::chrono::seconds(2);

pb::Role roleNeeded(const pb::Request& request) {
  if (request.has_query()) {
    return pb::VIEW;
  }
  return request.has_perform() ? pb::PERFORM : pb::EDIT;
}

}  // namespace

Session::Session(House& house, std::shared_ptr<MessageLink> link, uint64_t number, size_t& bytes_in_transit)
    : house_(house),
      link_(std::move(link)),
      inbox_(bytes_in_transit),
      outbox_(*link_, bytes_in_transit),
      key_(fmt::format("session:{}", number)),
      deadline_(Clock::now() + paceOf(link_->info().slow).server_timeout) {}

Session::~Session() { link_->close(); }

void Session::start() {
  link_->start({.on_message = [this](std::string_view bytes) { receive(bytes); },
                .on_drained = [this] { outbox_.resume(); },
                .on_closed =
                    [this](const Error& error) {
                      if (error.fault() == Fault::kTooLarge) {
                        hangUp(error);
                      }
                      end();
                    }});
}

void Session::receive(std::string_view bytes) {
  if (phase_ >= Phase::kLeaving) {
    return;
  }
  pb::Request request;
  if (!request.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) {
    hangUp(Error(Fault::kMalformed, "a message is not a well-formed Request, or has text that is not UTF-8"));
    return;
  }
  if (admitted()) {
    deadline_ = Clock::now() + paceOf(link_->info().slow).server_timeout;
  }
  if (request.id() == 0 && request.body_case() == pb::Request::BODY_NOT_SET) {
    return;  // a heartbeat
  }
  try {
    admitted() ? take(request) : greet(request);
  } catch (const Error& error) {
    admitted() ? outbox_.reply(request.id(), failureReply(error)) : refuse(request.id(), failureReply(error));
  }
  if (outbox_.overflowing()) {
    end();
  }
}

void Session::greet(const pb::Request& request) {
  if (!request.has_hello() || phase_ != Phase::kAwaitingHello) {
    throw Error(Fault::kMalformed, "the first request must be a Hello, and the next must wait for the Welcome");
  }
  const pb::Hello& hello = request.hello();
  if (hello.protocol() != kProtocolVersion) {
    throw Error(Fault::kUnsupported, "the client speaks protocol {} and this server speaks {}; upgrade the older one",
                hello.protocol(), kProtocolVersion);
  }
  phase_ = Phase::kBeingAdmitted;
  const auto waiting = [weak = weak_from_this()] {
    const auto self = weak.lock();
    return self && self->phase_ == Phase::kBeingAdmitted ? self : nullptr;
  };
  house_.gatekeeper.admit(
      hello, link_->info(),
      [waiting, hello, id = request.id()](const Admission& admission) {
        if (const auto self = waiting()) {
          self->welcome(id, hello, admission);
        }
      },
      [waiting, id = request.id()](const pb::Reply& failure) {
        if (const auto self = waiting()) {
          self->refuse(id, failure);
        }
      });
}

void Session::welcome(uint32_t id, const pb::Hello& hello, const Admission& admission) {
  const Pace pace = paceOf(link_->info().slow);
  pb::Reply reply;
  pb::Welcome& welcome = *reply.mutable_welcome();
  welcome.set_protocol(kProtocolVersion);
  welcome.set_server_version(std::string(version()));
  welcome.set_role(admission.role);
  welcome.set_catalogue_fingerprint(catalogueMessage().fingerprint());
  welcome.set_heartbeat_ms(static_cast<uint32_t>(pace.heartbeat.count()));
  welcome.set_timeout_ms(static_cast<uint32_t>(pace.server_timeout.count()));
  welcome.set_token(admission.token);
  outbox_.reply(id, reply);

  pb::Device device;
  device.set_id(admission.pairing.empty() ? key_ : admission.pairing);
  device.set_name(clientName(hello));
  device.set_kind("client");
  device.set_link(mediumName(link_->info().medium));
  device.set_address(link_->info().address);
  device.set_role(admission.role);
  house_.roster.put(key_, device);

  admission_ = {admission.role, admission.pairing};
  with_library_ = !hello.without_library();
  phase_ = Phase::kAdmitted;
  deadline_ = Clock::now() + pace.server_timeout;
  pb::State snapshot = house_.rig.state();
  *snapshot.mutable_devices() = house_.roster.list();  // which has this client already
  if (with_library_) {
    house_.rig.library().list(snapshot);
  }
  outbox_.snapshot(std::move(snapshot));
}

void Session::take(const pb::Request& request) {
  if (!request.has_part()) {
    serve(request);
  } else if (std::optional<pb::Request> whole = inbox_.add(request.part(), refusalFor(pb::PERFORM))) {
    whole->set_id(request.id());
    serve(*whole);
  }
}

std::optional<Error> Session::refusalFor(pb::Role needed) const {
  if (admission_.role >= needed) {
    return std::nullopt;
  }
  return Error(Fault::kNotAllowed,
               R"(this device has the role "{}", and that needs "{}"; pair it again with that role)",
               roleName(admission_.role), roleName(needed));
}

void Session::serve(const pb::Request& request) {
  if (request.has_hello()) {
    throw Error(Fault::kMalformed, "this link has had its Hello");
  }
  if (const std::optional<Error> refusal = refusalFor(roleNeeded(request))) {
    throw Error(*refusal);
  }
  if (request.query().has_subscribe()) {
    outbox_.subscribe(request.query().subscribe());
    outbox_.reply(request.id(), {});
    return;
  }
  if (request.has_perform() || request.has_edit()) {
    link_->favour();
  }
  house_.dispatch(request, responder(request.id()));
  noteHeld(request.perform());
}

void Session::noteHeld(const pb::Perform& perform) {
  if (perform.has_hold()) {
    holding_ = house_.rig.state().current().hold() && !perform.outlasts_link();
  } else if (perform.tuner().has_on()) {
    tuning_ = house_.rig.state().tuner().on() && !perform.outlasts_link();
  }
}

Respond Session::responder(uint32_t id) {
  return [weak = weak_from_this(), id](const pb::Reply& reply) {
    if (const auto self = weak.lock(); self && self->admitted()) {
      self->outbox_.reply(id, reply);
    }
  };
}

void Session::publish(const News& whole, const News& without_library) {
  if (!admitted()) {
    return;
  }
  // Once somebody else has ended them, they are no longer this client's to end.
  holding_ = holding_ && house_.rig.state().current().hold();
  tuning_ = tuning_ && house_.rig.state().tuner().on();
  outbox_.change(with_library_ ? whole : without_library);
}

void Session::tick(const pb::Meters& meters, Clock::time_point now) {
  if (now > deadline_ && phase_ < Phase::kLeaving) {
    hangUp(Error(Fault::kLink, "the client was silent for too long; it must send a heartbeat"));
  } else if (now > deadline_) {
    end();
  } else if (admitted()) {
    outbox_.meters(meters, now);
    outbox_.pulse(now);
  }
}

void Session::reviewAdmission() {
  if (admitted() && !admission_.pairing.empty() && !house_.gatekeeper.find(admission_.pairing)) {
    hangUp(Error(Fault::kNotAllowed, "this device's pairing has been revoked; pair it again"));
  }
}

void Session::refuse(uint32_t id, const pb::Reply& failure) {
  if (phase_ < Phase::kLeaving) {
    outbox_.reply(id, failure);
    deadline_ = Clock::now() + kLastWordTime;
    leave(Phase::kLeaving);
  }
}

void Session::end() {
  link_->close();
  leave(Phase::kEnded);
}

void Session::leave(Phase phase) {
  phase_ = phase;
  house_.roster.erase(key_);
  pb::Request request;
  if (std::exchange(holding_, false)) {
    request.mutable_perform()->set_hold(false);
    house_.dispatch(request, ignoreReply);
  }
  if (std::exchange(tuning_, false)) {
    request.mutable_perform()->mutable_tuner()->set_on(false);
    house_.dispatch(request, ignoreReply);
  }
}

}  // namespace backline
