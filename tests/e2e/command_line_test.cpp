// The commands that need no server, as a user or a script runs them.
#include "tests/e2e/command_line.hpp"

namespace backline::test {
namespace {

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

TEST_F(CommandLine, OutputThatCannotBeWrittenIsAFailure) {
  for (const double seconds : {0.01, 3.0}) {  // within the stream's buffer, and beyond it
    EXPECT_TRUE(
        fails(run({"sh", "-c", R"("$0" pitch "$1" >/dev/full)", backline({})[0], record("in.wav", sine(220, seconds))}),
              "No space left on device; check"));
  }
}

}  // namespace
}  // namespace backline::test
