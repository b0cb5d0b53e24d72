// All the clients, on whatever link.
#pragma once

#include <list>

#include "server/sessions/session.hpp"

namespace backline {

constexpr size_t kMaxClients = 128;

/// Links that have not been admitted. One that has given up makes way, or else the oldest, so strangers cannot use up
/// the clients' places.
constexpr size_t kMaxStrangers = 96;

class Switchboard {
 public:
  explicit Switchboard(House house) : house_(std::move(house)) {}

  void connect(std::shared_ptr<MessageLink> link);
  void publish(const pb::State& change);
  void tick(const pb::Meters& meters, Clock::time_point now);
  void reviewAdmissions();
  void endAll();

  [[nodiscard]] bool wantsTuner() const;
  [[nodiscard]] bool wantsNotes() const;

 private:
  House house_;
  size_t bytes_in_transit_ = 0;
  std::list<std::shared_ptr<Session>> sessions_;
  uint64_t last_number_ = 0;
};

}  // namespace backline
