// What callers that misbehave on the hardware port can cost a footswitch.
#include <bit>
#include <ctime>
#include <random>

#include "footswitch-fw/logic/board.hpp"
#include "server/hardware/ports.hpp"
#include "tests/server/hardware/hub/callers.hpp"
#include "tests/server/hardware/hub/hub_bench.hpp"

namespace backline::test {
namespace {

constexpr hardware::BoardKey kCrowdedKey{1, 2, 3};

/// The firmware's logic behind a Wi-Fi module, in real time.
class WifiFootswitch {
 public:
  explicit WifiFootswitch(uint16_t port) : port_(port) {}

  void step() {
    if (!socket_ || hungUp(socket_)) {
      socket_ = connectToLoopback(port_);
      dialed_at_ = Clock::now();
      ++dials;
    }
    const auto now =
        static_cast<firmware::Millis>(Clock::now().time_since_epoch() / std::chrono::milliseconds(1) - started_ms_);
    for (uint8_t byte = 0; recv(socket_.get(), &byte, 1, 0) == 1;) {
      board_.receive(byte, now);
    }
    board_.sense(closed, now);
    // A module does not tell its board of a connection, so at worst the board's call has just been missed.
    if (frames::Wire wire{}; board_.link().next(wire, now) && Clock::now() - dialed_at_ > kCallInterval) {
      send(socket_.get(), wire.bytes.begin(), wire.size, MSG_NOSIGNAL);
    }
  }

  [[nodiscard]] bool linked() const { return board_.link().linked(); }

  uint8_t closed = 0;
  int dials = 0;

 private:
  static constexpr std::chrono::milliseconds kCallInterval{200};

  uint16_t port_;
  Descriptor socket_;
  Clock::time_point dialed_at_;
  int64_t started_ms_ = Clock::now().time_since_epoch() / std::chrono::milliseconds(1);
  firmware::Board board_{frames::Model::kFootswitch, std::bit_cast<frames::Key>(kCrowdedKey), 0};
};

enum class Habit { kFlood, kStall, kVanish, kGarbage };

/// Sixty-four callers from the footswitch's own address, which come straight back when they are hung up on.
class Crowd {
 public:
  Crowd(uint16_t port, std::vector<Habit> habits) : port_(port), habits_(std::move(habits)) {
    frames::Wire call{};
    frames::encode(frames::Inquire{}, 1, call);
    while (calls_.size() < kBurstBytes) {
      calls_.insert(calls_.end(), call.bytes.begin(), call.bytes.begin() + call.size);
    }
    std::ranges::generate(garbage_, [random = std::minstd_rand()]() mutable { return static_cast<uint8_t>(random()); });
  }

  void step() {
    for (size_t index = 0; index < callers_.size(); ++index) {
      const Habit habit = habits_[index % habits_.size()];
      Descriptor& caller = callers_[index];
      if (!caller || habit == Habit::kVanish || hungUp(caller)) {
        caller = connectToLoopback(port_);
      }
      if (habit == Habit::kFlood) {
        send(caller.get(), calls_.data(), calls_.size(), MSG_NOSIGNAL);
        recv(caller.get(), nullptr, 2 * kBurstBytes, MSG_TRUNC);
      } else if (habit == Habit::kGarbage) {
        send(caller.get(), garbage_.data(), garbage_.size(), MSG_NOSIGNAL);
      }
    }
  }

 private:
  static constexpr size_t kBurstBytes = 2048;

  uint16_t port_;
  std::vector<Habit> habits_;
  std::array<Descriptor, 64> callers_;
  std::vector<uint8_t> calls_;  ///< Each of which is answered with a challenge.
  std::array<uint8_t, kBurstBytes> garbage_{};
};

double processorMs() { return 1000.0 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

}  // namespace

class Crowded : public Hub {
 protected:
  Crowded() {
    rig.keys = {kCrowdedKey};
    open({.port = 0, .trust_loopback = false});
  }

  /// The footswitch joins once the crowd is there. Delays are in processor time, which a busy machine does not stretch.
  void playAmid(std::vector<Habit> habits) {
    Crowd crowd(hub->port(), std::move(habits));
    crowd.step();
    WifiFootswitch footswitch(hub->port());
    bool timing = false;
    Timer pulse(io());
    pulse.every(std::chrono::milliseconds(2), [&] {
      footswitch.step();
      if (!timing) {
        crowd.step();
      }
    });
    ASSERT_TRUE(runUntil([&] { return footswitch.linked() || footswitch.dials > 1; }));
    ASSERT_EQ(footswitch.dials, 1);

    double slowest_ms = 0;
    for (unsigned press = 0; press < 20; ++press) {
      rig.log.clear();
      footswitch.closed = 1U << press % 4;
      footswitch.step();
      timing = true;
      const double pressed_ms = processorMs();
      ASSERT_TRUE(runUntil([&] { return logged(fmt::format("press {}", press % 4 + 1)); }));
      slowest_ms = std::max(slowest_ms, processorMs() - pressed_ms);
      timing = false;
      footswitch.closed = 0;
      ASSERT_TRUE(runUntil([&] { return rig.log.back().starts_with("release"); }));
    }
    fmt::print("the slowest press took {:.1f} ms of processor time\n", slowest_ms);
    EXPECT_LT(slowest_ms, 250);
    EXPECT_EQ(footswitch.dials, 1);
    EXPECT_EQ(rig.devices.size(), 1);
  }
};

TEST_F(Crowded, AFootswitchJoinsAndPlaysAmidCallersThatStall) { playAmid({Habit::kStall}); }

TEST_F(Crowded, AFootswitchJoinsAndPlaysAmidCallersThatFlood) { playAmid({Habit::kFlood}); }

TEST_F(Crowded, AFootswitchJoinsAndPlaysAmidCallersOfEveryHabit) {
  playAmid({Habit::kFlood, Habit::kStall, Habit::kVanish, Habit::kGarbage});
}

TEST_F(Crowded, AHostWithManyConnectionsPushesOutOnlyItsOwn) {
  const Descriptor board = connectToLoopback(hub->port());
  std::vector<Descriptor> callers;
  for (size_t count = 0; count < 2 * hardware::kMaxTcpPeers; ++count) {
    callers.push_back(connectToLoopback(hub->port(), 2));
  }
  ASSERT_TRUE(runUntil([&] { return hungUp(callers[hardware::kMaxTcpPeers - 1]); }));
  EXPECT_FALSE(hungUp(board));
}

TEST_F(Crowded, LittleOfAFloodIsKeptWaitingInTheKernel) {
  const Descriptor caller = connectToLoopback(hub->port());
  const int least = 1;
  setsockopt(caller.get(), SOL_SOCKET, SO_SNDBUF, &least, sizeof least);
  const std::array<uint8_t, 1024> noise{};
  size_t taken_kib = 0;
  for (pollfd room{.fd = caller.get(), .events = POLLOUT}; poll(&room, 1, 200) > 0; ++taken_kib) {
    ASSERT_GT(send(caller.get(), noise.data(), noise.size(), MSG_NOSIGNAL), 0);
  }
  EXPECT_LT(taken_kib, 48);
}

}  // namespace backline::test
