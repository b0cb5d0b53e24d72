#include "server/sessions/outbox.hpp"

#include "proto/state/changes.hpp"

namespace backline {

void Outbox::reply(uint32_t id, const pb::Reply& reply) {
  flush();
  pb::ServerMessage message;
  *message.mutable_reply() = reply;
  message.mutable_reply()->set_id(id);
  const bool large = reply.has_catalogue() || reply.has_preset() || reply.has_document() || reply.has_audio_devices();
  send(message, large ? Lane::kBulk : Lane::kPress);
}

void Outbox::snapshot(pb::State state) {
  pb::ServerMessage message;
  *message.mutable_snapshot() = std::move(state);
  snapshot_bytes_ = message.ByteSizeLong();
  send(message, Lane::kPress);  // the lane of the changes, which must not overtake it
}

void Outbox::change(const pb::State& change) {
  mergeChange(waiting_ ? *waiting_ : waiting_.emplace(), change);
  if (link_.backlog() == 0) {
    flush();
  }
}

void Outbox::flush() {
  if (waiting_) {
    pb::ServerMessage message;
    *message.mutable_change() = *std::exchange(waiting_, std::nullopt);
    send(message, Lane::kPress);
  }
}

void Outbox::subscribe(const pb::Query::Subscription& subscription) {
  subscription_.set_meters_hz(std::min(subscription.meters_hz(), paceOf(link_.info().slow).max_meters_hz));
  subscription_.set_tuner(subscription.tuner());
  skipped_.reset();
}

void Outbox::meters(const pb::Meters& meters, Clock::time_point now) {
  if (subscription_.meters_hz() == 0) {
    return;
  }
  pb::ServerMessage message;
  pb::Meters& held = *message.mutable_meters() = meters;
  if (const std::optional<pb::Meters> older = std::exchange(skipped_, std::nullopt)) {
    held.set_input_db(std::max(held.input_db(), older->input_db()));
    held.set_left_db(std::max(held.left_db(), older->left_db()));
    held.set_right_db(std::max(held.right_db(), older->right_db()));
    held.set_peak_load(std::max(held.peak_load(), older->peak_load()));
  }
  if (now < meters_due_ || link_.backlog() > 0) {
    skipped_ = held;
    return;
  }
  if (!subscription_.tuner()) {
    held.clear_tuner();
  }
  const Clock::duration period = Clock::duration(std::chrono::seconds(1)) / subscription_.meters_hz();
  meters_due_ = std::max(meters_due_ + period, now + period / 2);
  send(message, Lane::kBulk);
}

void Outbox::pulse(Clock::time_point now) {
  if (now - last_sent_ >= paceOf(link_.info().slow).heartbeat * 9 / 10 && link_.backlog() == 0) {
    send({}, Lane::kBulk);
  }
}

void Outbox::send(const pb::ServerMessage& message, Lane lane) {
  link_.send(message.SerializeAsString(), lane);
  last_sent_ = Clock::now();
}

}  // namespace backline
