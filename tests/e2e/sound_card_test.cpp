// The real server on ALSA, with simulated interfaces.
#include <csignal>

#include "tests/stage/served_rig.hpp"
#include "tests/stage/sound_cards.hpp"
#include "tests/support/refusal.hpp"

namespace backline::test {
namespace {

class OnAlsa : public testing::Test {
 protected:
  static constexpr double kFullScale = 1U << 31U;

  void SetUp() override {
    for (const auto& card : {solo, other}) {
      card->input[0] = static_cast<int32_t>(0.25 * kFullScale);
      card->input[1] = static_cast<int32_t>(-0.5 * kFullScale);
    }
    rig.emplace(Arguments{"--audio", "Solo", "--midi", "off"});
    client = rig->connect();
  }

  /// Whether, sooner or later, both outputs play that level.
  static bool plays(const CardState& card, double level) {
    return eventually([&, before = card.frames_played.load()] {
      return card.frames_played > before + 1000 && std::abs(card.output[0] / kFullScale - level) < 1e-6 &&
             card.output[1] == card.output[0];
    });
  }

  bool audioIs(pb::Audio::Condition condition) {
    return until(*client,
                 [&] { return client->client().inStep() && client->state().audio().condition() == condition; });
  }

  void restart() {
    rig->options = {"--midi", "off"};
    rig->start();
    client = rig->connect();
  }

  SoundCards cards{{"Solo", "Solo_HDMI"}};
  std::shared_ptr<CardState> solo = cards.state("Solo");
  std::shared_ptr<CardState> other = cards.state("Solo_HDMI");
  std::optional<ServedRig> rig;
  std::unique_ptr<Remote> client;
};

TEST_F(OnAlsa, TheChosenChannelIsPlayedThroughTwoPeriods) {
  EXPECT_TRUE(plays(*solo, 0.25));
  EXPECT_EQ(solo->buffer_frames, 2 * 64);
  tell(*client, "audio channel=2 buffer=128 rate=44100");
  EXPECT_TRUE(plays(*solo, -0.5));
  EXPECT_EQ(solo->buffer_frames, 2 * 128);
  EXPECT_FALSE(mentions(rig->process->errors(), "failed"));
}

TEST_F(OnAlsa, ARateThatTheCardLacksIsRefusedAndTheSoundReturns) {
  EXPECT_TRUE(refuses([&] { tell(*client, "audio rate=96000"); }, R"(cannot open "Solo" at 96000 Hz)"));
  EXPECT_TRUE(plays(*solo, 0.25));
}

TEST_F(OnAlsa, AWholeNameIsNotTakenForPartOfTheDeviceInUse) {
  tell(*client, "audio device=hdmi channel=2");
  EXPECT_TRUE(plays(*other, -0.5));
  tell(*client, "audio device=solo");
  EXPECT_TRUE(plays(*solo, 0.25));
}

TEST_F(OnAlsa, AnOverrunIsCountedAndTheSoundGoesOn) {
  ASSERT_TRUE(plays(*solo, 0.25));
  uint64_t xruns = 0;
  client = rig->connect({.on_meters = [&](const pb::Meters& meters) { xruns = meters.xruns(); }});
  client->client().subscribe(30, false);
  solo->overrun = true;
  EXPECT_TRUE(until(*client, [&] { return xruns > 0; }));
  EXPECT_TRUE(plays(*solo, 0.25));
  EXPECT_FALSE(mentions(rig->process->errors(), "no sound"));
}

TEST_F(OnAlsa, AnUnpluggedInterfaceIsWaitedForAndNoOtherIsTaken) {
  tell(*client, "slot 2");
  tell(*client, "bypass 1 on");
  for (const auto how : {CardState::Condition::kUnplugged, CardState::Condition::kFrozen}) {
    tell(*client, "output-level 0");
    ASSERT_TRUE(plays(*solo, 0.25));
    cards.unplug("Solo", how);
    ASSERT_TRUE(audioIs(pb::Audio::WAITING));
    EXPECT_TRUE(mentions(client->state().audio().problem(), R"("Solo" is unplugged)"));
    tell(*client, "output-level -20");
    cards.plugIn("Solo");
    EXPECT_TRUE(plays(*solo, 0.025));
    EXPECT_TRUE(client->state().current().edited());
  }
  EXPECT_EQ(other->frames_played, 0);
}

TEST_F(OnAlsa, AnInterfaceThatIsBusyAtBootIsWaitedFor) {
  for (const Arguments& taken : {Arguments{"capture", "playback"}, Arguments{"capture"}, Arguments{"playback"}}) {
    tell(*client, "save");  // it waits its turn behind the device's name
    ASSERT_EQ(rig->process->stop(SIGTERM), 0);
    std::vector<Descriptor> claims;
    for (const std::string& direction : taken) {
      claims.push_back(cards.occupy("Solo", direction));
    }
    restart();
    EXPECT_EQ(client->state().audio().condition(), pb::Audio::WAITING);
    EXPECT_TRUE(mentions(client->state().audio().problem(), "another program has"));
    claims.clear();
    EXPECT_TRUE(plays(*solo, 0.25));
  }
  EXPECT_EQ(other->frames_played, 0);
}

TEST_F(OnAlsa, ASignalEndsTheServerWhileItsDriverSpins) {
  ASSERT_TRUE(plays(*solo, 0.25));
  cards.unplug("Solo");
  EXPECT_EQ(rig->process->stop(SIGTERM), 0);
}

}  // namespace
}  // namespace backline::test
