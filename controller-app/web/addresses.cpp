#include "controller-app/web/addresses.hpp"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <unistd.h>

#include <array>
#include <map>

namespace backline::controller {
namespace {

/// Wi-Fi, then cables, then the bridges and tunnels that no tablet is on.
int rankOf(std::string_view interface) {
  if (interface.starts_with("wl")) {
    return 0;
  }
  return interface.starts_with('e') ? 1 : 2;
}

std::multimap<int, std::string> networkAddresses() {
  std::multimap<int, std::string> found;
  ifaddrs* all = nullptr;
  if (getifaddrs(&all) != 0) {
    return found;
  }
  for (const ifaddrs* one = all; one; one = one->ifa_next) {
    if (one->ifa_addr && one->ifa_addr->sa_family == AF_INET &&
        (one->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) == IFF_RUNNING) {
      std::array<char, INET_ADDRSTRLEN> text{};
      inet_ntop(AF_INET, &reinterpret_cast<const sockaddr_in*>(one->ifa_addr)->sin_addr, text.data(), text.size());
      found.emplace(rankOf(one->ifa_name), text.data());
    }
  }
  freeifaddrs(all);
  return found;
}

}  // namespace

std::vector<std::string> webAddresses(const HostPort& listen) {
  const auto address = [&](const std::string& host) { return "http://" + HostPort{host, listen.port}.text(); };
  if (!listen.host.empty() && listen.host != "0.0.0.0" && listen.host != "::") {
    return {address(listen.host)};
  }
  std::vector<std::string> addresses;
  for (const auto& [rank, host] : networkAddresses()) {
    addresses.push_back(address(host));
  }
  addresses.push_back(address("127.0.0.1"));
  return addresses;
}

std::vector<std::string> machineNames() {
  std::array<char, 256> buffer{};
  if (gethostname(buffer.data(), buffer.size() - 1) != 0) {
    return {};
  }
  const std::string name = buffer.data();
  return {name, name.substr(0, name.find('.')) + ".local"};
}

}  // namespace backline::controller
