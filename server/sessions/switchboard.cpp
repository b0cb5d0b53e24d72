#include "server/sessions/switchboard.hpp"

#include "proto/state/changes.hpp"

namespace backline {

void Switchboard::connect(std::shared_ptr<MessageLink> link) {
  sessions_.remove_if(std::mem_fn(&Session::ended));
  const auto clients =
      static_cast<size_t>(std::count_if(sessions_.begin(), sessions_.end(), std::mem_fn(&Session::admitted)));
  if (sessions_.size() - clients >= kMaxStrangers) {
    const auto hopeless = std::ranges::find_if(sessions_, &Session::hopeless);
    (*(hopeless != sessions_.end() ? hopeless : std::ranges::find_if_not(sessions_, &Session::admitted)))->end();
  }
  const auto session =
      sessions_.emplace_back(std::make_shared<Session>(house_, std::move(link), ++last_number_, bytes_in_transit_));
  session->start();
  if (clients >= kMaxClients) {
    session->hangUp(Error(Fault::kBusy, "the rig has {} clients, which is the limit; close one", kMaxClients));
  }
}

void Switchboard::publish(const pb::State& change) {
  pb::State lighter = change;
  stripLibrary(lighter);
  const News without_library(std::move(lighter));
  const News whole(change);
  for (const auto& session : sessions_) {
    session->publish(whole, without_library);
  }
}

void Switchboard::tick(const pb::Meters& meters, Clock::time_point now) {
  for (const auto& session : sessions_) {
    session->tick(meters, now);
  }
  sessions_.remove_if(std::mem_fn(&Session::ended));
}

void Switchboard::reviewAdmissions() {
  for (const auto& session : sessions_) {
    session->reviewAdmission();
  }
}

void Switchboard::endAll() {
  for (const auto& session : sessions_) {
    session->end();
  }
}

bool Switchboard::wantsTuner() const {
  return std::any_of(sessions_.begin(), sessions_.end(), std::mem_fn(&Session::wantsTuner));
}

bool Switchboard::wantsNotes() const {
  return std::any_of(sessions_.begin(), sessions_.end(), std::mem_fn(&Session::wantsNotes));
}

}  // namespace backline
