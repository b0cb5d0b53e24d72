// Shares one thread among peers that may all want it at once, so that a flood from some cannot hold up a press from
// another. Whoever has lately used it least goes next, and the event loop sees to everything else between two turns.
#pragma once

#include <vector>

#include "proto/link/event_loop.hpp"

namespace backline {

class Turns {
 public:
  /// Of the thread's time, for all peers together. The rest stays free for what does not take turns.
  static constexpr double kShare = 0.4;

  /// What one peer has used. It halves every second.
  class Account {
   public:
    [[nodiscard]] double secondsAt(Clock::time_point now) const;
    void charge(double seconds, Clock::time_point now);

    /// The turn that is under way is what the thread is there for, so its peer is charged little for it.
    void favour() { favoured_ = true; }

   private:
    double seconds_ = 0;
    Clock::time_point at_;
    bool favoured_ = false;
  };

  using Now = std::function<Clock::time_point()>;

  explicit Turns(boost::asio::io_context& io, Now now = Clock::now) : now_(std::move(now)), io_(io), rest_(io) {}

  /// It starts a little in debt, so that nobody gets ahead by coming back under a new name.
  [[nodiscard]] Account newAccount() const;

  /// Calls `task` later, and charges its time to `account`, which must last as long as `task` does.
  void wait(Account& account, Task task);

  /// Drops the tasks that wait under `account`.
  void leave(const Account& account);

 private:
  struct Waiting {
    Account* account;
    Task task;
    Clock::time_point since;
  };
  using Place = std::vector<Waiting>::iterator;

  void callSoon();
  void callNext();
  Place lightest(Place end, Clock::time_point now);
  Clock::duration call(Place place, Clock::time_point start);

  Now now_;
  boost::asio::io_context& io_;
  std::vector<Waiting> waiting_;     // in the order in which they came
  Clock::time_point paid_until_;     // when all that has been used comes to kShare
  Clock::time_point overdue_until_;  // the same for the turns that were overdue, and their share
  std::shared_ptr<bool> called_ = std::make_shared<bool>();
  Timer rest_;
};

}  // namespace backline
