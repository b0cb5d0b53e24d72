#include "controller-app/web/guard.hpp"

#include <arpa/inet.h>

#include <algorithm>

#include "base/names.hpp"

namespace backline::controller {
namespace {

constexpr size_t kMaxRememberedGuesses = 1000;
constexpr size_t kMaxHostBytes = 260;

}  // namespace

std::string hostName(std::string_view host) {
  return std::string(host.starts_with('[') ? host.substr(1, host.find(']') - 1) : host.substr(0, host.find(':')));
}

bool isOwnHost(std::string_view host, const std::vector<std::string>& names) {
  if (host.size() > kMaxHostBytes) {
    return false;
  }
  const std::string name = hostName(host);
  in6_addr address{};
  return inet_pton(host.starts_with('[') ? AF_INET6 : AF_INET, name.c_str(), &address) == 1 ||
         sameName(name, "localhost") ||
         std::ranges::any_of(names, [&](const std::string& own) { return sameName(own, name); });
}

bool isOwnOrigin(std::string_view origin, std::string_view host) {
  return sameName(origin, fmt::format("http://{}", host)) || sameName(origin, fmt::format("https://{}", host));
}

void GuessLimit::count(const std::string& address, Clock::time_point now) {
  std::erase_if(guesses_, [&](const auto& guess) { return now - guess.second > kWindow; });
  const auto own = std::ranges::count_if(guesses_, [&](const auto& guess) { return guess.first == address; });
  if (static_cast<size_t>(own) >= kGuesses || guesses_.size() >= kMaxRememberedGuesses) {
    throw Error(Fault::kNotAllowed, "too many wrong codes have come from this device; wait a minute");
  }
  guesses_.emplace_back(address, now);
}

void GuessLimit::forgive(const std::string& address) {
  const auto last =
      std::find_if(guesses_.rbegin(), guesses_.rend(), [&](const auto& guess) { return guess.first == address; });
  if (last != guesses_.rend()) {
    guesses_.erase(std::next(last).base());
  }
}

}  // namespace backline::controller
