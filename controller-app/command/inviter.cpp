#include "controller-app/command/inviter.hpp"

#include <poll.h>
#include <unistd.h>

#include <array>
#include <utility>

#include "controller-app/paint/qr_code.hpp"
#include "controller-app/rig/requests.hpp"
#include "controller-app/web/addresses.hpp"

namespace backline::controller {
namespace {

/// A program in the background that reads its terminal is stopped.
bool ownsTerminal() { return tcgetpgrp(STDIN_FILENO) == getpgrp(); }

bool enterPressed() {
  pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
  std::array<char, 256> line{};
  return ownsTerminal() && poll(&input, 1, 0) == 1 && read(STDIN_FILENO, line.data(), line.size()) > 0;
}

}  // namespace

Inviter::Inviter(boost::asio::io_context& io, Client::Options link, HostPort web)
    : io_(io), link_(std::move(link)), web_(std::move(web)), hang_up_(io), watch_(io) {
  link_.hello.set_without_library(true);
  invite();
}

void Inviter::watchTerminal() {
  watching_ = true;
  watch_.every(std::chrono::milliseconds(200), [this] {
    if (enterPressed()) {
      invite();
    }
  });
}

void Inviter::invite() {
  hang_up_.cancel();
  problem_.reset();
  asked_ = false;
  client_.emplace(io_, link_,
                  Client::Handlers{.on_change = [this](const pb::State&) { ask(); },
                                   .on_lost =
                                       [this](const Error& error) {
                                         asked_ = false;
                                         takeProblem(error);
                                       }});
}

void Inviter::ask() {
  if (std::exchange(asked_, true)) {
    return;
  }
  client_->request(configuring([](pb::Configure& configure) { configure.set_invite(pb::EDIT); }),
                   [this](const pb::Reply& reply) {
                     if (reply.has_failure()) {
                       takeProblem(errorOf(reply.failure()));
                     } else {
                       print(reply.invitation());
                       hang_up_.after({}, [this] { client_.reset(); });
                     }
                   });
}

void Inviter::print(const pb::Invitation& invitation) {
  const std::string link = fmt::format("{}/#{}", webAddresses(web_).front(), invitation.code());
  fmt::print("\n{}\nScan to pair a tablet, or open {}\nThe code {} works once, for {} minutes. For another, {}.\n",
             terminalText(qrCode(link)), link, invitation.code(), invitation.valid_s() / 60,
             watching_ && ownsTerminal() ? "press Enter"
                                         : fmt::format("run: backline-controller --web {} --invite", web_.port));
  std::fflush(stdout);
  printed_ = true;
}

void Inviter::takeProblem(const Error& error) {
  if (watching_ && (!problem_ || problem_->fault() != error.fault())) {
    fmt::print(stderr, "{}: {}\n", error.fault() == Fault::kLink ? "Waiting for the rig" : "No pairing code",
               error.what());
  }
  problem_ = error;
}

}  // namespace backline::controller
