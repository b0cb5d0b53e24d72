#include "footswitch-fw/logic/rig_link.hpp"

namespace firmware {
namespace {

using frames::past16;

/// About a radio's round trip, and nine tries in the 250 ms within which a press still feels prompt.
constexpr uint16_t kResendMs = 28;
constexpr uint8_t kQuickTries = 9;
/// After the quick tries, and for whatever is less urgent, so that a crowded channel can clear.
constexpr uint16_t kPatientResendMs = 100;

/// A sweep of the expression pedal then takes under half of a radio's 16 kbit/s.
constexpr uint16_t kAdjustIntervalMs = 45;

constexpr uint16_t kHeartbeatMs = 500;
constexpr uint16_t kCallIntervalMs = 200;

/// How far one slow frame may set our copy of the server's clock back: enough for a resonator that runs 0.8% fast.
constexpr int16_t kDriftStepMs = 4;

}  // namespace

RigLink::RigLink(frames::Model model, const frames::Key& key, frames::Holds holds)
    : model_(model), key_(key), key_name_(frames::nameOf(key)), outbox_(holds) {}

void RigLink::setPositions(const frames::Positions& positions) {
  moved_ = moved_ || positions[0] != positions_[0] || positions[1] != positions_[1];
  positions_ = positions;
}

void RigLink::receive(const frames::Frame& frame, Millis now) {
  frames::Challenge challenge;
  frames::State state;
  frames::Confirm confirm;
  if (frames::decode(frame, challenge)) {
    join(challenge, frame.sequence, now);
  } else if (frames::decode(frame, state) && follow(state.stamp, frame.sequence, now)) {
    leds_ = state.leds;
    scheduleHeartbeat(state.wants_reply != 0 ? 0 : kHeartbeatMs, now);
  } else if (frames::decode(frame, confirm) && follow(confirm.stamp, frame.sequence, now)) {
    leds_ = confirm.leds;
    outbox_.confirm(confirm.next_event);
    confirmed_revision_ = confirm.revision;
  }
}

void RigLink::join(const frames::Challenge& challenge, uint16_t sequence, Millis now) {
  if (challenge.replaces != session_ || (linked() && challenge.stamp.session == session_)) {
    return;  // It was meant for a session that is over, or for this one before it began.
  }
  phase_ = Phase::kAnswering;
  session_ = challenge.stamp.session;
  server_lead_ms_ = challenge.stamp.clock_ms - now;
  heard_sequence_ = sequence;
  heard_at_ = now;
  proof_ = frames::proofOf(key_, challenge.nonce);
  outbox_.carryOver();
  event_tries_ = 0;
  revision_ = confirmed_revision_ = 0;
  moved_ = true;
  scheduleHeartbeat(0, now);
}

bool RigLink::follow(frames::Stamp stamp, uint16_t sequence, Millis now) {
  const int16_t late_ms = past16(now + server_lead_ms_, stamp.clock_ms);
  if (phase_ == Phase::kCalling || stamp.session != session_ || past16(sequence, heard_sequence_) <= 0 ||
      late_ms > frames::kMaxAgeMs) {
    return false;
  }
  server_lead_ms_ -= late_ms < kDriftStepMs ? late_ms : kDriftStepMs;
  heard_sequence_ = sequence;
  heard_at_ = now;
  phase_ = Phase::kLinked;
  return true;
}

bool RigLink::next(frames::Wire& wire, Millis now) {
  outbox_.expire(now);
  if (phase_ != Phase::kCalling && since(heard_at_, now) > static_cast<uint16_t>(frames::kLinkTimeoutMs)) {
    phase_ = Phase::kCalling;
    session_ = 0;
  }
  const frames::Stamp stamp{session_, static_cast<uint16_t>(now + server_lead_ms_)};

  if (urgent()) {
    event_tries_ = 0;
  }
  const uint16_t resend_ms = event_tries_ < kQuickTries ? kResendMs : kPatientResendMs;
  if (linked() && outbox_.count() > 0 && (event_tries_ == 0 || since(events_sent_at_, now) >= resend_ms)) {
    outbox_.encode(stamp, ++sequence_, now, wire);
    events_sent_at_ = now;
    ++event_tries_;
    return true;
  }
  if (past16(now, heartbeat_due_) >= 0) {
    sendHeartbeat(stamp, wire, now);
    return true;
  }
  if (linked() && model_ == frames::Model::kPedal && (moved_ || revision_ != confirmed_revision_) &&
      since(adjust_sent_at_, now) >= (moved_ ? kAdjustIntervalMs : kPatientResendMs)) {
    revision_ += moved_ ? 1 : 0;
    moved_ = false;
    adjust_sent_at_ = now;
    frames::encode(frames::Adjust{stamp, revision_, positions_}, ++sequence_, wire);
    return true;
  }
  return false;
}

void RigLink::scheduleHeartbeat(uint16_t wait_ms, Millis now) { heartbeat_due_ = now + wait_ms; }

void RigLink::sendHeartbeat(frames::Stamp stamp, frames::Wire& wire, Millis now) {
  if (phase_ == Phase::kAnswering) {
    frames::encode(frames::Answer{stamp, static_cast<uint8_t>(model_), outbox_.firstEvent(), key_name_, proof_},
                   ++sequence_, wire);
  } else {
    frames::encode(frames::Inquire{stamp, outbox_.firstEvent(), outbox_.count(), outbox_.holds(), leds_, battery_mv_},
                   ++sequence_, wire);
  }
  scheduleHeartbeat(linked() ? kPatientResendMs : kCallIntervalMs, now);
}

}  // namespace firmware
