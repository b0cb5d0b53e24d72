// The real firmware in backline-board, through the real hub.
#include "proto/tunnel/dialers.hpp"
#include "tests/server/hardware/hub/hub_bench.hpp"
#include "tests/server/hardware/support/board_process.hpp"
#include "tests/server/hardware/support/xbee_network.hpp"

namespace backline::test {

using testing::ElementsAre;
using testing::HasSubstr;

class Boards : public Hub {
 protected:
  /// Plays a footswitch, a pedal and the client that has been dialed, all at once.
  void playTogether(BoardProcess& footswitch, BoardProcess& pedal) {
    client->send(bulkMessage(400), Lane::kBulk);
    pedal.type("expression 0.25");
    footswitch.type("press 2");
    ASSERT_TRUE(runUntil([&] { return footswitch.shows("0100") && logged("release press 2"); })) << footswitch.errors();
    ASSERT_TRUE(runUntil([&] { return std::abs(rig.positions[hardware::Input::kExpression] - 0.25) < 0.015; }));
    ASSERT_TRUE(runUntil([&] { return !replies.empty(); }));
    EXPECT_THAT(replies, ElementsAre(bulkMessage(400)));
    EXPECT_THAT(rig.log, ElementsAre("press 2", "release press 2"));
    EXPECT_EQ(rig.count(/*waiting=*/false), 3);

    rig.lit = 0b1001;
    hub->refreshLeds();
    ASSERT_TRUE(runUntil([&] { return footswitch.shows("1001") && pedal.shows("1"); }));
  }

  BoardFolder folder;
};

TEST_F(Boards, PlayTogetherWithAClientOverSerialAndTcp) {
  XbeeNetwork radio_pair({.bits_per_second = 35000});
  open({.serial = {{folder / "tty"}, {radio_pair.addCoordinator(XbeeNetwork::kTransparent)}}, .port = 0});
  BoardProcess footswitch({"footswitch", "--connect", address()});
  BoardProcess pedal({"pedal", "--pty", folder / "tty"});
  dial(serialDialer(radio_pair.addRadio(1, XbeeNetwork::kTransparent)));
  playTogether(footswitch, pedal);
}

class BoardsOnXbee : public Boards, public testing::WithParamInterface<int> {};

TEST_P(BoardsOnXbee, PlayTogetherWithAClientOnceAdopted) {
  XbeeNetwork network({.loss = 0.05});
  open({.xbee = {{network.addCoordinator(GetParam())}}});
  BoardProcess footswitch({"footswitch", "--pty", folder / "footswitch"});
  BoardProcess pedal({"pedal", "--pty", folder / "pedal"});
  network.attach(0x11, folder / "footswitch");
  network.attach(0x7E, folder / "pedal");
  ASSERT_TRUE(runUntil([&] { return rig.count(/*waiting=*/true) == 2; }));
  EXPECT_TRUE(rig.movements.empty());

  rig.radios = {0x11, 0x7E, 0x7D};
  hub->reviewAdmissions();
  dial(xbeeDialer(network.addRadio(0x7D, 3 - GetParam())));
  playTogether(footswitch, pedal);
  EXPECT_EQ(network.misuses(), 0);
}

INSTANTIATE_TEST_SUITE_P(ApiMode, BoardsOnXbee, testing::Values(1, 2), testing::PrintToStringParamName());

TEST_F(Boards, AnUnpluggedAdapterEndsItsHoldAndIsReopenedWhenItReturns) {
  open({.serial = {{folder / "tty"}}});
  const std::vector<std::string> arguments{"footswitch", "--pty", folder / "tty"};
  std::optional<BoardProcess> board(arguments);
  board->type("hold 3");
  ASSERT_TRUE(runUntil([&] { return board->shows("0010"); }));
  EXPECT_EQ(rig.device().identity, "serial:" + folder / "tty");

  board.reset();
  ASSERT_TRUE(runUntil([&] { return rig.devices.empty(); }));
  EXPECT_THAT(rig.log.back(), testing::MatchesRegex("release .* 3 restored"));

  board.emplace(arguments);
  ASSERT_TRUE(runUntil([&] { return board->shows("0010"); }));
}

TEST_F(Boards, AScriptRunsToItsEndAcrossARebootOfEitherSide) {
  open({.port = 0});
  BoardProcess board({"footswitch", "--connect", address()});
  board.type("battery 7.4\npress 1 4 # a chord\nsave\nreboot\n2\nwait leds 0001\npress 3");
  board.endInput();
  ASSERT_TRUE(runUntil([&] { return logged("release press 2"); }));
  open({.port = hub->port()});
  rig.devices.clear();
  rig.lit = 0b1000;
  ASSERT_TRUE(runUntil([&] { return board.shows("0010"); }));
  ASSERT_TRUE(runUntil([&] { return board.exitCode().has_value(); }));
  EXPECT_EQ(board.exitCode(), 0) << board.errors();
  EXPECT_THAT(rig.log, ElementsAre(testing::StartsWith("press"), "chord 1+4 undoing", "release chord 1+4", "save",
                                   "press 2", "release press 2", "press 3", "release press 3"));
}

TEST_F(Boards, AWrittenImageHoldsTheKeyThatWasPrintedAndReplacesItsOldConnection) {
  BoardProcess writer({"footswitch", "--write-image", folder / "keyed.hex"});
  ASSERT_TRUE(runUntil([&] { return writer.exitCode().has_value(); }));
  const std::string key = writer.output().substr(0, 32);

  open({.port = 0, .trust_loopback = false});
  BoardProcess board({"footswitch", "--firmware", folder / "keyed.hex", "--connect", address()});
  ASSERT_TRUE(runUntil([&] { return rig.count(/*waiting=*/true) == 1; }));
  rig.keys = {hardware::parseBoardKey(key)};
  hub->reviewAdmissions();
  board.type("press 4");
  ASSERT_TRUE(runUntil([&] { return board.shows("0001"); }));
  const uint32_t first = rig.device().number;

  const BoardProcess again({"footswitch", "--key", key, "--connect", address()});
  ASSERT_TRUE(runUntil([&] { return rig.devices.size() == 1 && !rig.devices.contains(first); }));
  EXPECT_EQ(rig.device().identity, hardware::identityOf(rig.keys[0]));
}

TEST_F(Boards, TheProgramNamesWhatIsWrongWithItsArgumentsAndCommands) {
  const auto complaint = [this](const std::vector<std::string>& arguments, const std::string& commands = "") {
    BoardProcess board(arguments);
    board.type(commands);
    board.endInput();
    EXPECT_TRUE(runUntil([&] { return board.exitCode().has_value(); }));
    EXPECT_EQ(board.exitCode(), 1);
    return board.errors();
  };
  EXPECT_THAT(complaint({"footswitch"}), HasSubstr("--connect"));
  EXPECT_THAT(complaint({"pedl", "--pty", folder / "tty"}), HasSubstr("did you mean \"pedal\""));
  EXPECT_THAT(complaint({"pedal", "--connect", "7341"}), HasSubstr("HOST:PORT"));
  EXPECT_THAT(complaint({"pedal", "--pty", folder / "."}), HasSubstr("cannot put a pty"));
  EXPECT_THAT(complaint({"pedal", "--pty", folder / "tty", "--key", "12"}), HasSubstr("32 hex digits"));
  EXPECT_THAT(complaint({"pedal", "--pty", folder / "tty", "--firmware", "/dev/zero"}), HasSubstr("Intel HEX"));
  EXPECT_THAT(complaint({"pedal", "--pty", folder / "tty"}, "pres 1\npress 2\nknob 7"),
              testing::AllOf(HasSubstr("did you mean \"press\""), HasSubstr("button"), HasSubstr("from 0 to 1")));
  EXPECT_FALSE(std::filesystem::is_symlink(folder / "tty"));
}

}  // namespace backline::test
