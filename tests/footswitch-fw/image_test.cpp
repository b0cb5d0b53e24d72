// The real images in simavr, against the hub's logic, in simulated time.
#include <gmock/gmock.h>

#include <bit>

#include "footswitch-fw/emulator/chip.hpp"
#include "tests/server/hardware/support/simulated_server.hpp"

namespace backline::test {
namespace {

using emulator::Cycles;
using std::chrono::milliseconds;
using testing::ElementsAre;

constexpr frames::Key kImageKey{{0xFB, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 0xFE}};

class Bench {
 public:
  explicit Bench(const emulator::Image& image, bool trusted = true) : chip(image), server(trusted) {
    server.rig.keys = {std::bit_cast<hardware::BoardKey>(kImageKey)};
    run(200);
  }

  void run(int ms) {
    for (; ms > 0; --ms) {
      chip.run(milliseconds(1));
      const auto sent = chip.takeSent();
      for (const auto [value, done_at] : sent) {
        packet_.push_back(value);
        note(value, done_at);
      }
      chip.receive(
          server.exchange(sent.empty() ? std::exchange(packet_, {}) : std::vector<uint8_t>(), milliseconds(1)));
    }
  }

  /// From the first edge to the stop bit of the first frame that holds the press.
  Cycles timePress(int button) {
    const Cycles contact = chip.now();
    awaited_ = button;
    chip.setContact(button, true);
    run(10);
    return awaited_ ? Cycles::max() : sent_at_ - contact;
  }

  emulator::Chip chip;
  SimulatedServer server;

 private:
  void note(uint8_t byte, Cycles done_at) {
    frames::Switch message{};
    if (decoder_.push(byte) && frames::decode(decoder_.frame(), message) && awaited_ &&
        frames::holdOf(message.changes[message.count - 1].holds, *awaited_) == frames::Hold::kPressed) {
      sent_at_ = done_at;
      awaited_.reset();
    }
  }

  std::vector<uint8_t> packet_;
  frames::Decoder decoder_;
  std::optional<int> awaited_;
  Cycles sent_at_{};
};

}  // namespace

class Firmware : public testing::TestWithParam<frames::Model> {};

TEST_P(Firmware, SendsABouncingPressOnceAndWithinThreeMilliseconds) {
  if (BACKLINE_BOARD_BAUD != 115200) {
    GTEST_SKIP() << "the limit holds at 115200 baud";
  }
  constexpr int kPresses = 100;
  Bench bench(emulator::stockImage(GetParam()));
  std::mt19937 random(2);
  std::vector<double> times_ms;
  for (int press = 0; press < kPresses; ++press) {
    // The press finds the board at any point of sending or receiving something else.
    bench.chip.setVolts(firmware::kExpressionChannel, press % 2 * 5.0);
    // Every other press shares its frame with two changes that are not yet confirmed.
    bench.server.down.delay = milliseconds(press % 2 == 0 ? 60 : 2);
    bench.server.light(press % 16);
    bench.run(static_cast<int>(random() % 20));
    bench.chip.run(Cycles(random() % 16000));
    const int button = press % firmware::buttonCountOf(GetParam());
    times_ms.push_back(std::chrono::duration<double, std::milli>(bench.timePress(button)).count());
    bench.chip.setContact(button, false);
    bench.run(press % 2 == 0 ? 24 : 100);
  }
  bench.run(50);
  std::ranges::sort(times_ms);
  fmt::print("contact to last byte: median {:.2f} ms, slowest {:.2f} ms; stack {} bytes\n", times_ms[kPresses / 2],
             times_ms.back(), bench.chip.deepestStackBytes());
  EXPECT_LT(times_ms.back(), 3);
  EXPECT_EQ(bench.server.rig.log.size(), 2 * kPresses);
  EXPECT_LE(bench.chip.deepestStackBytes(), BACKLINE_BOARD_STACK_BYTES);
}

TEST_P(Firmware, SleepsAndKeepsQuietWhileNothingMoves) {
  Bench bench(emulator::stockImage(GetParam()));
  bench.chip.setVolts(firmware::kKnobChannel, 1.25);
  bench.chip.setVolts(firmware::kBatteryChannel, 3.6);
  bench.run(500);
  const size_t movements = bench.server.rig.movements.size();
  const Cycles before = bench.chip.timeAsleep();
  bench.run(2000);
  const double asleep = std::chrono::duration<double>(bench.chip.timeAsleep() - before).count() / 2;
  fmt::print("asleep for {:.0f}% of the time\n", 100 * asleep);
  EXPECT_GT(asleep, 0.8);
  EXPECT_EQ(bench.server.rig.movements.size(), movements);
  EXPECT_NEAR(bench.server.rig.device().battery_mv.value_or(0), 7200, 60);
}

INSTANTIATE_TEST_SUITE_P(Both, Firmware, testing::Values(frames::Model::kFootswitch, frames::Model::kPedal),
                         [](const auto& test) { return test.index == 0 ? "Footswitch" : "Pedal"; });

TEST(Watchdog, BringsAHungBoardBackWithNoPhantomPress) {
  Bench bench(emulator::stockImage(frames::Model::kFootswitch));
  bench.chip.hang();
  bench.server.light(0b0100);
  bench.run(200);
  EXPECT_EQ(bench.chip.leds(), 0);
  bench.run(400);
  EXPECT_EQ(bench.chip.leds(), 0b0100);
  bench.timePress(1);
  bench.run(50);
  EXPECT_THAT(bench.server.rig.log, ElementsAre("press 2"));
}

TEST(KeyedImage, PutsItsKeyInEepromWhereAStockImageFindsIt) {
  const emulator::Image stock = emulator::stockImage(frames::Model::kPedal);
  Bench keyed(emulator::parseIntelHex(emulator::toIntelHex(emulator::withKey(stock, kImageKey))), /*trusted=*/false);
  EXPECT_TRUE(keyed.chip.linkLed());

  Bench updated(stock, /*trusted=*/false);
  EXPECT_FALSE(updated.chip.linkLed());
  updated.chip.setKey(keyed.chip.key());
  updated.chip.reboot();
  updated.server.restart();
  updated.run(200);
  EXPECT_TRUE(updated.chip.linkLed());
}

TEST(IntelHex, DamagedOrOversizedFilesAreRefused) {
  EXPECT_THAT(emulator::parseIntelHex(":020001000C945D\r\n:00000001FF\r\n"), ElementsAre(0xFF, 0x0C, 0x94));
  for (const char* text : {"", ":020001000C945D\n", ":020001000C945E\n:00000001FF", ":00000001FF", ":0G", ":",
                           ":01800000007F\n:00000001FF"}) {
    EXPECT_THROW(emulator::parseIntelHex(text), Error) << text;
  }
}

}  // namespace backline::test
