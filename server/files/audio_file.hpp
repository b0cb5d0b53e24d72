// Streams audio from and to files, in any format that libsndfile knows.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <vector>

#include "dsp/core/frame.hpp"
#include "dsp/core/units.hpp"

struct sf_private_tag;

namespace backline {

using SoundFile = std::unique_ptr<sf_private_tag, int (*)(sf_private_tag*)>;

/// Whether a file that has just been opened was cut short.
bool lacksSamples(sf_private_tag* file);

/// Reads a recording as mono: the mean of its channels.
class AudioReader {
 public:
  /// Throws if the file is not audio, is cut short, or its rate is outside what the effects support.
  explicit AudioReader(std::filesystem::path path);

  [[nodiscard]] dsp::SampleRate rate() const { return rate_; }

  /// As the header states it.
  [[nodiscard]] int64_t frames() const { return frames_; }

  /// Returns how many samples it read: fewer than asked for only at the end. Throws where the file is damaged.
  size_t read(std::span<float> samples);

 private:
  std::filesystem::path path_;
  SoundFile file_;
  dsp::SampleRate rate_{0};
  int64_t frames_ = 0;
  size_t channels_ = 0;
  std::vector<float> interleaved_;
};

/// Writes stereo in the format that the extension names: float for .wav and .aiff, 24 bits for .flac.
class AudioWriter {
 public:
  AudioWriter(std::filesystem::path path, dsp::SampleRate rate);
  ~AudioWriter();
  AudioWriter(const AudioWriter&) = delete;
  AudioWriter& operator=(const AudioWriter&) = delete;

  void write(std::span<const dsp::Frame> frames);

  /// Puts the file in place. Without this call, whatever was at the path stays as it was.
  void finish();

 private:
  std::filesystem::path path_;
  std::filesystem::path partial_;
  SoundFile file_;
};

}  // namespace backline
