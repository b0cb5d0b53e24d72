// Prints QR codes that pair a tablet, which it gets over the program's own link to the server.
#pragma once

#include "proto/client/client.hpp"
#include "proto/link/tcp.hpp"

namespace backline::controller {

class Inviter {
 public:
  /// Prints the first code as soon as the server is there. `web` is where the controller serves browsers.
  Inviter(boost::asio::io_context& io, Client::Options link, HostPort web);

  /// From now on, Enter in the terminal prints a new code.
  void watchTerminal();

  [[nodiscard]] bool printed() const { return printed_; }

  /// Why there is no code yet.
  [[nodiscard]] const std::optional<Error>& problem() const { return problem_; }

 private:
  void invite();
  void ask();
  void print(const pb::Invitation& invitation);
  void takeProblem(const Error& error);

  boost::asio::io_context& io_;
  Client::Options link_;
  HostPort web_;
  std::optional<Client> client_;  // only while a code is wanted, so that it stays out of the list of devices
  std::optional<Error> problem_;
  bool asked_ = false;
  bool printed_ = false;
  bool watching_ = false;
  Timer hang_up_;
  Timer watch_;
};

}  // namespace backline::controller
