#include "server/files/loop_file.hpp"

#include <soxr.h>

#include "base/names.hpp"
#include "server/files/audio_file.hpp"

namespace backline {
namespace {

constexpr dsp::Seconds kJoinFade = dsp::milliseconds(2);

std::vector<float> resampled(const std::vector<float>& samples, dsp::SampleRate from, dsp::SampleRate to) {
  std::vector<float> result(to.frames({static_cast<double>(samples.size()) / from.hz()}));
  size_t made = 0;
  if (const char* failure = soxr_oneshot(from.hz(), to.hz(), 1, samples.data(), samples.size(), nullptr, result.data(),
                                         result.size(), &made, nullptr, nullptr, nullptr)) {
    throw Error(Fault::kFile, "cannot resample from {} to {} Hz: {}", from.hz(), to.hz(), failure);
  }
  return result;
}

}  // namespace

std::vector<float> loadLoop(const std::filesystem::path& path, dsp::SampleRate rate) {
  AudioReader reader(path);
  if (static_cast<double>(reader.frames()) > reader.rate().samples(kLongestLoop)) {
    throw Error(Fault::kTooLarge, "{} is longer than the {} seconds that can be looped; cut it",
                inQuotes(path.string()), kLongestLoop.value);
  }
  std::vector<float> samples(static_cast<size_t>(reader.frames()));
  samples.resize(reader.read(samples));
  if (reader.rate() != rate && !samples.empty()) {
    samples = resampled(samples, reader.rate(), rate);
  }
  if (samples.empty()) {
    throw Error(Fault::kFile, "{} has no audio in it; name another recording", inQuotes(path.string()));
  }
  const size_t fade = std::min(rate.frames(kJoinFade), samples.size() / 2);
  for (size_t index = 0; index < fade; ++index) {
    const float gain = static_cast<float>(index) / static_cast<float>(fade);
    samples[index] *= gain;
    samples[samples.size() - 1 - index] *= gain;
  }
  return samples;
}

}  // namespace backline
