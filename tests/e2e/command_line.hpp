// What the tests of the `backline` command share.
#pragma once

#include <sndfile.h>

#include <nlohmann/json.hpp>

#include "server/files/audio_file.hpp"
#include "tests/stage/served_rig.hpp"
#include "tests/support/refusal.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {

inline const std::filesystem::path kSourceFolder = BACKLINE_SOURCE;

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
    return samplesOf(scratch / "out.wav");
  }

  static Signal samplesOf(const std::string& path) {
    AudioReader reader(path);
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

inline nlohmann::json statusOf(const ServedRig& rig) {
  return nlohmann::json::parse(rig.ctl({"status", "--json"}).output);
}

}  // namespace backline::test
