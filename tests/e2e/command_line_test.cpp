// The commands that need no server, as a user or a script runs them.
#include "tests/e2e/command_line.hpp"

#include <fmt/format.h>

namespace backline::test {
namespace {

/// Plain, with a byte-order mark, and as UTF-16.
std::vector<std::string> encodingsOf(const std::string& ascii) {
  std::string wide = "\xFF\xFE";
  for (const char letter : ascii) {
    wide += {letter, '\0'};
  }
  return {ascii, "\xEF\xBB\xBF" + ascii, wide};
}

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
  const Signal expected = render(record("in.wav", sine(217, 0.3)), {"--chain", "tremolo depth=0.75"});
  for (const std::string& bytes : encodingsOf(text)) {
    EXPECT_EQ(render(scratch / "in.wav", {"--preset", scratch.write("A.JSON", bytes)}), expected);
  }
}

TEST_F(CommandLine, AModelSoundsTheSameHoweverItWasSaved) {
  const std::string text =
      "{\"version\": \"0.5.4\", \"architecture\": \"Linear\", \"sample_rate\": 48000,\r\n"
      "\"config\": {\"receptive_field\": 2, \"bias\": false}, \"weights\": [0.5, -0.5]}\r\n";
  const Signal input = sine(217, 0.3);
  const Signal expected = render(record("in.wav", input), {"--chain", "amp model=" + scratch.write("a.nam", text)});
  EXPECT_GT(residualDb(expected, input), -10) << "the model is heard";
  for (const std::string& bytes : encodingsOf(text)) {
    EXPECT_EQ(
        render(scratch / "in.wav", {"--chain", "amp model=\"" + scratch.write("Mein Verstärker.NAM", bytes) + "\""}),
        expected);
  }
}

TEST_F(CommandLine, ALocaleWithADecimalCommaChangesNothing) {
  if (run({"localedef", "-i", "de_DE", "-f", "ISO-8859-1", scratch / "de_DE"}).status != 0) {
    GTEST_SKIP() << "needs the package \"locales\"";
  }
  const Arguments german{"env", "LOCPATH=" + scratch / "", "LC_ALL=de_DE"};
  ASSERT_EQ(run(german + Arguments{"locale", "decimal_point"}).output, ",\n");
  const std::string in = record("in.wav", sine(217, 0.3));
  const Arguments options{"--chain", "tremolo depth=0.75", "--tail", "0.05"};
  render(in, options);
  ASSERT_EQ(run(german + backline({"render", in, scratch / "german.wav"}) + options).status, 0);
  EXPECT_EQ(samplesOf(scratch / "german.wav"), samplesOf(scratch / "out.wav"));
  for (const Arguments& words : {Arguments{"pitch", in}, Arguments{"effects", "--json"}}) {
    EXPECT_EQ(run(german + backline(words)).output, run(backline(words)).output);
  }
}

TEST_F(CommandLine, RenderShowsProgressOnlyOnATerminal) {
  const Arguments words = backline({"render", record("in.wav", sine(217, 2)), scratch / "out.wav", "--chain", "gate"});
  EXPECT_EQ(run(words).errors, "");
  EXPECT_TRUE(
      mentions(run({"script", "-qec", fmt::format("'{}'", fmt::join(words, "' '")), "/dev/null"}).output, "%\r"));
}

TEST_F(CommandLine, TheDoctorGivesARemedyForEachFault) {
  const Ran ran = run(backline({"doctor", "--db", scratch.write("rig.db", std::string(500, 'x'))}));
  EXPECT_EQ(ran.status, 1);
  for (const char* subject :
       {"real-time priority: ", "CPU governor: ", "audio input: ", "serial ports: ", "FIX  database: "}) {
    EXPECT_TRUE(mentions(ran.output, subject));
  }
  for (size_t fault = ran.output.find("FIX"); fault != std::string::npos; fault = ran.output.find("FIX", fault + 1)) {
    EXPECT_EQ(ran.output.substr(ran.output.find('\n', fault), 6), "\n     ");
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
