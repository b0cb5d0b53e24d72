#include <future>

#include "server/access/invitations.hpp"
#include "server/audio/device_names.hpp"
#include "server/audio/metering.hpp"
#include "server/cli/doctor_command.hpp"
#include "server/keeping/librarian.hpp"
#include "tests/server/rig/desk_rig.hpp"
#include "tests/stage/process.hpp"

namespace backline::test {

using namespace std::chrono_literals;

TEST(Invitations, ACodeWorksOnceAndNotForLong) {
  Invitations invitations;
  const Clock::time_point now(1h);
  const std::string code = invitations.invite(pb::PERFORM, now).code();
  const std::string late = invitations.invite(pb::EDIT, now).code();
  EXPECT_EQ(invitations.redeem(code.substr(0, 4) + " " + code.substr(4), "a", now), pb::PERFORM);
  EXPECT_TRUE(refuses([&] { invitations.redeem(code, "a", now); }, "wrong, used or expired"));
  EXPECT_TRUE(refuses([&] { invitations.redeem(late, "a", now + kInvitationLife + 1s); }, "wrong, used or expired"));
}

TEST(Invitations, GuessingIsLimitedForEachAddressAndForAll) {
  Invitations invitations;
  const Clock::time_point now(1h);
  const std::string code = invitations.invite(pb::EDIT, now).code();
  for (size_t guess = 0; guess < kMaxGuesses; ++guess) {
    const std::string address = std::to_string(guess / kMaxGuessesPerAddress);
    EXPECT_TRUE(refuses([&] { invitations.redeem("x", address, now); }, "wrong, used"));
    if (guess + 1 == kMaxGuessesPerAddress) {
      EXPECT_TRUE(refuses([&] { invitations.redeem(code, address, now); }, "too many"));
    }
  }
  EXPECT_TRUE(refuses([&] { invitations.redeem(code, "new", now); }, "too many"));
  EXPECT_EQ(invitations.redeem(code, "0", now + kGuessWindow + 1s), pb::EDIT);
}

TEST_F(DeskRig, APressDoesNotWaitForTheDiskAndASaveDoes) {
  EventLoop loop;
  std::promise<void> disk;
  Scribe scribe(
      loop.io(), [done = disk.get_future().share()](const storage::Writes& /*writes*/) { done.wait(); }, [](auto&) {});
  Librarian librarian(*rig, scribe, [] {});
  std::vector<pb::Reply> replies;
  for (const char* line : {"delete Echo", "new Fresh", "new fresh"}) {
    librarian.arrange(requestOf(line).arrange(), [&](const pb::Reply& reply) { replies.push_back(reply); });
  }
  give({"slot 2"});
  EXPECT_EQ(place(), "First/2/Silent");
  EXPECT_TRUE(refuses([&] { give({"slot 3"}); }, "being deleted"));
  EXPECT_TRUE(replies.empty());
  disk.set_value();
  ASSERT_TRUE(loop.runUntil([&] { return replies.size() == 3; }, kPatience));
  EXPECT_EQ(replies[1].made().name(), "Fresh");
  EXPECT_EQ(replies[2].failure().code(), pb::Failure::CONFLICT);
}

TEST_F(DeskRig, ASaveThatFailsSaysSoAndKeepsTheEdits) {
  EventLoop loop;
  Scribe scribe(
      loop.io(), [](const storage::Writes& /*writes*/) { throw Error(Fault::kStorage, "the disk is full"); },
      [](auto&) {});
  Librarian librarian(*rig, scribe, [] {});
  give({"chain chorus"});
  scribe.remember(storage::PutSetting{"key", "old"});
  scribe.remember(storage::PutSetting{"key", "new"});
  pb::Reply reply;
  librarian.arrange(requestOf("save").arrange(), [&](const pb::Reply& answer) { reply = answer; });
  ASSERT_TRUE(loop.runUntil([&] { return reply.has_failure(); }, kPatience));
  EXPECT_EQ(reply.failure().message(), "nothing was saved: the disk is full");
  EXPECT_TRUE(mirror.current().edited());
  const storage::Writes unwritten = scribe.close();
  ASSERT_EQ(unwritten.size(), 1);
  EXPECT_EQ(std::get<storage::PutSetting>(unwritten[0]).value, "new");
}

TEST(AudioDevices, AreFoundByNameWhateverTheirCardNumber) {
  pb::AudioDevices devices;
  for (const char* name : {"HDA Intel: HDMI (hw:0,3)", "Scarlett Solo: USB Audio (hw:2,0)", "sysdefault", "default"}) {
    devices.add_devices()->set_name(name);
  }
  EXPECT_EQ(findDevice(devices, "Scarlett Solo: USB Audio (hw:1,0)"), 1);
  EXPECT_EQ(findDevice(devices, "scarlett"), 1);
  EXPECT_EQ(findDevice(devices, "default"), 3);
  EXPECT_TRUE(refuses([&] { findDevice(devices, "hw:"); }, "there is no audio device"));
}

TEST(Loads, WarnOfAPresetOrAChangeThatWillNotFit) {
  pb::Loads loads;
  loads.set_preset(0.3F);
  loads.set_change(0.6F);
  EXPECT_EQ(loadWarning(loads), "");
  loads.set_change(0.9F);
  EXPECT_TRUE(mentions(loadWarning(loads), "a change of preset in this bank takes 90%"));
  loads.set_preset(0.8F);
  EXPECT_TRUE(mentions(loadWarning(loads), "this preset takes 80%"));
}

TEST(Doctor, SaysHowToFixAGovernorThatSavesPower) {
  const Scratch scratch;
  scratch.write("cpu/cpu0/cpufreq/scaling_governor", "performance\n");
  EXPECT_EQ(checkGovernor(scratch / "cpu").remedy, "");
  scratch.write("cpu/cpu1/cpufreq/scaling_governor", "ondemand\n");
  EXPECT_TRUE(mentions(checkGovernor(scratch / "cpu").remedy, "echo performance"));
}

TEST(Doctor, NamesTheProgramThatHasTheInterfaceAndIsContentIfItIsTheRig) {
  const Scratch proc;
  proc.write("asound/cards", "");
  proc.write("asound/card1/id", "Solo\n");
  proc.write("asound/card1/pcm0c/sub0/status", "closed\n");
  const auto finding = [&] { return checkAudioInputs({}, busyCards(proc / "")); };
  EXPECT_TRUE(mentions(finding().remedy, "plug an interface in"));
  proc.write("asound/card1/pcm0c/sub0/status", "state: RUNNING\nowner_pid   : 812\ntrigger_time: 5.25\n");
  proc.write("812/comm", "pipewire\n");
  EXPECT_EQ(finding().fact, "Solo, in use by pipewire");
  EXPECT_TRUE(mentions(finding().remedy, "stop the program"));
  proc.write("812/comm", "backline\n");
  EXPECT_EQ(finding().remedy, "");
}

TEST(Doctor, SaysHowToFixASerialPortThatCannotBeOpened) {
  const Scratch scratch;
  scratch.write("dev/ttyUSB0", "");
  EXPECT_EQ(checkSerialPorts(scratch / "dev").remedy, "");
  std::filesystem::create_symlink("nothing", scratch / "dev/ttyACM0");  // closed even to root
  EXPECT_TRUE(mentions(checkSerialPorts(scratch / "dev").remedy, "dialout"));
}

}  // namespace backline::test
