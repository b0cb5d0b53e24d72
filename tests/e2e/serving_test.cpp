// `backline serve` with no audio device, and the commands that go with it.
#include <csignal>

#include "tests/e2e/command_line.hpp"

namespace backline::test {
namespace {

TEST_F(CommandLine, AfterKillTheRigReturnsOnItsPresetWithEverySave) {
  ServedRig rig;
  for (int round = 1; round <= 3; ++round) {
    const std::string name = "Take " + std::to_string(round);
    ASSERT_EQ(rig.ctl({"chain", "gate threshold_db=-3" + std::to_string(round)}).status, 0);
    ASSERT_EQ(rig.ctl({"save", name}).status, 0);
    rig.process->stop(SIGKILL);
    rig.start();
    const nlohmann::json status = statusOf(rig);
    EXPECT_EQ(status["preset"], name);
    EXPECT_EQ(status["edited"], false);
    EXPECT_EQ(status["audio"]["state"], "running");
    EXPECT_TRUE(mentions(status["chain"], "threshold_db=-3" + std::to_string(round)));
  }
  EXPECT_EQ(nlohmann::json::parse(rig.ctl({"presets", "--json"}).output).size(), 8);
}

TEST_F(CommandLine, APortOrADatabaseInUseIsRefusedAndSoIsARigThatIsNotThere) {
  ServedRig rig;
  const Arguments serve =
      backline({"serve", "--listen", "127.0.0.1", "--hardware-port", "off"}) + ServedRig::silently();
  EXPECT_TRUE(
      fails(run(serve + Arguments{"--db", scratch / "new.db", "--port", std::to_string(rig.port)}), "is in use"));
  EXPECT_FALSE(std::filesystem::exists(scratch / "new.db"));
  EXPECT_TRUE(fails(run(serve + Arguments{"--db", rig.database(), "--port", "0"}), "in use by another server"));
  EXPECT_EQ(rig.process->stop(SIGINT), 0);
  EXPECT_TRUE(fails(rig.ctl({"status"}), "cannot reach a rig"));
}

TEST_F(CommandLine, ALoopedRecordingReachesTheTunerAndTheMeters) {
  const ServedRig rig({"--input", record("A.flac", sine(110.3, 5), SF_FORMAT_FLAC | SF_FORMAT_PCM_24), "--output",
                       "none", "--rate", "44100", "--midi", "off"});
  EXPECT_TRUE(eventually([&] { return mentions(rig.ctl({"tuner", "--seconds", "0.7"}).output, "+4.7 cents"); }));
  EXPECT_TRUE(eventually([&] { return mentions(rig.ctl({"meters", "--seconds", "0.3"}).output, "in  -12.0 dB"); }));
}

TEST_F(CommandLine, ABackupMovesAWholeRigAndDamageFallsBackOnTheAutomaticOne) {
  ServedRig rig;
  ASSERT_EQ(rig.ctl({"new", "Boxed", "cab raw=on ir=" + scratch.write("half.wav", impulseFile(0.5F))}).status, 0);
  ASSERT_EQ(run(backline({"backup", scratch / "tour.backup", "--db", rig.database()})).status, 0);
  std::filesystem::remove(scratch / "half.wav");
  ASSERT_EQ(run(backline({"restore", scratch / "tour.backup"}), scratch / "home").status, 0);
  const Signal input = sine(217, 0.1);
  EXPECT_LT(residualDb(render(record("in.wav", input), {"--preset", "Boxed"}), mixed({}, input, 0.5F)), -100);

  ASSERT_EQ(rig.process->stop(SIGTERM), 0);
  rig.scratch.write("rig.db", std::string(5000, 'x'));
  rig.start();
  EXPECT_TRUE(mentions(statusOf(rig)["storage"]["notice"], "damaged"));
  EXPECT_EQ(rig.ctl({"preset", "Boxed"}).status, 0);
}

TEST_F(CommandLine, OnAFullDiskTheSoundGoesOnAndSavingSaysThatItFailed) {
  const ServedRig rig;
  const auto limit = [&](const char* bytes) {
    return run({"prlimit", "--pid", std::to_string(rig.process->pid()), std::string("--fsize=") + bytes + ":"}).status;
  };
  ASSERT_EQ(limit("0"), 0);
  EXPECT_EQ(rig.ctl({"chain", "chorus"}).status, 0);
  EXPECT_TRUE(fails(rig.ctl({"save"}), "nothing was saved"));
  const nlohmann::json status = statusOf(rig);
  EXPECT_EQ(status["audio"]["state"], "running");
  EXPECT_EQ(status["edited"], true);
  EXPECT_NE(status["storage"]["problem"], "");
  ASSERT_EQ(limit("unlimited"), 0);
  EXPECT_EQ(rig.ctl({"save"}).status, 0);
}

TEST_F(CommandLine, TheManualsPythonClientWorks) {
  const std::string page = contentsOf(kSourceFolder / "docs/protocol.md");
  const size_t start = page.find("```python\n") + 10;
  const std::string script = scratch.write("client.py", page.substr(start, page.find("```", start) - start));
  ASSERT_EQ(
      run({"sh", "-c", "cd \"$0\" && protoc --python_out=\"$1\" proto/schema/*.proto", kSourceFolder, scratch / ""})
          .status,
      0);
  const ServedRig rig;
  const Ran ran = run({"/usr/bin/python3", script, std::to_string(rig.port)});
  EXPECT_EQ(ran.output, "Wire\nSilent\n") << ran.errors;
}

TEST_F(CommandLine, ARigAnnouncesItselfWhereAvahiRuns) {
  const char* script =
      R"("$0" serve --audio demo --output none --midi off & for _ in $(seq 12); do "$0" rigs && break; done)";
  const Ran ran = run({kSourceFolder / "tests/e2e/in_own_network", "sh", "-c", script, backline({})[0]});
  if (ran.status == 77) {
    GTEST_SKIP() << "needs avahi-daemon and the right to make network namespaces";
  }
  EXPECT_TRUE(mentions(ran.output, "192.0.2.1:7340")) << ran.errors;
}

}  // namespace
}  // namespace backline::test
