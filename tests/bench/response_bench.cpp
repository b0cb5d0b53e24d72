// From a press to its sound, through the real server on JACK.
#include <atomic>
#include <thread>

#include "footswitch-fw/logic/board.hpp"
#include "tests/bench/figures.hpp"
#include "tests/stage/jack.hpp"
#include "tests/stage/mob.hpp"
#include "tests/stage/raw_client.hpp"
#include "tests/stage/served_rig.hpp"
#include "tests/stage/wakings.hpp"

namespace backline::bench {
namespace {

/// Tells when the first changed sample of a steady signal would be played, counted from its callback.
class Ear {
 public:
  Ear() {
    band_.on_period = [this](std::span<const float> /*input*/, std::span<const float> left) {
      const auto first = std::find_if(left.begin(), left.end(), [&](float sample) { return sample != resting_; });
      still_periods_ = first == left.end() ? still_periods_ + 1 : 0;
      if (first != left.end() && armed_) {
        changed_ = Clock::now() + std::chrono::microseconds((first - left.begin()) * 1'000'000 / 48000);
        armed_ = false;
      }
      resting_ = left.back();
    };
    band_.plugIntoRig();
  }

  [[nodiscard]] bool still() const { return still_periods_ > 3; }
  void arm() { armed_ = true; }
  [[nodiscard]] bool heard() const { return !armed_; }
  [[nodiscard]] Clock::time_point changed() const { return changed_; }

 private:
  std::atomic<bool> armed_ = false;
  std::atomic<Clock::time_point> changed_;
  std::atomic<int> still_periods_ = 0;
  float resting_ = 0;
  test::JackBand band_{test::Signal(64, 0.5F)};
};

/// The firmware's logic on this machine's clock, linked to the hardware port.
class Footswitch {
 public:
  explicit Footswitch(uint16_t port) : socket_(port) {
    runUntil([this] { return board_.link().linked(); });
  }

  /// Returns when its frame left.
  Clock::time_point press(unsigned slot) {
    closed_ = static_cast<uint8_t>(1U << (slot - 1));
    step();
    return sent_;
  }

  void release() {
    closed_ = 0;
    runUntil([end = Clock::now() + std::chrono::milliseconds(30)] { return Clock::now() > end; });
  }

  void runUntil(const std::function<bool()>& done) {
    if (!test::eventually([&] { return step(), done(); })) {
      throw std::runtime_error("the footswitch gets no answer");
    }
  }

 private:
  void step() {
    const auto now = static_cast<firmware::Millis>(Clock::now().time_since_epoch() / std::chrono::milliseconds(1));
    for (const char byte : socket_.drain()) {
      board_.receive(static_cast<uint8_t>(byte), now);
    }
    board_.sense(closed_, now);
    frames::Wire wire{};
    board_.link().next(wire, now);
    sent_ = Clock::now();
    if (wire.size > 0) {
      socket_.sendBytes({reinterpret_cast<const char*>(wire.bytes.begin()), wire.size});
    }
  }

  test::RawClient socket_;
  firmware::Board board_{frames::Model::kFootswitch, frames::kBlankKeySlot.key, 0};
  uint8_t closed_ = 0;
  Clock::time_point sent_;
};

/// `press` chooses a slot, and returns when its request left.
std::vector<double> responseTimes(int count, Ear& ear, const std::function<Clock::time_point(unsigned slot)>& press) {
  std::mt19937 random(1);
  std::vector<double> times;
  for (int index = 0; index < count; ++index) {
    test::eventually([&] { return ear.still(); });
    std::this_thread::sleep_for(std::chrono::microseconds(random() % test::kPeriod.count()));  // anywhere in the period
    ear.arm();
    const Clock::time_point start = press(index % 2 == 0 ? 2 : 1);
    if (!test::eventually([&] { return ear.heard(); })) {
      throw std::runtime_error("a press changed nothing");
    }
    times.push_back(millisecondsSince(start, ear.changed()));
  }
  return times;
}

void reportResponse(const std::string& what, const std::vector<double>& times, double target_ms) {
  report(what + ": median ms", percentile(times, 0.5));
  report(what + ": p90 ms", percentile(times, 0.9));
  reportAtMost(what + ": p99 ms", percentile(times, 0.99), target_ms);
}

void wakingUp(benchmark::State& state) {
  const std::vector<double> times = test::lateWakings(std::chrono::seconds(4)).get();
  while (state.KeepRunning()) {
    report("a bare real-time thread wakes late by: p99 ms", percentile(times, 0.99));
  }
}
BENCHMARK(wakingUp)->Name("rigResponse/machine")->Iterations(1);

void rigResponse(benchmark::State& state, bool mobbed) {
  constexpr int kPresses = 500;
  while (state.KeepRunning()) {
    test::JackServer jack(true);
    jack.start();
    const test::ServedRig rig({"--audio", "system", "--midi", "off"});
    Ear ear;
    const auto client = rig.connect();
    const auto request = [&](unsigned slot) {
      const pb::Request message = test::requestOf("slot " + std::to_string(slot));
      const Clock::time_point start = Clock::now();
      client->ask(message);
      return start;
    };
    if (!mobbed) {
      reportResponse("request to first changed sample", responseTimes(kPresses, ear, request), 3);
      continue;
    }
    std::optional<test::Mob> mob(rig.port);
    reportResponse("a request among 64 unruly clients", responseTimes(kPresses, ear, request), 5);
    mob.emplace(rig.port);
    Footswitch footswitch(rig.hardware_port);
    const auto press = [&](unsigned slot) {
      const Clock::time_point start = footswitch.press(slot);
      footswitch.runUntil([&] { return ear.heard() && millisecondsSince(start) > 20; });
      footswitch.release();
      return start;
    };
    reportResponse("a footswitch among 64 unruly clients", responseTimes(kPresses, ear, press), 5);
    reportAtMost("with 64 unruly clients: the server's peak MB", rig.ownMegabytes(), 100);
  }
}
BENCHMARK_CAPTURE(rigResponse, quiet, false)->Iterations(1);
BENCHMARK_CAPTURE(rigResponse, mobbed, true)->Iterations(1);

}  // namespace
}  // namespace backline::bench
