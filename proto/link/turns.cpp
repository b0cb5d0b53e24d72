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
  waiting_.push_back({&account, std::move(task)});
  callSoon();
}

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
  const Clock::time_point start = now_();
  const auto next = std::min_element(waiting_.begin(), waiting_.end(), [start](const Waiting& a, const Waiting& b) {
    return a.account->secondsAt(start) < b.account->secondsAt(start);
  });
  if (next == waiting_.end()) {
    return;
  }
  const Seconds lead = kLongestLead / (1 + next->account->secondsAt(start) / kUseThatHalvesTheLeadS);
  if (const Seconds ahead = Seconds(paid_until_ - start) - lead; ahead > 0s) {
    rest_.after(std::chrono::duration_cast<Clock::duration>(ahead) + kShortestRest, [this] { callSoon(); });
    return;
  }
  const Waiting turn = std::move(*next);
  waiting_.erase(next);
  callSoon();  // first, in case the task throws
  turn.task();
  const Clock::time_point end = now_();
  const Seconds taken = std::min(end - start, kLongestCharge);
  turn.account->charge(taken.count(), end);
  paid_until_ = std::max(paid_until_, start) + std::chrono::duration_cast<Clock::duration>(taken / kShare);
}

}  // namespace backline
