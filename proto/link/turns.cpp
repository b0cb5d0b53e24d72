#include "proto/link/turns.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace backline {
namespace {

using Seconds = std::chrono::duration<double>;
using namespace std::chrono_literals;

constexpr double kNewcomersDebtS = 0.005;
/// Small enough that a knob which is dragged goes before 64 floods; not 0, or a flood of presses would tie with it.
constexpr double kFavouredPrice = 0.02;
/// How far all peers may be ahead of their share for one to get its turn. The less it has used, the further, so a light
/// peer never waits while the thread rests from heavier ones.
constexpr Seconds kLongestLead = 500ms;
constexpr double kUseThatHalvesTheLeadS = 0.005;
/// Longer saves wake-ups; shorter keeps the thread from holding a core for long.
constexpr Clock::duration kShortestRest = 1ms;
/// A turn that seems longer was interrupted, by a suspended machine perhaps, and nobody should wait that off.
constexpr Clock::duration kLongestCharge = 20ms;
/// Peers that have waited this long have a small share to themselves, so that a flood of edits locks nobody out.
constexpr Clock::duration kOverdue = 100ms;
constexpr int kTimePerOverdueTime = 50;

}  // namespace

double Turns::Account::secondsAt(Clock::time_point now) const {
  return seconds_ * std::exp2(-Seconds(now - at_).count());
}

void Turns::Account::charge(double seconds, Clock::time_point now) {
  seconds_ = secondsAt(now) + (std::exchange(favoured_, false) ? kFavouredPrice : 1) * seconds;
  at_ = now;
}

Turns::Account Turns::newAccount() const {
  Account account;
  account.charge(kNewcomersDebtS, now_());
  return account;
}

void Turns::wait(Account& account, Task task) {
  waiting_.push_back({&account, std::move(task), now_()});
  callSoon();
}

void Turns::leave(const Account& account) {
  std::erase_if(waiting_, [&](const Waiting& waiting) { return waiting.account == &account; });
}

// NOLINTBEGIN(misc-no-recursion): each turn posts the next, and the stack does not grow.
void Turns::callSoon() {
  if (!waiting_.empty() && !std::exchange(*called_, true)) {
    post(io_, [this, weak = std::weak_ptr(called_)] {
      if (const auto called = weak.lock()) {
        *called = false;
        callNext();
      }
    });
  }
}

void Turns::callNext() {
  if (waiting_.empty()) {
    return;
  }
  const Clock::time_point start = now_();
  const auto recent = std::partition_point(waiting_.begin(), waiting_.end(),
                                           [start](const Waiting& one) { return start - one.since >= kOverdue; });
  const auto next = lightest(waiting_.end(), start);
  const Seconds lead = kLongestLead / (1 + next->account->secondsAt(start) / kUseThatHalvesTheLeadS);
  if (recent != waiting_.begin() && start >= overdue_until_) {
    overdue_until_ = start + kTimePerOverdueTime * call(lightest(recent, start), start);
  } else if (const Seconds ahead = Seconds(paid_until_ - start) - lead; ahead > 0s) {
    rest_.after(std::min(std::chrono::duration_cast<Clock::duration>(ahead) + kShortestRest, kOverdue),
                [this] { callSoon(); });
  } else {
    paid_until_ =
        std::max(paid_until_, start) + std::chrono::duration_cast<Clock::duration>(call(next, start) / kShare);
  }
}

Turns::Place Turns::lightest(Place end, Clock::time_point now) {
  return std::min_element(waiting_.begin(), end, [now](const Waiting& a, const Waiting& b) {
    return a.account->secondsAt(now) < b.account->secondsAt(now);
  });
}

/// Returns the time that was charged.
Clock::duration Turns::call(Place place, Clock::time_point start) {
  const Waiting turn = std::move(*place);
  waiting_.erase(place);
  callSoon();  // first, in case the task throws
  turn.task();
  const Clock::time_point end = now_();
  const Clock::duration taken = std::min(end - start, kLongestCharge);
  turn.account->charge(Seconds(taken).count(), end);
  return taken;
}
// NOLINTEND(misc-no-recursion)

}  // namespace backline
