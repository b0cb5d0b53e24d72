// The real server on JACK's dummy driver, fed and heard through JACK.
#include <csignal>

#include "proto/state/changes.hpp"
#include "proto/state/patch_text.hpp"
#include "server/audio/demo_phrase.hpp"
#include "tests/stage/jack.hpp"
#include "tests/stage/mob.hpp"
#include "tests/stage/served_rig.hpp"
#include "tests/support/refusal.hpp"

namespace backline::test {
namespace {

class OnJack : public testing::Test {
 protected:
  void setUp(Signal guitar, const char* midi = "off") {
    jack.start();
    rig.emplace(Arguments{"--audio", "system", "--midi", midi});
    band.emplace(std::move(guitar));
    band->plugIntoRig();
    client = rig->connect();
  }

  /// Whether, sooner or later, both outputs are the input times `gain`, sample for sample.
  bool hears(float gain) {
    return eventually([&] {
      const JackBand::Heard heard = band->listen(0.05);
      const Signal expected = mixed({}, heard.input, gain);
      return levelDb(heard.input) > -40 && (gain == 1 ? heard.left == expected && heard.right == expected
                                                      : peakDb(mixed(heard.left, expected, -1)) < -90);
    });
  }

  bool audioIs(pb::Audio::Condition condition) {
    return until(*client,
                 [&] { return client->client().inStep() && client->state().audio().condition() == condition; });
  }

  void setUpMidi(Signal guitar) {
    setUp(std::move(guitar), "jack");
    ASSERT_TRUE(until(*client, [&] { return !client->state().midi().systems().empty(); }));
    band->plugInMidi();
  }

  /// The notes that have begun and not ended, after all that has been heard.
  int notesSounding() {
    int sounding = 0;
    for (const midi::Message& message : band->midiHeard()) {
      sounding += (message[0] == 0x90 ? 1 : 0) - (message[0] == 0x80 && sounding > 0 ? 1 : 0);
    }
    return sounding;
  }

  JackServer jack;
  std::optional<JackBand> band;
  std::optional<ServedRig> rig;
  std::unique_ptr<Remote> client;
};

TEST_F(OnJack, AnEmptyChainIsSampleExactAndAPresetChangeIsHeard) {
  setUp(noise(1, 0.15F));
  EXPECT_TRUE(hears(1));
  ASSERT_EQ(rig->ctl({"preset", "Silent"}).status, 0);
  EXPECT_TRUE(hears(0));
  tell(*client, "slot 1");
  EXPECT_TRUE(hears(1));
  ASSERT_EQ(rig->ctl({"chain", "cab raw=on ir=\"" + rig->scratch.write("half.WAV", impulseFile(0.5F)) + "\""}).status,
            0);
  EXPECT_TRUE(hears(0.5F));
  tell(*client, "mute on");
  EXPECT_TRUE(hears(0));
}

TEST_F(OnJack, AWrongDeviceChannelOrRateLeavesTheSoundAlone) {
  setUp(noise(1, 0.15F));
  EXPECT_TRUE(refuses([&] { tell(*client, "audio device=sytsem"); }, "did you mean \"system\""));
  EXPECT_TRUE(refuses([&] { tell(*client, "audio channel=9"); }, "no channel 9"));
  EXPECT_TRUE(refuses([&] { tell(*client, "audio rate=44100"); }, "JACK runs at 48000"));
  EXPECT_TRUE(hears(1));
}

TEST_F(OnJack, WhenJackDiesClientsAreToldAndTheSoundComesBackWithItsEdits) {
  setUp(noise(1, 0.15F));
  tell(*client, "slot 2");
  tell(*client, "bypass 1 on");
  band.reset();
  jack.kill();
  ASSERT_TRUE(audioIs(pb::Audio::WAITING));
  EXPECT_TRUE(mentions(client->state().audio().problem(), "system"));
  tell(*client, "output-level -20");

  jack.start();
  ASSERT_TRUE(audioIs(pb::Audio::RUNNING));
  band.emplace(noise(1, 0.15F));
  band->plugIntoRig();
  EXPECT_TRUE(hears(0.1F));
  EXPECT_EQ(client->state().current().name(), "Silent");
  EXPECT_TRUE(client->state().current().edited());
  EXPECT_EQ(contentsOf("/proc/" + std::to_string(rig->process->pid()) + "/comm"), "backline\n");
}

TEST_F(OnJack, UndoRedoAndTheTunerOutlastTheDevice) {
  setUp(noise(1, 0.15F));
  for (const char* line : {"add chorus", "slot 3", "set 2 time_ms 200", "set 2 time_ms 300", "undo"}) {
    tell(*client, line);
  }
  ASSERT_EQ(rig->ctl({"tuner", "on"}).status, 0);
  band.reset();
  jack.kill();
  ASSERT_TRUE(audioIs(pb::Audio::WAITING));
  EXPECT_TRUE(client->state().tuner().on());
  const auto chain_after = [&](const char* line) {
    tell(*client, line);
    return chainText(currentPatch(client->state()));
  };
  EXPECT_TRUE(mentions(chain_after("redo"), "time_ms=300"));
  EXPECT_TRUE(mentions(chain_after("undo"), "time_ms=200"));
  EXPECT_TRUE(mentions(chain_after("undo"), "time_ms=100"));
  tell(*client, "slot 1");
  EXPECT_EQ(chain_after("undo"), "");
}

TEST_F(OnJack, ASignalEndsTheServerEvenWithTheDriverStuck) {
  setUp(noise(1, 0.15F), "jack");
  band.reset();
  jack.kill();
  rig->process->stop(SIGTERM);
  EXPECT_FALSE(rig->process->running());
}

TEST_F(OnJack, ADeviceThatIsMissingAtTheStartIsWaitedForAndThenRemembered) {
  rig.emplace(Arguments{"--audio", "system", "--midi", "off"});
  client = rig->connect();
  EXPECT_EQ(client->state().audio().condition(), pb::Audio::WAITING);
  jack.start();
  ASSERT_TRUE(audioIs(pb::Audio::RUNNING));
  tell(*client, "save");  // it waits its turn behind the device's name
  EXPECT_EQ(rig->process->stop(SIGINT), 0);

  jack.kill();
  rig->options = {"--midi", "off"};
  rig->start();
  client = rig->connect();
  EXPECT_EQ(client->state().audio().condition(), pb::Audio::WAITING) << "it must not fall back on the demo";
}

TEST_F(OnJack, SixtyFourUnrulyClientsChangeNoSampleAndLockNobodyOut) {
  setUp(noise(1, 0.15F));
  ASSERT_TRUE(hears(1));
  const Mob mob(rig->port);
  const JackBand::Heard heard = band->listen(2);
  EXPECT_EQ(heard.left, heard.input);
  EXPECT_GT(mob.messagesSent(), 10000);
  client = rig->connect();
  tell(*client, "slot 2");
  EXPECT_TRUE(hears(0));
}

TEST_F(OnJack, PlayedNotesComeOutAsMidi) {
  setUpMidi(cut(demoPhrase(kTestRate), 0, 2.14));
  const std::vector<uint8_t> riff{40, 52, 55, 57, 59};
  EXPECT_TRUE(eventually([&] {
    std::vector<uint8_t> notes;
    for (const midi::Message& message : band->midiHeard()) {
      if (message[0] == 0x90) {
        notes.push_back(message[1]);
      }
    }
    return std::search(notes.begin(), notes.end(), riff.begin(), riff.end()) != notes.end();
  }));
}

TEST_F(OnJack, NoNoteSticksOnAPresetChangeAMuteOrTheExit) {
  setUpMidi(joined(silence(0.3), sine(220, 60)));
  const auto strike = [&](const char* instrument) {  // a new ear hears the tone as a new note
    tell(*client, std::string("midi instrument=") + instrument);
    return eventually([&] { return notesSounding() == 1; });
  };
  ASSERT_TRUE(strike("any"));
  tell(*client, "slot 3");
  EXPECT_TRUE(eventually([&] { return notesSounding() == 0; }));
  ASSERT_TRUE(strike("guitar"));
  tell(*client, "mute on");
  EXPECT_TRUE(eventually([&] { return notesSounding() == 0; }));
  tell(*client, "mute off");
  ASSERT_TRUE(strike("any"));
  EXPECT_EQ(rig->process->stop(SIGTERM), 0);
  EXPECT_TRUE(eventually([&] { return notesSounding() == 0; }));
}

TEST_F(OnJack, AProgramChangeAndALearnedControllerWorkAndSurviveARestart) {
  setUpMidi(noise(1, 0.15F));
  band->sendMidi({0xC0, 1});
  EXPECT_TRUE(hears(0));
  tell(*client, "learn set volume position");
  band->sendMidi({0xB0, 11, 3});
  ASSERT_TRUE(until(*client, [&] { return client->state().bindings().bindings().rbegin()->control() == "cc11"; }));

  rig->process->stop(SIGTERM);
  rig->start();
  band->plugIntoRig();
  band->plugInMidi();
  band->sendMidi({0xB0, 11, 127});
  EXPECT_TRUE(until(*client, [&] { return mentions(chainText(currentPatch(client->state())), "position=1"); }));
  EXPECT_TRUE(eventually([&] { return levelDb(band->listen(0.05).left) > -20; }));
}

TEST_F(OnJack, NotesCanBeWatchedAndReplayed) {
  setUpMidi(silence(1));
  const std::string notes =
      rig->scratch.write("notes.csv", "time_s,event,midi,velocity,semitones\r\n5.0,on,64,99,0\r\n5.1,off,64,0,0\r\n");
  ASSERT_EQ(rig->ctl({"replay", notes}).status, 0);
  EXPECT_TRUE(eventually([&] {
    const std::vector<midi::Message> heard = band->midiHeard();
    return heard.size() >= 2 && heard.rbegin()[1] == midi::noteOn(0, 64, 99) && heard.back() == midi::noteOff(0, 64);
  }));
}

TEST_F(OnJack, LatencyFindsTheLoopCable) {
  jack.start();
  band.emplace(silence(1));
  EXPECT_TRUE(mentions(run(backline({"latency", "--audio", "system", "--seconds", "1"})).errors, "nothing came back"));
  Process latency(backline({"latency", "--audio", "system", "--seconds", "25"}));
  band->connect("PortAudio:out_0", "PortAudio:in_0");
  EXPECT_EQ(latency.wait(), 0) << latency.errors();
  EXPECT_TRUE(mentions(latency.output(), "1.33 ms (64 frames at 48000 Hz)"));
}

}  // namespace
}  // namespace backline::test
