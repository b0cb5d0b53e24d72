// The hub's ports and the dialers, on real sockets and ptys.
#include "proto/tunnel/dialers.hpp"
#include "server/hardware/ports.hpp"
#include "tests/server/hardware/hub/callers.hpp"
#include "tests/server/hardware/hub/hub_bench.hpp"
#include "tests/server/hardware/support/board_process.hpp"
#include "tests/server/hardware/support/xbee_network.hpp"

namespace backline::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr uint64_t kTabletRadio = 0x0013A200400A0127;

}  // namespace

TEST_F(Hub, RefusesWhatCanNeverWorkAndSaysWhy) {
  open({.port = 0});
  const auto opening = [this](const hardware::HubOptions& options) {
    return [this, options] { hardware::HardwareHub(io(), rig, options); };
  };
  const BoardFolder folder;
  EXPECT_THAT(opening({.port = hub->port()}), ThrowsMessage<Error>(HasSubstr("--hardware-port")));
  EXPECT_THAT(opening({.listen_address = "stage left", .port = 0}), ThrowsMessage<Error>(HasSubstr("not an address")));
  EXPECT_THAT(opening({.serial = {{folder / "."}}}), ThrowsMessage<Error>(HasSubstr("not a serial device")));
  EXPECT_THAT(opening({.xbee = {{"/dev/null"}}}), ThrowsMessage<Error>(HasSubstr("not a serial device")));
  EXPECT_THAT(opening({.serial = {{folder / "tty", 300}}}), ThrowsMessage<Error>(HasSubstr("300 baud")));
  EXPECT_THAT(opening({.xbee = {{folder / "tty", 9600, 3}}}), ThrowsMessage<Error>(HasSubstr("API mode 3")));
}

TEST_F(Hub, APortThatIsTakenIsBusySoThatAServerCanCarryOnWithoutIt) {
  open({.port = 0});
  EXPECT_THAT([this] { hardware::HardwareHub(io(), rig, {.port = hub->port()}); },
              testing::Throws<Error>(testing::Property(&Error::fault, Fault::kBusy)));
}

TEST_F(Hub, TheOldestIdleConnectionsMakeRoomForNewOnes) {
  open({.port = 0});
  std::vector<Descriptor> callers;
  for (size_t count = 0; count < hardware::kMaxTcpPeers + 3; ++count) {
    callers.push_back(connectToLoopback(hub->port()));
  }
  ASSERT_TRUE(runUntil([&] { return hungUp(callers[2]); }));
  EXPECT_EQ(std::ranges::count_if(callers, hungUp), 3);
  EXPECT_TRUE(rig.devices.empty());
}

TEST_F(Hub, AClientOnATransparentRadioPairCountsAsACable) {
  XbeeNetwork network({.bits_per_second = 35000});
  open({.serial = {{network.addCoordinator(XbeeNetwork::kTransparent)}}});
  dial(serialDialer(network.addRadio(kTabletRadio, XbeeNetwork::kTransparent)));
  client->send(bulkMessage(300), Lane::kBulk);
  ASSERT_TRUE(runUntil([&] { return !replies.empty(); }));
  EXPECT_THAT(replies, ElementsAre(bulkMessage(300)));
  EXPECT_TRUE(rig.clients.at(0).trusted);
  EXPECT_EQ(rig.device().kind, hardware::DeviceKind::kController);

  client->close();
  ASSERT_TRUE(runUntil([&] { return rig.devices.empty(); }));
  EXPECT_THAT(rig.log, ElementsAre("client gone"));
}

TEST_F(Hub, AClientsRadioMustBeAdoptedAndCanBeRevoked) {
  XbeeNetwork network({.bits_per_second = 35000, .payload_limit = 48});
  open({.xbee = {{network.addCoordinator(1), 115200, 1}}});
  const Dialer dialer = xbeeDialer(network.addRadio(kTabletRadio, 2));
  dial(dialer);
  ASSERT_TRUE(runUntil([&] { return failure.has_value(); }));
  EXPECT_EQ(failure->fault(), Fault::kNotAllowed);
  EXPECT_TRUE(rig.device().waiting);
  EXPECT_EQ(rig.device().identity, "radio:0013A200400A0127");
  EXPECT_TRUE(rig.clients.empty());

  rig.radios = {*rig.device().radio};
  hub->reviewAdmissions();
  dial(dialer);
  client->send(bulkMessage(300), Lane::kBulk);
  ASSERT_TRUE(runUntil([&] { return !replies.empty(); }));
  EXPECT_THAT(replies, ElementsAre(bulkMessage(300)));
  EXPECT_FALSE(rig.clients.at(0).trusted);
  EXPECT_EQ(network.misuses(), 0);

  rig.radios.clear();
  hub->reviewAdmissions();
  client->send("too late", Lane::kPress);
  ASSERT_TRUE(runUntil([&] { return failure.has_value(); }));
  EXPECT_EQ(failure->fault(), Fault::kNotAllowed);
  EXPECT_EQ(replies.size(), 1);
  EXPECT_THAT(rig.log, ElementsAre("client gone"));
}

TEST_F(Hub, ADialerReportsAMissingBusyOrUnpluggedPortThroughItsHandler) {
  const auto complaint = [this] { return runUntil([&] { return failure.has_value(); }) ? failure->what() : ""; };
  dial(serialDialer(BoardFolder() / "tty"));
  EXPECT_FALSE(failure.has_value());
  EXPECT_THAT(complaint(), HasSubstr("cannot open"));

  std::optional<XbeeNetwork> network(std::in_place);
  const Dialer dialer = xbeeDialer(network->addRadio(kTabletRadio, 1));
  auto first = dialer(io());
  dial(dialer);
  EXPECT_THAT(complaint(), HasSubstr("in use"));

  first.reset();
  dial(dialer);
  network.reset();
  EXPECT_THAT(complaint(), HasSubstr("unplugged"));
}

}  // namespace backline::test
