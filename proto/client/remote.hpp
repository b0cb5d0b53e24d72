// The client library for scripts and tests: it has its own event loop, and its calls wait.
#pragma once

#include "proto/client/client.hpp"

namespace backline {

class Remote {
 public:
  /// Returns once it has the rig's state. Throws if the first attempt fails; after that it reconnects by itself.
  explicit Remote(Client::Options options, Client::Handlers handlers = {});

  /// Throws if the reply is a failure.
  pb::Reply ask(const pb::Request& request);

  pb::Catalogue catalogue();

  [[nodiscard]] const pb::State& state() const { return client_.state(); }
  Client& client() { return client_; }
  EventLoop& loop() { return loop_; }

 private:
  pb::Reply await(const std::function<void(const Client::OnReply&)>& start);

  EventLoop loop_;
  std::optional<Error> first_loss_;
  Client client_;
};

}  // namespace backline
