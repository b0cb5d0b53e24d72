// Long runs of presses over a link that loses, corrupts, repeats and reorders frames.
#include <gtest/gtest.h>

#include "tests/server/hardware/hub/simulated_board.hpp"
#include "tests/support/property.hpp"

namespace backline::test {
namespace {

/// Presses the buttons in turn, so that each action can be traced to the press that caused it.
class Player : public SimulatedBoard {
 public:
  void press(int down_ms, int up_ms) {
    const auto button = static_cast<unsigned>(pressed_at_.size() % 4 + 1);
    pressed_at_.push_back(server.now);
    hold(button);
    watch(down_ms);
    release(button);
    watch(up_ms);
  }

  void watch(int ms) {
    for (int passed = 0; passed < ms; passed += kStepMs) {
      run(kStepMs);
      for (const std::string& line : takeLog()) {
        if (line.starts_with("press") && !line.ends_with("restored")) {
          trace(line.back() - '1');
        }
      }
    }
  }

  std::vector<int> delays_ms;
  int without_a_press = 0;  ///< Actions that came twice or out of order.

 private:
  /// Finds the first press of `button` that is later than the last to act, and at most a second old.
  void trace(int button) {
    for (size_t index = unclaimed_; index < pressed_at_.size(); ++index) {
      const auto delay_ms = static_cast<int>((server.now - pressed_at_[index]) / std::chrono::milliseconds(1));
      if (static_cast<int>(index % 4) == button && delay_ms <= frames::kMaxAgeMs) {
        delays_ms.push_back(delay_ms);
        unclaimed_ = index + 1;
        return;
      }
    }
    ++without_a_press;
  }

  std::vector<tunnel::Instant> pressed_at_;
  size_t unclaimed_ = 0;
};

}  // namespace

TEST(Storm, TenThousandPressesActOnceInOrderAndPromptly) {
  constexpr int kPresses = 10000;
  Player player;
  player.clock_rate = 1.005;  // A ceramic resonator at its limit.
  player.watch(200);
  player.server.setWeather(kStorm);
  std::mt19937 random(4);
  std::uniform_int_distribution span_ms(30, 150);
  int disagreements = 0;
  for (int press = 1; press <= kPresses; ++press) {
    const int down_ms = span_ms(random);
    player.press(down_ms, span_ms(random));
    if (press % 50 == 0) {
      if (press % 100 == 0) {
        player.server.light(random() % 16);
      }
      player.watch(1000);
      disagreements += player.leds() == player.server.rig.lit ? 0 : 1;
    }
  }
  std::ranges::sort(player.delays_ms);
  const auto prompt = std::ranges::count_if(player.delays_ms, [](int ms) { return ms <= 250; });
  fmt::print("{} of {} presses acted, {} within 250 ms; median {} ms, slowest {} ms\n", player.delays_ms.size(),
             kPresses, prompt, player.delays_ms[player.delays_ms.size() / 2], player.delays_ms.back());
  EXPECT_EQ(player.without_a_press, 0);
  EXPECT_GE(prompt, kPresses * 999 / 1000);
  EXPECT_EQ(disagreements, 0);
}

TEST(Storm, NoMixOfRestartsAndBlackoutsRepeatsAPressOrLeavesTheEndsApart) {
  const auto property = [] {
    Player player;
    player.clock_rate = *rc::gen::element(0.995, 1.005);
    player.server.setWeather(kStorm);
    for (const int mishap : *rc::gen::container<std::vector<int>>(24, rc::gen::resize(100, rc::gen::inRange(0, 12)))) {
      if (mishap == 0) {
        player.reboot();
      } else if (mishap == 1) {
        player.server.restart();
      } else if (mishap < 4) {
        (mishap == 2 ? player.server.up : player.server.down).weather = kBlackout;
      } else if (mishap < 7) {
        player.server.setWeather(kStorm);
      }
      player.press(60, 240);
    }
    player.server.setWeather({});
    player.watch(6000);
    RC_ASSERT(player.without_a_press == 0);
    RC_ASSERT(player.linked() && player.leds() == player.server.rig.lit);
    const size_t acted = player.delays_ms.size();
    player.press(60, 60);
    RC_ASSERT(player.delays_ms.size() == acted + 1);
  };
  forAll(property, 60);
}

}  // namespace backline::test
