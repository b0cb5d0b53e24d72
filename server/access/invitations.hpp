// Short-lived pairing codes, and the limits on guessing them.
#pragma once

#include <deque>
#include <string>

#include "proto/link/event_loop.hpp"
#include "proto/schema/control.pb.h"

namespace backline {

constexpr std::chrono::seconds kInvitationLife{300};
constexpr size_t kMaxInvitations = 8;

/// Wrong codes within kGuessWindow: from one address, and from all of them together.
constexpr std::chrono::seconds kGuessWindow{60};
constexpr size_t kMaxGuessesPerAddress = 5;
constexpr size_t kMaxGuesses = 30;

class Invitations {
 public:
  /// Beyond kMaxInvitations, the oldest lapses.
  pb::Invitation invite(pb::Role role, Clock::time_point now);

  void withdrawAll() { open_.clear(); }

  /// Uses the code up and returns its role, or throws. An empty `address` has no limit of its own.
  /// Beyond a limit, even the right code is refused.
  pb::Role redeem(std::string_view code, const std::string& address, Clock::time_point now);

 private:
  struct Open {
    std::string code;
    pb::Role role;
    Clock::time_point made;
  };
  struct Guess {
    std::string address;
    Clock::time_point made;
  };

  std::deque<Open> open_;
  std::deque<Guess> guesses_;
};

}  // namespace backline
