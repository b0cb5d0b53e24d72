// The controller for browsers: serves the page, and keeps a console for each that connects.
#pragma once

#include <list>

#include "controller-app/web/browser.hpp"

namespace backline::controller {

constexpr size_t kMaxBrowsers = 8;

class Site {
 public:
  /// `names` are the host names that browsers may use, besides IP addresses and "localhost".
  Site(boost::asio::io_context& io, const Typeface& typeface, Dialer dialer, HostPort listen,
       std::vector<std::string> names);

  [[nodiscard]] const HostPort& address() const { return listen_; }

 private:
  [[nodiscard]] std::optional<WebResponse> answer(const WebRequest& request) const;
  void admit(const WebRequest& request, std::shared_ptr<WebSocket> socket);

  Browser::Shared shared_;
  HostPort listen_;
  std::vector<std::string> names_;
  std::list<Browser> browsers_;
  Timer beat_;
  WebServer server_;
};

}  // namespace backline::controller
