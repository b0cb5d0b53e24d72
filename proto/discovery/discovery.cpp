#include "proto/discovery/discovery.hpp"

#include <avahi-client/client.h>
#include <avahi-client/lookup.h>
#include <avahi-client/publish.h>
#include <avahi-common/thread-watch.h>
#include <fmt/core.h>

#include <array>
#include <functional>
#include <map>
#include <mutex>

#include "base/text.hpp"

namespace backline {
namespace {

constexpr const char* kServiceType = "_backline._tcp";
constexpr size_t kMaxFoundRigs = 64;

}  // namespace

/// A link to the Avahi daemon, on a thread of its own. It waits for a daemon that starts late or restarts.
class Avahi {
 public:
  /// `on_running` is called on that thread whenever the daemon is ready. What it makes is freed with the client.
  explicit Avahi(std::function<void(AvahiClient*)> on_running) : on_running_(std::move(on_running)) {
    if (poll_) {
      connect();
      avahi_threaded_poll_start(poll_.get());
    }
  }

  ~Avahi() {
    if (poll_) {
      avahi_threaded_poll_stop(poll_.get());
    }
  }
  Avahi(const Avahi&) = delete;
  Avahi& operator=(const Avahi&) = delete;

 private:
  void connect() {
    client_.reset();
    client_.reset(avahi_client_new(avahi_threaded_poll_get(poll_.get()), AVAHI_CLIENT_NO_FAIL, onState, this, nullptr));
  }

  static void onState(AvahiClient* client, AvahiClientState state, void* context) {
    auto& self = *static_cast<Avahi*>(context);
    if (state == AVAHI_CLIENT_S_RUNNING) {
      self.on_running_(client);
    } else if (state == AVAHI_CLIENT_FAILURE && self.client_) {
      self.connect();
    }
  }

  std::function<void(AvahiClient*)> on_running_;
  std::unique_ptr<AvahiThreadedPoll, void (*)(AvahiThreadedPoll*)> poll_{avahi_threaded_poll_new(),
                                                                         avahi_threaded_poll_free};
  std::unique_ptr<AvahiClient, void (*)(AvahiClient*)> client_{nullptr, avahi_client_free};
};

class Announcement::Service {
 public:
  explicit Service(uint16_t port) : avahi_([port](AvahiClient* client) { announce(client, port); }) {}

 private:
  /// Avahi keeps host names unique, and the port tells two rigs on one host apart.
  static void announce(AvahiClient* client, uint16_t port) {
    const char* host = avahi_client_get_host_name(client);
    if (AvahiEntryGroup* group = host ? avahi_entry_group_new(client, nullptr, nullptr) : nullptr) {
      const std::string name = fmt::format("Backline on {:.40} ({})", host, port);
      avahi_entry_group_add_service_strlst(group, AVAHI_IF_UNSPEC, AVAHI_PROTO_UNSPEC, {}, name.c_str(), kServiceType,
                                           nullptr, nullptr, port, nullptr);
      avahi_entry_group_commit(group);
    }
  }

  Avahi avahi_;
};

Announcement::Announcement(uint16_t port) : service_(std::make_unique<Service>(port)) {}

Announcement::~Announcement() = default;

class RigFinder::Browser {
 public:
  std::vector<FoundRig> rigs() {
    const std::lock_guard lock(mutex_);
    std::vector<FoundRig> rigs;
    for (const auto& [key, address] : found_) {
      if (rigs.empty() || rigs.back().name != key.first) {
        rigs.push_back({key.first, address});
      }
    }
    return rigs;
  }

 private:
  static void onService(AvahiServiceBrowser* browser, AvahiIfIndex interface, AvahiProtocol protocol,
                        AvahiBrowserEvent event, const char* name, const char* type, const char* domain,
                        AvahiLookupResultFlags /*flags*/, void* context) {
    auto& self = *static_cast<Browser*>(context);
    if (event == AVAHI_BROWSER_NEW) {
      avahi_service_resolver_new(avahi_service_browser_get_client(browser), interface, protocol, name, type, domain,
                                 AVAHI_PROTO_INET, {}, onResolved, context);
    } else if (event == AVAHI_BROWSER_REMOVE) {
      const std::lock_guard lock(self.mutex_);
      self.found_.erase({printable(name), interface});
    }
  }

  static void onResolved(AvahiServiceResolver* resolver, AvahiIfIndex interface, AvahiProtocol /*protocol*/,
                         AvahiResolverEvent event, const char* name, const char* /*type*/, const char* /*domain*/,
                         const char* /*host*/, const AvahiAddress* address, uint16_t port, AvahiStringList* /*text*/,
                         AvahiLookupResultFlags /*flags*/, void* context) {
    auto& self = *static_cast<Browser*>(context);
    if (const std::lock_guard lock(self.mutex_); event == AVAHI_RESOLVER_FOUND && self.found_.size() < kMaxFoundRigs) {
      std::array<char, AVAHI_ADDRESS_STR_MAX> text{};
      self.found_[{printable(name), interface}] =
          fmt::format("{}:{}", avahi_address_snprint(text.data(), text.size(), address), port);
    }
    avahi_service_resolver_free(resolver);
  }

  std::mutex mutex_;
  std::map<std::pair<std::string, AvahiIfIndex>, std::string> found_;  // a rig is heard once on each interface
  Avahi avahi_{[this](AvahiClient* client) {
    avahi_service_browser_new(client, AVAHI_IF_UNSPEC, AVAHI_PROTO_INET, kServiceType, nullptr, {}, onService, this);
  }};
};

RigFinder::RigFinder() : browser_(std::make_unique<Browser>()) {}

RigFinder::~RigFinder() = default;

std::vector<FoundRig> RigFinder::rigs() const { return browser_->rigs(); }

}  // namespace backline
