#include "proto/link/turns.hpp"

#include <gtest/gtest.h>

#include <array>

namespace backline::test {
namespace {

using namespace std::chrono_literals;

/// On a clock that moves only when a turn or the test says so.
class TakingTurns : public testing::Test {
 protected:
  void flood(Turns::Account& account) {
    turns.wait(account, [this, &account] {
      now += 100us;
      ++flooded;
      flood(account);
    });
  }

  void startFloods() {
    for (Turns::Account& account : floods) {
      account.charge(1, now);
      flood(account);
    }
  }

  EventLoop loop;
  Clock::time_point now = Clock::now();
  std::array<Turns::Account, 16> floods;
  Turns turns{loop.io(), [this] { return now; }};
  int flooded = 0;
};

TEST_F(TakingTurns, APressGoesBeforeEveryFloodAndEveryNewcomer) {
  Turns::Account player;
  player.charge(0.001, now);
  Turns::Account newcomer = turns.newAccount();
  std::string order;
  startFloods();
  turns.wait(newcomer, [&] { order += "newcomer at " + std::to_string(flooded); });
  turns.wait(player, [&] { order += "press, "; });
  ASSERT_TRUE(loop.runUntil([&] { return flooded > 0; }, 30s));
  EXPECT_EQ(order, "press, newcomer at 0");
}

TEST_F(TakingTurns, FloodsStopAtTheirShareWhileAPressStillGoes) {
  startFloods();
  ASSERT_TRUE(loop.runUntil([&] { return flooded > 0; }, 30s));
  loop.runUntil([&] { return flooded >= 30; }, 30ms);
  EXPECT_LT(flooded, 30) << "the clock has hardly moved";

  Turns::Account player;
  bool pressed = false;
  turns.wait(player, [&] { pressed = true; });
  EXPECT_TRUE(loop.runUntil([&] { return pressed; }, 30s));

  now += 10ms;
  const int before = flooded;
  EXPECT_TRUE(loop.runUntil([&] { return flooded > before; }, 30s)) << "and go on after the rest";
}

TEST_F(TakingTurns, APlayerWhoUsesMoreThanAnIdlerStillGoesFirst) {
  Turns::Account player;
  Turns::Account idler;
  idler.charge(0.005, now);
  std::string order;
  turns.wait(player, [&] {
    player.favour();
    now += 15ms;
    turns.wait(player, [&] { order += "player, "; });
  });
  turns.wait(idler, [&] { order += "idler"; });
  ASSERT_TRUE(loop.runUntil([&] { return order.size() > 8; }, 30s));
  EXPECT_EQ(order, "player, idler");
}

TEST_F(TakingTurns, AFloodOfEditsLocksNoNewcomerOut) {
  Turns::Account editor;
  const Task edit = [&] {
    editor.favour();
    now += 100us;
    turns.wait(editor, edit);
  };
  const Clock::time_point start = now;
  std::optional<Clock::duration> waited;
  Turns::Account newcomer = turns.newAccount();
  turns.wait(editor, edit);
  turns.wait(newcomer, [&] { waited = now - start; });
  ASSERT_TRUE(loop.runUntil([&] { return waited.has_value(); }, 30s));
  EXPECT_LE(waited, 101ms);
}

TEST_F(TakingTurns, APeerThatLeavesIsLetGoAtOnce) {
  const auto link = std::make_shared<int>();
  turns.wait(floods[0], [link] { FAIL(); });
  turns.leave(floods[0]);
  EXPECT_EQ(link.use_count(), 1);
  bool called = false;
  turns.wait(floods[1], [&] { called = true; });
  EXPECT_TRUE(loop.runUntil([&] { return called; }, 30s));
}

TEST_F(TakingTurns, UseIsForgotten) {
  Turns::Account account;
  account.charge(0.8, now);
  EXPECT_NEAR(account.secondsAt(now + 3s), 0.1, 1e-9);
}

TEST_F(TakingTurns, ATurnThatThrowsStopsNoOther) {
  bool called = false;
  turns.wait(floods[0], [] { throw std::bad_alloc(); });
  turns.wait(floods[1], [&] { called = true; });
  EXPECT_THROW(loop.runUntil([&] { return called; }, 30s), std::bad_alloc);
  EXPECT_TRUE(loop.runUntil([&] { return called; }, 30s));
}

}  // namespace
}  // namespace backline::test
