#include "controller-app/command/command.hpp"

#include <google/protobuf/stubs/logging.h>

#include <csignal>

#include "base/folders.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "controller-app/command/inviter.hpp"
#include "controller-app/command/options.hpp"
#include "controller-app/web/addresses.hpp"
#include "controller-app/web/site.hpp"
#include "controller-app/window/window.hpp"
#include "proto/client/tokens.hpp"
#include "proto/tunnel/dialers.hpp"

namespace backline::controller {
namespace {

/// How the rig is reached, by which its token is filed.
std::string rigName(const Options& options) {
  const std::string port = options.serial + options.xbee;
  return port.empty() ? HostPort::parse(options.server.empty() ? "127.0.0.1" : options.server, kDefaultPort).text()
                      : port;
}

Client::Options ownLink(const Options& options) {
  const std::string rig = rigName(options);
  Client::Options link{.cache_folder = cacheFolder()};
  if (!options.serial.empty()) {
    link.dialer = serialDialer(rig, options.baud);
  } else {
    link.dialer = options.xbee.empty() ? tcpDialer(HostPort::parse(rig, kDefaultPort)) : xbeeDialer(rig, options.baud);
  }
  link.hello.set_client_name("Touch screen");
  link.hello.set_token(loadToken(rig));
  return link;
}

void printInvitation(const Options& options, const HostPort& web) {
  EventLoop loop;
  const Inviter inviter(loop.io(), ownLink(options), web);
  loop.runUntil([&] { return inviter.printed() || inviter.problem(); });
  if (!inviter.printed()) {
    throw Error(*inviter.problem());
  }
}

void serveDisplays(const Options& options, const HostPort& web) {
  const Typeface typeface;
  EventLoop loop;
  bool interrupted = false;
  loop.onInterrupt([&] { interrupted = true; });
  const Client::Options link = ownLink(options);
  std::optional<Site> site;
  std::optional<Inviter> inviter;
  std::optional<Window> window;
  if (options.web_port) {
    std::vector<std::string> names = machineNames();
    names.insert(names.end(), options.host_names.begin(), options.host_names.end());
    site.emplace(loop.io(), typeface, link.dialer, web, names);
    for (const std::string& address : webAddresses(site->address())) {
      fmt::print("The controller is at {}\n", address);
    }
    std::fflush(stdout);
    inviter.emplace(loop.io(), link, site->address()).watchTerminal();
  }
  // A window opens anew on a rig that the user picks.
  for (Options shown = options; !interrupted && !(window && window->closed());) {
    if (window) {
      shown.server = window->chosenRig();
      shown.serial = shown.xbee = "";
    }
    if (!site || options.window) {
      window.emplace(
          loop.io(), typeface,
          Window::Options{ownLink(shown), rigName(shown),
                          site && shown.server == options.server ? webAddresses(site->address()).front() : "",
                          options.full_screen, options.width, options.height,
                          static_cast<float>(options.scale_percent) / 100, options.controls_file});
    }
    loop.runUntil([&] { return interrupted || (window && (window->closed() || !window->chosenRig().empty())); });
  }
}

}  // namespace

void runCommand(std::span<const std::string_view> words) {
  const Options options = parseOptions(words);
  google::protobuf::SetLogHandler(nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  const HostPort web{options.listen, static_cast<uint16_t>(options.web_port.value_or(0))};
  if (options.help || options.version) {
    fmt::print("{}", options.help ? usage() : fmt::format("backline-controller {}\n", version()));
  } else if (options.invite) {
    printInvitation(options, web);
  } else {
    serveDisplays(options, web);
  }
}

}  // namespace backline::controller
