#include "controller-app/web/site.hpp"

#include "controller-app/web/addresses.hpp"
#include "controller-app/web/page_files.hpp"

namespace backline::controller {

Site::Site(boost::asio::io_context& io, const Typeface& typeface, Dialer dialer, HostPort listen,
           std::vector<std::string> names)
    : shared_{io, typeface, std::move(dialer)},
      listen_(std::move(listen)),
      names_(std::move(names)),
      beat_(io),
      server_(io, listen_,
              {.answer = [this](const WebRequest& request) { return answer(request); },
               .on_socket = [this](const WebRequest& request, auto socket) { admit(request, std::move(socket)); }}) {
  listen_.port = server_.port();
  beat_.every(std::chrono::milliseconds(500), [this] {
    browsers_.remove_if(std::mem_fn(&Browser::gone));
    for (Browser& browser : browsers_) {
      browser.beat();
    }
  });
}

std::optional<WebResponse> Site::answer(const WebRequest& request) const {
  if (!isOwnHost(request.host, names_)) {
    return WebResponse{"403 Forbidden", "text/plain",
                       "The controller does not go by that name. Use its IP address, or start it with --host-name.\n"};
  }
  if (!request.wants_socket) {
    return pageFile(request.path);
  }
  if (request.path != "/socket" || !isOwnOrigin(request.origin, request.host)) {
    return WebResponse{"403 Forbidden", "text/plain", "Only the controller's own page may connect.\n"};
  }
  return std::nullopt;
}

void Site::admit(const WebRequest& request, std::shared_ptr<WebSocket> socket) {
  browsers_.remove_if(std::mem_fn(&Browser::gone));
  const bool full = browsers_.size() >= kMaxBrowsers;
  const std::string name = hostName(request.host);
  const bool local = name == "localhost" || name == "::1" || name.starts_with("127.");
  browsers_.emplace_back(shared_, std::move(socket), request.address,
                         local ? webAddresses(listen_).front() : "http://" + request.host);
  if (full) {  // the oldest stranger makes room, which is the newcomer if all the others are paired
    std::ranges::find_if_not(browsers_, &Browser::paired)
        ->dismiss(fmt::format("{} browsers are connected, which is the limit; close one", kMaxBrowsers));
  }
}

}  // namespace backline::controller
