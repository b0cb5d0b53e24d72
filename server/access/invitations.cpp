#include "server/access/invitations.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "server/access/secrets.hpp"

namespace backline {

pb::Invitation Invitations::invite(pb::Role role, Clock::time_point now) {
  if (role != pb::VIEW && role != pb::PERFORM && role != pb::EDIT) {
    throw Error(Fault::kOutOfRange, "a role is view, perform or edit");
  }
  if (open_.size() == kMaxInvitations) {
    open_.pop_front();
  }
  open_.push_back({newPairingCode(), role, now});
  pb::Invitation invitation;
  invitation.set_code(open_.back().code);
  invitation.set_valid_s(static_cast<uint32_t>(kInvitationLife.count()));
  return invitation;
}

pb::Role Invitations::redeem(std::string_view code, const std::string& address, Clock::time_point now) {
  std::erase_if(open_, [&](const Open& one) { return now - one.made > kInvitationLife; });
  std::erase_if(guesses_, [&](const Guess& one) { return now - one.made > kGuessWindow; });
  const auto own = std::count_if(guesses_.begin(), guesses_.end(),
                                 [&](const Guess& one) { return !address.empty() && one.address == address; });
  if (static_cast<size_t>(own) >= kMaxGuessesPerAddress || guesses_.size() >= kMaxGuesses) {
    throw Error(Fault::kNotAllowed, "too many wrong pairing codes have been tried; wait a minute");
  }
  std::string digits(code);
  std::erase_if(digits, [](char letter) { return letter == ' ' || letter == '-'; });
  const auto match =
      std::find_if(open_.begin(), open_.end(), [&](const Open& one) { return sameSecret(one.code, digits); });
  if (match == open_.end()) {
    guesses_.push_back({address, now});
    throw Error(Fault::kNotAllowed,
                "that pairing code is wrong, used or expired; make a new one with \"backline ctl invite\"");
  }
  const pb::Role role = match->role;
  open_.erase(match);
  return role;
}

}  // namespace backline
