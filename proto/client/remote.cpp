#include "proto/client/remote.hpp"

namespace backline {

Remote::Remote(Client::Options options, Client::Handlers handlers)
    : client_(loop_.io(), std::move(options), [&] {
        handlers.on_lost = [this, own = std::move(handlers.on_lost)](const Error& error) {
          first_loss_ = first_loss_.value_or(error);
          if (own) {
            own(error);
          }
        };
        return std::move(handlers);
      }()) {
  loop_.runUntil([this] { return client_.inStep() || first_loss_; });
  if (first_loss_) {
    throw Error(*first_loss_);
  }
}

pb::Reply Remote::ask(const pb::Request& request) {
  return await([&](const Client::OnReply& on_reply) { client_.request(request, on_reply); });
}

pb::Catalogue Remote::catalogue() {
  return await([&](const Client::OnReply& on_reply) { client_.catalogue(on_reply); }).catalogue();
}

pb::Reply Remote::await(const std::function<void(const Client::OnReply&)>& start) {
  std::optional<pb::Reply> reply;
  start([&](const pb::Reply& answer) { reply = answer; });
  loop_.runUntil([&] { return reply.has_value(); });
  if (reply->has_failure()) {
    throw errorOf(reply->failure());
  }
  return *reply;
}

}  // namespace backline
