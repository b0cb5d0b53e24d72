#include "server/files/response_file.hpp"

#include <sndfile.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <span>

#include "base/error.hpp"
#include "dsp/convolution/impulse_response.hpp"
#include "server/files/audio_file.hpp"

namespace backline {
namespace {

constexpr dsp::SampleRate kHighestResponseRate{384000};

/// Bounds the time that decoding takes, since silence compresses to nearly nothing.
constexpr dsp::Seconds kLongestResponseFile{30};

/// What follows the longest response is silence if it stays this far below the peak.
constexpr dsp::Decibels kSilentExcess{-70};

constexpr float kFaintestPeak = 1e-5F;
constexpr float kLoudestPeak = 1e5F;  // some programs store 16-bit numbers as floats, unscaled

/// Bytes in memory, as libsndfile reads a file.
struct MemoryFile {
  std::string_view bytes;
  sf_count_t position = 0;

  static MemoryFile& of(void* self) { return *static_cast<MemoryFile*>(self); }
  static sf_count_t size(void* self) { return std::ssize(of(self).bytes); }
  static sf_count_t tell(void* self) { return of(self).position; }

  static sf_count_t seek(sf_count_t offset, int whence, void* self) {
    const sf_count_t origin = whence == SEEK_CUR ? tell(self) : size(self);
    sf_count_t target = 0;
    if (__builtin_add_overflow(whence == SEEK_SET ? 0 : origin, offset, &target) || target < 0) {
      return -1;
    }
    return of(self).position = target;
  }

  static sf_count_t read(void* into, sf_count_t count, void* self) {
    const std::string_view rest = of(self).bytes.substr(static_cast<size_t>(std::min(tell(self), size(self))));
    const auto copied = static_cast<sf_count_t>(rest.copy(static_cast<char*>(into), static_cast<size_t>(count)));
    of(self).position += copied;
    return copied;
  }
};

Error cutShort() { return {Fault::kFile, "it is cut short or damaged; copy or export it again"}; }

void checkLayout(const SF_INFO& info) {
  if (info.channels > 2) {
    throw Error(Fault::kUnsupported, "it has {} channels; export it as mono or stereo", info.channels);
  }
  if (info.samplerate < dsp::kLowestRate.hz() || info.samplerate > kHighestResponseRate.hz()) {
    throw Error(Fault::kOutOfRange, "its sample rate is {} Hz; resample it to between {} and {} Hz", info.samplerate,
                dsp::kLowestRate.hz(), kHighestResponseRate.hz());
  }
}

Error tooLong(const SF_INFO& info) {
  return {Fault::kTooLarge, "it lasts {:.2f} s; cut the response to {} s or less",
          std::ceil(100 * static_cast<double>(info.frames) / info.samplerate) / 100, dsp::kLongestResponse.value};
}

/// Fills `samples`, and returns their peak.
float readSamples(SNDFILE* file, std::span<float> samples) {
  if (sf_read_float(file, samples.data(), std::ssize(samples)) != std::ssize(samples)) {
    throw cutShort();
  }
  float peak = 0;
  for (const float sample : samples) {
    if (!(std::abs(sample) <= kLoudestPeak)) {
      throw Error(Fault::kMalformed,
                  "it holds samples that are infinite, not numbers or far too large; export it again");
    }
    peak = std::max(peak, std::abs(sample));
  }
  return peak;
}

/// Reads the `samples` that are left, and stops at the first that is louder than `floor`.
bool restIsSilent(SNDFILE* file, size_t samples, float floor) {
  std::array<float, 4096> chunk;
  for (size_t count = 0; samples > 0; samples -= count) {
    count = std::min(samples, chunk.size());
    if (readSamples(file, {chunk.data(), count}) > floor) {
      return false;
    }
  }
  return true;
}

}  // namespace

dsp::AssetPtr readResponse(std::string_view bytes) {
  MemoryFile memory{bytes};
  SF_VIRTUAL_IO calls{MemoryFile::size, MemoryFile::seek, MemoryFile::read, nullptr, MemoryFile::tell};
  SF_INFO info{};
  const SoundFile file(sf_open_virtual(&calls, SFM_READ, &info, &memory), sf_close);
  if (!file) {
    throw Error(Fault::kFile, "it is not audio, or its header is damaged; use a WAV, AIFF or FLAC file");
  }
  checkLayout(info);
  if (info.frames == SF_COUNT_MAX || lacksSamples(file.get())) {  // an Ogg file's length is on its last page
    throw cutShort();
  }
  const dsp::SampleRate rate(info.samplerate);
  const auto frames = static_cast<size_t>(info.frames);
  if (frames > rate.frames(kLongestResponseFile)) {
    throw tooLong(info);
  }

  const auto channels = static_cast<size_t>(info.channels);
  const size_t kept = std::min(frames, rate.frames(dsp::kLongestResponse));
  std::vector<float> interleaved(kept * channels);
  const float peak = readSamples(file.get(), interleaved);
  if (!restIsSilent(file.get(), (frames - kept) * channels, peak * kSilentExcess.gain())) {
    throw tooLong(info);
  }
  if (peak < kFaintestPeak) {
    throw Error(Fault::kMalformed, "it is silent; choose a file that holds a cabinet's response");
  }

  std::vector<std::vector<float>> taps(channels, std::vector<float>(kept));
  for (size_t sample = 0; sample < interleaved.size(); ++sample) {
    taps[sample % channels][sample / channels] = interleaved[sample];
  }
  return std::make_shared<dsp::ImpulseResponse>(rate, std::move(taps));
}

}  // namespace backline
