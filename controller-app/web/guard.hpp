// Keeps other web sites, and people who guess codes, away from the rig.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "proto/link/event_loop.hpp"

namespace backline::controller {

/// "rig.local:7342" gives "rig.local", and "[::1]:7342" gives "::1".
std::string hostName(std::string_view host);

/// An IP address, "localhost" or one of `names`. Any other name may be a stranger's that has been pointed at this
/// machine (DNS rebinding).
bool isOwnHost(std::string_view host, const std::vector<std::string>& names);

/// Whether the page that asks for a socket is the one that was served from `host`.
bool isOwnOrigin(std::string_view origin, std::string_view host);

/// The server sees all browsers at one address, and allows that address five wrong codes a minute. This gives each
/// browser's address fewer, so that one cannot use up the others' tries.
class GuessLimit {
 public:
  static constexpr size_t kGuesses = 3;
  static constexpr std::chrono::seconds kWindow{60};

  /// Counts a guess as wrong until it is forgiven, or throws.
  void count(const std::string& address, Clock::time_point now);
  void forgive(const std::string& address);

 private:
  std::deque<std::pair<std::string, Clock::time_point>> guesses_;
};

}  // namespace backline::controller
