// One client, from its hello to its end: the handshake, its role, and what must end when it goes.
#pragma once

#include "server/access/gatekeeper.hpp"
#include "server/access/roster.hpp"
#include "server/sessions/inbox.hpp"
#include "server/sessions/outbox.hpp"

namespace backline {

/// Carries out a request whose sender may make it. It never throws: a failure is a reply.
using Dispatch = std::function<void(const pb::Request&, const Respond&)>;

/// What every session works with.
struct House {
  const Rig& rig;
  Gatekeeper& gatekeeper;
  Roster& roster;
  Dispatch dispatch;
};

class Session : public std::enable_shared_from_this<Session> {
 public:
  Session(House& house, std::shared_ptr<MessageLink> link, uint64_t number, size_t& bytes_in_transit);
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  void start();

  void publish(const News& whole, const News& without_library);
  void tick(const pb::Meters& meters, Clock::time_point now);

  /// Says why, and closes the link once that has had time to arrive.
  void hangUp(const Error& reason) { refuse(0, failureReply(reason)); }

  /// Hangs up if its pairing has been revoked.
  void reviewAdmission();

  [[nodiscard]] bool admitted() const { return phase_ == Phase::kAdmitted; }
  [[nodiscard]] bool ended() const { return phase_ == Phase::kEnded; }
  /// It has not been admitted, and never will be.
  [[nodiscard]] bool hopeless() const { return phase_ >= Phase::kLeaving || (!admitted() && link_->hungUp()); }
  [[nodiscard]] bool wantsTuner() const { return admitted() && outbox_.subscription().tuner(); }
  [[nodiscard]] bool wantsNotes() const { return admitted() && outbox_.subscription().notes(); }

  /// Closes the link at once.
  void end();

 private:
  enum class Phase { kAwaitingHello, kBeingAdmitted, kAdmitted, kLeaving, kEnded };

  void receive(std::string_view bytes);
  void greet(const pb::Request& request);
  void welcome(uint32_t id, const pb::Hello& hello, const Admission& admission);
  void take(const pb::Request& request);
  void serve(const pb::Request& request);
  [[nodiscard]] std::optional<Error> refusalFor(pb::Role needed) const;
  void noteHeld(const pb::Perform& perform);
  void refuse(uint32_t id, const pb::Reply& failure);
  void leave(Phase phase);
  [[nodiscard]] Respond responder(uint32_t id);

  House& house_;
  std::shared_ptr<MessageLink> link_;
  Inbox inbox_;
  Outbox outbox_;
  std::string key_;
  Phase phase_ = Phase::kAwaitingHello;
  Clock::time_point deadline_;
  Admission admission_;
  bool with_library_ = true;
  bool holding_ = false;
  bool tuning_ = false;
};

}  // namespace backline
