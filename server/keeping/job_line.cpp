#include "server/keeping/job_line.hpp"

#include "proto/state/protocol.hpp"

namespace backline {

void JobLine::add(Job job, Respond respond) {
  waiting_.emplace_back(std::move(job), std::move(respond));
  if (waiting_.size() == 1) {
    start();
  }
}

// NOLINTBEGIN(misc-no-recursion): bounded by the length of the line.
void JobLine::start() {
  try {
    std::exchange(waiting_.front().first, {})([this](const pb::Reply& reply) { finish(reply); });
  } catch (const Error& error) {
    finish(failureReply(error));
  } catch (const std::exception& error) {
    finish(failureReply(Error(Fault::kInternal, "the server could not do that: {}", error.what())));
  }
}

void JobLine::finish(const pb::Reply& reply) {
  std::exchange(waiting_.front().second, {})(reply);
  waiting_.pop_front();
  if (!waiting_.empty()) {
    start();
  }
}
// NOLINTEND(misc-no-recursion)

}  // namespace backline
