// The real firmware in simavr, against the real server.
#include <unistd.h>

#include "proto/state/changes.hpp"
#include "proto/state/patch_text.hpp"
#include "proto/tunnel/dialers.hpp"
#include "tests/server/hardware/support/board_process.hpp"
#include "tests/server/hardware/support/xbee_network.hpp"
#include "tests/stage/jack.hpp"
#include "tests/stage/mob.hpp"
#include "tests/stage/served_rig.hpp"
#include "tests/support/refusal.hpp"

namespace backline::test {
namespace {

class WithBoards : public testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(board_program)) {
      GTEST_SKIP() << "needs backline-board, which needs gcc-avr and simavr";
    }
  }

  bool soon(const std::function<bool()>& condition) { return until(*client, condition); }
  bool chainHas(const char* words) {
    return soon([&] { return mentions(chainText(currentPatch(client->state())), words); });
  }

  void serveOnJack(const Arguments& links) {
    jack.start();
    rig.emplace(Arguments{"--audio", "system", "--midi", "off"} + links);
    band.emplace(noise(1, 0.15F));
    band->plugIntoRig();
    client = rig->connect();
  }

  void serveSilently() {
    rig.emplace();
    client = rig->connect();
  }

  [[nodiscard]] Arguments overTcp(const char* kind) const {
    return {kind, "--connect", "127.0.0.1:" + std::to_string(rig->hardware_port)};
  }

  /// The footswitch changes the sound, its LEDs follow `other`, and the pedal holds and turns a knob.
  void playShow(BoardProcess& footswitch, BoardProcess& pedal, Remote& other) {
    ASSERT_TRUE(soon([&] { return footswitch.shows("1000"); }));
    footswitch.type("press 2");
    EXPECT_TRUE(soon([&] { return footswitch.shows("0100") && peakDb(band->listen(0.02).left) < -90; }));
    tell(other, "slot 4");
    EXPECT_TRUE(soon([&] { return footswitch.shows("0001") && levelDb(band->listen(0.02).left) > -20; }));
    pedal.type("wait link\nknob 1\nhold 1");
    EXPECT_TRUE(chainHas("hold=on"));
    EXPECT_TRUE(chainHas("sensitivity=1 "));
    EXPECT_TRUE(until(other, [&] { return other.state().current().hold(); }));
  }

  const std::string board_program = std::filesystem::path(backline({})[0]).replace_filename("backline-board");
  const Scratch scratch;
  JackServer jack;
  std::optional<JackBand> band;
  std::optional<ServedRig> rig;
  std::unique_ptr<Remote> client;
};

/// Two network namespaces of this test's own, joined by a virtual cable and to nothing else.
class TwoHosts {
 public:
  TwoHosts() {
    const std::vector<Arguments> steps{
        {"netns", "add", rig_},
        {"netns", "add", guest_},
        {"-n", rig_, "link", "add", "cable", "type", "veth", "peer", "name", "cable", "netns", guest_},
        {"-n", rig_, "address", "add", "192.0.2.1/24", "dev", "cable"},
        {"-n", guest_, "address", "add", "192.0.2.2/24", "dev", "cable"},
        {"-n", rig_, "link", "set", "lo", "up"},
        {"-n", rig_, "link", "set", "cable", "up"},
        {"-n", guest_, "link", "set", "cable", "up"}};
    made = std::all_of(steps.begin(), steps.end(),
                       [](const Arguments& step) { return run(Arguments{"ip"} + step).status == 0; });
  }
  ~TwoHosts() {
    for (const std::string& name : {rig_, guest_}) {
      run({"ip", "netns", "delete", name});
    }
  }

  [[nodiscard]] Arguments onRig(const Arguments& command) const {
    return Arguments{"ip", "netns", "exec", rig_} + command;
  }
  [[nodiscard]] Arguments onGuest(const Arguments& command) const {
    return Arguments{"ip", "netns", "exec", guest_} + command;
  }

  bool made = false;

 private:
  std::string rig_ = "backline-rig-" + std::to_string(getpid());
  std::string guest_ = "backline-guest-" + std::to_string(getpid());
};

TEST_F(WithBoards, AShowOverTcp) {
  serveOnJack({});
  BoardProcess footswitch(overTcp("footswitch"));
  std::optional<BoardProcess> pedal(overTcp("pedal"));
  playShow(footswitch, *pedal, *rig->connect());
  const std::string devices = rig->ctl({"devices"}).output;
  EXPECT_TRUE(mentions(devices, "footswitch  connected"));
  EXPECT_TRUE(mentions(devices, "%"));
  pedal.reset();
  EXPECT_TRUE(chainHas("hold=off")) << "a hold ends with its link";
}

TEST_F(WithBoards, AFootswitchPlaysOnAmongSixtyFourUnrulyClients) {
  serveOnJack({});
  BoardProcess footswitch(overTcp("footswitch"));
  ASSERT_TRUE(soon([&] { return footswitch.shows("1000"); }));
  const Mob mob(rig->port);
  ASSERT_TRUE(soon([&] { return mob.messagesSent() > 10000; }));
  footswitch.type("press 2");
  EXPECT_TRUE(soon([&] { return footswitch.shows("0100") && peakDb(band->listen(0.02).left) < -90; }));
  footswitch.type("press 1");
  EXPECT_TRUE(soon([&] {
    const JackBand::Heard heard = band->listen(0.2);
    return footswitch.shows("1000") && heard.left == heard.input;
  }));
}

TEST_F(WithBoards, AShowOverSerialCables) {
  XbeeNetwork transparent;
  const std::string rig_end = transparent.addCoordinator(XbeeNetwork::kTransparent);
  const std::string client_end = transparent.addRadio(1, XbeeNetwork::kTransparent);
  serveOnJack({"--serial", scratch / "footswitch", "--serial", scratch / "pedal", "--serial", rig_end});
  BoardProcess footswitch({"footswitch", "--pty", scratch / "footswitch"});
  BoardProcess pedal({"pedal", "--pty", scratch / "pedal"});
  {
    Remote other({serialDialer(client_end)});
    playShow(footswitch, pedal, other);
  }
  EXPECT_TRUE(mentions(run(backline({"ctl", "--serial", client_end, "status"})).output, "preset   Held"));
}

TEST_F(WithBoards, AShowOverXbeeOnceTheRadiosAreAdopted) {
  XbeeNetwork network;
  serveOnJack({"--xbee", network.addCoordinator(2)});
  BoardProcess footswitch({"footswitch", "--pty", scratch / "footswitch"});
  BoardProcess pedal({"pedal", "--pty", scratch / "pedal"});
  network.attach(0xA1, scratch / "footswitch");
  network.attach(0xA2, scratch / "pedal");
  footswitch.type("press 3");
  ASSERT_TRUE(soon([&] {
    const auto& devices = client->state().devices().devices();
    return std::count_if(devices.begin(), devices.end(),
                         [](const auto& one) { return one.condition() == pb::Device::WAITING; }) == 2;
  }));
  EXPECT_EQ(client->state().current().name(), "Wire");
  footswitch.type("reboot");
  for (const char* radio : {"radio:00000000000000A1", "00000000000000a2", "00000000000000A3"}) {
    tell(*client, std::string("adopt ") + radio);
  }
  pb::Hello hello;
  hello.set_pairing_code(tell(*client, "invite perform").invitation().code());
  Remote other({xbeeDialer(network.addRadio(0xA3, 1)), hello});
  tell(other, "slot 1");
  playShow(footswitch, pedal, other);
  EXPECT_EQ(network.misuses(), 0);
}

TEST_F(WithBoards, GesturesChangeBankTuneAndHoldAndCanBeReassigned) {
  serveSilently();
  BoardProcess footswitch(overTcp("footswitch"));
  const pb::State& state = client->state();
  footswitch.type("wait link\npress 3 4");
  EXPECT_TRUE(soon([&] { return state.position().bank_name() == "Second" && footswitch.shows("0000"); }));
  EXPECT_EQ(state.current().name(), "Wire") << "the chord's first press is taken back";
  footswitch.type("wait 0.3\npress 1 2");
  EXPECT_TRUE(soon([&] { return state.position().bank_name() == "First" && footswitch.shows("1000"); }));
  footswitch.type("wait 0.3\npress 2 3");
  EXPECT_TRUE(soon([&] { return state.tuner().on() && state.current().name() == "Wire"; }));
  footswitch.type("wait 0.3\nhold 4");
  EXPECT_TRUE(soon([&] { return state.current().hold() && state.current().name() == "Held"; }));
  footswitch.type("release 4");
  EXPECT_TRUE(soon([&] { return !state.current().hold(); }));

  tell(*client, "map button1 bypass sustain");
  EXPECT_TRUE(soon([&] { return footswitch.shows("1001"); }));
  footswitch.type("wait 0.3\npress 1");
  EXPECT_TRUE(chainHas("bypass=on"));
  EXPECT_TRUE(soon([&] { return footswitch.shows("0001"); }));
}

TEST_F(WithBoards, FromAnotherHostNothingWorksUntilItIsPaired) {
  const TwoHosts hosts;
  if (!hosts.made) {
    GTEST_SKIP() << "needs the right to make network namespaces";
  }
  Process server(hosts.onRig(backline({"serve"}) + ServedRig::silently()));
  ASSERT_TRUE(eventually([&] { return mentions(server.errors(), "listening on 0.0.0.0:7340"); }));
  const auto local = [&](const Arguments& words) { return run(hosts.onRig(backline({"ctl"}) + words)); };
  const auto guest = [&](const Arguments& words) {
    return run(hosts.onGuest(backline({"ctl", "--server", "192.0.2.1"}) + words), scratch / "guest");
  };
  EXPECT_TRUE(mentions(guest({"status"}).errors, "not paired"));
  EXPECT_TRUE(mentions(guest({"--code", "1", "status"}).errors, "wrong, used or expired"));
  EXPECT_EQ(guest({"--code", local({"invite", "perform"}).output.substr(0, 8), "ping"}).status, 0);
  EXPECT_EQ(guest({"slot", "2"}).status, 0);
  EXPECT_TRUE(mentions(guest({"save"}).errors, "that needs \"edit\""));

  const std::string key(32, '7');
  const Process board(hosts.onGuest(
      {"sh", "-c", "echo wait 25 | exec \"$0\" footswitch --connect 192.0.2.1:7341 --key " + key, board_program}));
  EXPECT_TRUE(eventually([&] { return mentions(local({"devices"}).output, "waiting"); }));
  EXPECT_EQ(board.output().find("leds 0100"), std::string::npos);
  EXPECT_EQ(local({"adopt", key}).status, 0);
  EXPECT_TRUE(eventually([&] { return mentions(board.output(), "leds 0100"); }));
}

}  // namespace
}  // namespace backline::test
