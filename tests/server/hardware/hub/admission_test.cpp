// Boards on a network that is not trusted.
#include <gmock/gmock.h>

#include <bit>

#include "server/hardware/keys.hpp"
#include "tests/server/hardware/hub/simulated_board.hpp"
#include "tests/support/property.hpp"

namespace backline::test {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr hardware::BoardKey kBoardKey{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

class Admission : public testing::Test, protected SimulatedBoard {
 protected:
  Admission() : SimulatedBoard(frames::Model::kFootswitch, /*trusted=*/false, std::bit_cast<frames::Key>(kBoardKey)) {}

  void setKeys(std::vector<hardware::BoardKey> keys) {
    server.rig.keys = std::move(keys);
    server.reviewAdmissions();
  }

  /// Plays a board by hand. Returns whether the server let it in.
  bool answerWith(const std::function<frames::Word(const frames::Word&)>& prove) {
    frames::Challenge challenge{};
    EXPECT_TRUE(frames::decode(replyTo(frames::Inquire{}), challenge));
    const frames::KeyName name = frames::nameOf(std::bit_cast<frames::Key>(kBoardKey));
    return replyTo(frames::Answer{challenge.stamp, 1, 0, name, prove(challenge.nonce)}).type == frames::Type::kState;
  }

 private:
  template <typename Message>
  frames::Frame replyTo(const Message& message) {
    frames::Wire wire{};
    frames::encode(message, 1, wire);
    server.exchange(tunnel::bytesOf(wire), std::chrono::milliseconds(10));
    for (const uint8_t byte : server.exchange({}, std::chrono::milliseconds(10))) {
      if (decoder_.push(byte)) {
        return decoder_.frame();
      }
    }
    return {};
  }

  frames::Decoder decoder_;
};

TEST_F(Admission, ABoardWaitsUntilItsKeyIsKnownAndTheHubIsToldToAskAgain) {
  server.light(0b0100);
  tap(1);
  run(5000);
  EXPECT_TRUE(server.rig.device().waiting);
  EXPECT_EQ(server.rig.device().identity, hardware::identityOf(kBoardKey));
  server.rig.keys = {kBoardKey};
  run(1000);
  EXPECT_FALSE(linked());
  EXPECT_THAT(takeLog(), IsEmpty());

  server.reviewAdmissions();
  run(400);
  EXPECT_FALSE(server.rig.device().waiting);
  EXPECT_EQ(leds(), 0b0100);
}

TEST_F(Admission, RevokingEndsAHoldAndStopsAPressThatIsAlreadyOnItsWay) {
  setKeys({kBoardKey});
  run(200);
  hold(1);
  run(700);
  takeLog();
  hold(2);
  run(4);
  setKeys({});
  run(3000);
  EXPECT_THAT(takeLog(), ElementsAre("release long 1 restored"));
  EXPECT_TRUE(server.rig.device().waiting);
  EXPECT_FALSE(linked());
}

TEST_F(Admission, ARecordedAnswerDoesNotWorkAgain) {
  setKeys({kBoardKey});
  frames::Word recorded{};
  EXPECT_TRUE(answerWith([&](const frames::Word& nonce) {
    return recorded = frames::proofOf(std::bit_cast<frames::Key>(kBoardKey), nonce);
  }));
  server.restart();
  EXPECT_FALSE(answerWith([&](const frames::Word& /*nonce*/) { return recorded; }));
  EXPECT_TRUE(server.rig.device().waiting);
}

TEST(Keys, ABoardWithoutOneIsNeverAdmittedFromAfar) {
  SimulatedBoard board(frames::Model::kFootswitch, /*trusted=*/false);
  board.server.rig.keys = {std::bit_cast<hardware::BoardKey>(frames::kBlankKeySlot.key)};
  board.run(500);
  EXPECT_TRUE(board.server.rig.device().waiting);
  EXPECT_EQ(board.server.rig.device().identity, "tcp:192.0.2.7");
}

TEST(Keys, AreThirtyTwoHexDigitsAndNamedByTheirHash) {
  EXPECT_EQ(hardware::parseBoardKey(" 000102030405060708090a0B0c0D0e0F\n"), kBoardKey);
  EXPECT_EQ(hardware::identityOf(kBoardKey), "key:310E0EDD");  // The first test vector of SipHash.
  for (const std::string& text : {std::string(31, '1'), std::string(32, 'g'), std::string(32, 'f'), std::string()}) {
    EXPECT_THROW(hardware::parseBoardKey(text), Error) << text;
  }
}

TEST(HoldTracker, WhateverABoardClaimsEachButtonIsReleasedOnceForEachHold) {
  forAll([](std::vector<uint8_t> claims) {
    using enum hardware::Gesture::Kind;
    hardware::HoldTracker tracker;
    std::array<bool, 4> down{};
    claims.push_back(0);
    for (const uint8_t holds : claims) {
      for (const hardware::Gesture& gesture : tracker.update(holds, false)) {
        const bool was_down = down.at(gesture.button) && down.at(gesture.other_button);
        RC_ASSERT(gesture.kind == kChord || was_down == (gesture.kind != kPress));
        down.at(gesture.button) = down.at(gesture.other_button) = gesture.kind != kRelease;
      }
    }
    RC_ASSERT(std::ranges::count(down, true) == 0);
  });
}

}  // namespace backline::test
