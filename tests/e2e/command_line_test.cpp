// The `backline` command, as a user or a script runs it.
#include <sndfile.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "server/files/audio_file.hpp"
#include "tests/stage/raw_client.hpp"
#include "tests/stage/served_rig.hpp"
#include "tests/support/refusal.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {
namespace {

const std::filesystem::path kSourceFolder = BACKLINE_SOURCE;

class CommandLine : public testing::Test {
 protected:
  std::string record(const std::string& name, const Signal& signal, int format = SF_FORMAT_WAV | SF_FORMAT_FLOAT,
                     int channels = 1) {
    SF_INFO info{.samplerate = 48000, .channels = channels, .format = format};
    const SoundFile file(sf_open((scratch / name).c_str(), SFM_WRITE, &info), sf_close);
    for (const float sample : signal) {
      sf_writef_float(file.get(), Signal(static_cast<size_t>(channels), sample).data(), 1);
    }
    return scratch / name;
  }

  Signal render(const std::string& input, const Arguments& options) {
    const Ran ran = run(backline({"render", input, scratch / "out.wav"}) + options, scratch / "home");
    EXPECT_EQ(ran.status, 0) << ran.errors;
    AudioReader reader(scratch / "out.wav");
    Signal signal(static_cast<size_t>(reader.frames()));
    reader.read(signal);
    return signal;
  }

  /// It fails with one line that has `words` in it.
  static testing::AssertionResult fails(const Ran& ran, const char* words) {
    if (ran.status == 0 || std::count(ran.errors.begin(), ran.errors.end(), '\n') != 1 || !ran.output.empty()) {
      return testing::AssertionFailure() << "exit " << ran.status << ": " << ran.output << ran.errors;
    }
    return mentions(ran.errors, words);
  }

  const Scratch scratch;
};

nlohmann::json statusOf(const ServedRig& rig) { return nlohmann::json::parse(rig.ctl({"status", "--json"}).output); }

TEST_F(CommandLine, RenderAddsTheTailKeepsOversAndMakesNoDatabase) {
  const Signal input = sine(217, 0.3, 1.5F);
  EXPECT_EQ(render(record("in.wav", input), {"--chain", "", "--tail", "0.1", "--block", "50"}),
            joined(input, silence(0.1)));
  EXPECT_NE(render(scratch / "in.wav", {"--preset", "clean room"}), input);
  EXPECT_FALSE(std::filesystem::exists(scratch / "home"));
}

TEST_F(CommandLine, RenderGivesEachCommandAtItsOwnSample) {
  const Signal output = render(record("in.wav", Signal(24000, 0.5F)),
                               {"--chain", "", "--at", "0.3 chain ", "--at", "0.1001 chain volume position=0"});
  EXPECT_EQ(std::find_if(output.begin(), output.end(), [](float sample) { return sample != 0.5F; }) - output.begin(),
            4805);
  EXPECT_LT(peakDb(cut(output, 0.14, 0.3)), -90);
  EXPECT_EQ(output.back(), 0.5F);
}

TEST_F(CommandLine, RenderReadsAudioAsPeopleHaveIt) {
  const Signal input = sine(217, 0.3);
  for (const int format : {SF_FORMAT_WAV | SF_FORMAT_PCM_16, SF_FORMAT_WAVEX | SF_FORMAT_PCM_24,
                           SF_FORMAT_WAV | SF_FORMAT_PCM_32, SF_FORMAT_AIFF | SF_FORMAT_PCM_24,
                           SF_FORMAT_FLAC | SF_FORMAT_PCM_24, SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III}) {
    const Signal output = render(record("Jimi's \"ギター\".WAV", input, format, 2), {"--chain", ""});
    ASSERT_EQ(output.size(), input.size()) << format;
    EXPECT_LT(residualDb(output, input), (format & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG ? -25 : -70) << format;
  }
}

TEST_F(CommandLine, APresetFileSoundsTheSameHoweverItWasSaved) {
  const std::string text =
      "{\"format\": \"backline-preset\", \"version\": 1,\r\n \"name\": \"A\", \"chain\": [{\"effect\": \"tremolo\", "
      "\"params\": {\"depth\": 0.75}}]}\r\n";
  std::string wide = "\xFF\xFE";
  for (const char letter : text) {
    wide += {letter, '\0'};
  }
  const Signal expected = render(record("in.wav", sine(217, 0.3)), {"--chain", "tremolo depth=0.75"});
  for (const std::string& bytes : {text, "\xEF\xBB\xBF" + text, wide}) {
    EXPECT_EQ(render(scratch / "in.wav", {"--preset", scratch.write("A.JSON", bytes)}), expected);
  }
}

TEST_F(CommandLine, BadInputGetsOneLineAndChangesNoFile) {
  const std::string in = record("in.wav", sine(217, 0.1));
  const std::string before = contentsOf(in);
  const std::string out = scratch.write("out.wav", "precious");
  const std::string text = scratch.write("notes.txt", "not audio");
  const std::vector<std::pair<Arguments, const char*>> cases{
      {{"rendre"}, "did you mean \"render\""},
      {{"render", in, out}, "--chain or --preset"},
      {{"render", in, in, "--chain", ""}, "would be overwritten"},
      {{"render", text, out, "--chain", ""}, "as audio"},
      {{"render", scratch / "absent", out, "--chain", ""}, "No such file"},
      {{"render", in, scratch / "absent/out.wav", "--chain", ""}, "cannot write"},
      {{"render", in, out, "--chain", "delay mix=0,5"}, "with a point"},
      {{"render", in, out, "--chain", "amp model=" + text}, "cannot use"},
      {{"render", in, out, "--chain", "", "--tail", "-1"}, "--tail must be"},
      {{"render", in, out, "--chain", "", "--block", "0"}, "--block must be"},
      {{"render", in, out, "--chain", "gate", "--at", "9 set 2 mix 1"}, "no block 2"},
      {{"render", in, out, "--preset", "Clean Rom"}, "did you mean \"Clean Room\""},
      {{"pitch", in, "--instrument", "gitar"}, "did you mean \"guitar\""},
      {{"serve", "--listen", "127.0.0.1", "--port", "0", "--hardware-port", "off", "--audio", "no such card"},
       "no audio device"},
      {{"serve", "--listen", "127.0.0.1", "--port", "0", "--hardware-port", "off", "--output", "none", "--input", text},
       "as audio"},
      {{"restore", text}, "not a backup"},
      {{"render", scratch.write("short.wav", before.substr(0, 3000)), out, "--chain", ""}, "cut short"},
      {{"render", record("other.wav", sine(217, 0.1)), in, "--chain", "cab ir=" + in}, "would be overwritten"},
      {{"ctl", "export", "Clean Room", in}, "is not a preset"},
      {{"ctl", "stats"}, "did you mean \"status\""}};
  for (const auto& one : cases) {
    EXPECT_TRUE(fails(run(backline(one.first)), one.second)) << one.second;
  }
  EXPECT_TRUE(contentsOf(in) == before);
  EXPECT_EQ(contentsOf(out), "precious");
}

TEST_F(CommandLine, PitchPrintsItsRows) {
  const Ran ran = run(backline({"pitch", record("in.wav", sine(220, 0.3))}));
  EXPECT_TRUE(ran.output.starts_with("time_s,f0_hz,confidence\n"));
  EXPECT_NEAR(std::stod(ran.output.substr(ran.output.rfind(',', ran.output.rfind(',') - 1) + 1)), 220, 0.2);
}

TEST_F(CommandLine, TheEffectsPageIsTheCatalogues) {
  EXPECT_EQ(run(backline({"effects", "--markdown"})).output, contentsOf(kSourceFolder / "docs/effects.md"))
      << "run: build/bin/backline effects --markdown > docs/effects.md";
  const auto gate = nlohmann::json::parse(run(backline({"effects", "--json"})).output).at(0).at("params").at(0);
  for (const char* key : {"id", "kind", "min", "max", "default", "unit", "choices"}) {
    EXPECT_TRUE(gate.contains(key)) << key;
  }
}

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

// The files in version1/ were made by the first release, and never change.
TEST_F(CommandLine, WhatVersionOneStoredAndSentStillWorks) {
  const std::filesystem::path old = kSourceFolder / "tests/e2e/version1";
  ServedRig rig;
  rig.process->stop(SIGTERM);
  std::filesystem::copy_file(old / "rig.db", rig.database(), std::filesystem::copy_options::overwrite_existing);
  rig.start();
  nlohmann::json status = statusOf(rig);
  EXPECT_EQ(status["preset"], "Köln Lead");
  EXPECT_EQ(status["setlist"], "Friday");
  EXPECT_EQ(status["tempo_bpm"], 96);
  EXPECT_TRUE(mentions(status["chain"], "ir=half.wav"));
  EXPECT_TRUE(mentions(status["chain"], "feedback=0.61"));
  EXPECT_TRUE(mentions(rig.ctl({"show", "Köln Lead"}).output, "feedback=0.42"));
  EXPECT_TRUE(mentions(rig.ctl({"mappings"}).output, "cc80        bypass delay"));

  EXPECT_EQ(rig.ctl({"import", old / "preset.json"}).output, "Köln Lead 2\n");
  EXPECT_EQ(rig.ctl({"show", "Köln Lead 2"}).output, rig.ctl({"show", "Köln Lead"}).output);

  RawClient client(rig.port);
  Unframer traffic(kMaxRequestBytes);
  traffic.add(contentsOf(old / "requests.bin"));
  while (const std::optional<std::string_view> request = traffic.next()) {
    std::string framed;
    appendFramed(framed, *request);
    client.sendBytes(framed);
    EXPECT_EQ(client.nextReply().failure().message(), "");
  }
  status = statusOf(rig);
  EXPECT_EQ(status["preset"], "From the wire");
  EXPECT_TRUE(mentions(status["chain"], "tremolo rate_hz=7 depth=0.25"));
  EXPECT_EQ(status["output_db"], -3);
}

}  // namespace
}  // namespace backline::test
