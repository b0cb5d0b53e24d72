#include "server/sessions/outbox.hpp"

#include "proto/state/changes.hpp"

namespace backline {
namespace {

constexpr int kMostNotesCarried = 256;

void carryNotes(const pb::Notes& older, pb::Notes& newer) {
  auto events = older.events();
  events.MergeFrom(newer.events());
  events.DeleteSubrange(0, std::max(0, events.size() - kMostNotesCarried));
  newer.mutable_events()->Swap(&events);
}

}  // namespace

News::News(pb::State change) {
  *message.mutable_change() = std::move(change);
  encoded = message.SerializeAsString();
}

void Outbox::reply(uint32_t id, const pb::Reply& reply) {
  flush();
  pb::ServerMessage message;
  *message.mutable_reply() = reply;
  message.mutable_reply()->set_id(id);
  const bool large = reply.has_catalogue() || reply.has_preset() || reply.has_document() || reply.has_audio_devices();
  if (reply.has_document() && message.ByteSizeLong() > paceOf(link_.info().slow).part_bytes) {
    sendInParts(message);
  } else {
    send(message, large ? Lane::kBulk : Lane::kPress);
  }
}

void Outbox::sendInParts(const pb::ServerMessage& message) {
  try {
    allowance_.take(message.ByteSizeLong());
  } catch (const Error& error) {
    pb::ServerMessage refusal;
    *refusal.mutable_reply() = failureReply(error);
    refusal.mutable_reply()->set_id(message.reply().id());
    send(refusal, Lane::kPress);
    return;
  }
  large_replies_.emplace_back(message.SerializeAsString());
  resume();
}

void Outbox::resume() {
  flush();
  while (!large_replies_.empty() && link_.backlog() == 0) {
    pb::ServerMessage message;
    *message.mutable_part() = large_replies_.front().next(paceOf(link_.info().slow).part_bytes);
    send(message, Lane::kBulk);
    if (message.part().last()) {
      large_replies_.pop_front();
    }
  }
  if (large_replies_.empty()) {
    allowance_.release();
  }
}

void Outbox::snapshot(pb::State state) {
  pb::ServerMessage message;
  *message.mutable_snapshot() = std::move(state);
  snapshot_bytes_ = message.ByteSizeLong();
  send(message, Lane::kPress);  // the lane of the changes, which must not overtake it
}

void Outbox::change(const News& news) {
  if (!waiting_ && link_.backlog() == 0) {
    send(news.encoded, Lane::kPress);
    return;
  }
  mergeChange(waiting_ ? *waiting_ : waiting_.emplace(), news.message.change());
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
  subscription_.set_tuner(subscription.tuner() && subscription.meters_hz() > 0);
  subscription_.set_loads(subscription.loads());
  subscription_.set_notes(subscription.notes() && subscription.meters_hz() > 0);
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
    carryNotes(older->notes(), *held.mutable_notes());
  }
  if (now < meters_due_ || link_.backlog() > 0) {
    skipped_ = held;
    return;
  }
  if (!subscription_.tuner()) {
    held.clear_tuner();
  }
  if (!subscription_.loads()) {
    held.clear_loads();
  }
  if (!subscription_.notes()) {
    held.clear_notes();
  }
  const Clock::duration period = Clock::duration(std::chrono::seconds(1)) / subscription_.meters_hz();
  meters_due_ = std::max(meters_due_ + period, now + period / 2);
  send(message, Lane::kBulk);
}

void Outbox::pulse(Clock::time_point now) {
  if (now - last_sent_ >= paceOf(link_.info().slow).heartbeat * 9 / 10 && link_.backlog() == 0) {
    send(pb::ServerMessage{}, Lane::kBulk);
  }
}

void Outbox::send(const pb::ServerMessage& message, Lane lane) { send(message.SerializeAsString(), lane); }

void Outbox::send(std::string encoded, Lane lane) {
  link_.send(std::move(encoded), lane);
  last_sent_ = Clock::now();
}

}  // namespace backline
