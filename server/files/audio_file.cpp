#include "server/files/audio_file.hpp"

#include <sndfile.h>

#include <array>
#include <numeric>
#include <sstream>

#include "base/names.hpp"
#include "server/files/text_file.hpp"

namespace backline {
namespace {

int formatFor(const std::filesystem::path& path) {
  const std::string extension = folded(path.extension().string());
  if (extension == ".wav") {
    return SF_FORMAT_RF64 | SF_FORMAT_FLOAT;  // closed as a plain WAV unless it passes 4 GB
  }
  if (extension == ".aif" || extension == ".aiff") {
    return SF_FORMAT_AIFF | SF_FORMAT_FLOAT;
  }
  if (extension == ".flac") {
    return SF_FORMAT_FLAC | SF_FORMAT_PCM_24;
  }
  throw Error(Fault::kFile, "cannot tell a format from the name {}; end it in .wav, .aiff or .flac",
              inQuotes(path.string()));
}

}  // namespace

/// libsndfile reads what there is of a truncated file, and says so only in its log: "data : 8000 (should be 5956)".
bool lacksSamples(SNDFILE* file) {
  constexpr uint64_t kSloppyBytes = 64;       // some writers count the header twice
  constexpr uint64_t kStreamed = 0x7FFF0000;  // from here up, the writer could not know the size
  std::array<char, 4096> log{};
  sf_command(file, SFC_GET_LOG_INFO, log.data(), log.size() - 1);
  // Of WAV, AIFF, AU, RF64 and Wave64.
  for (const std::string_view label : {"\ndata :", " SSND :", "Data Size   :", "Riff size :", "\nriff :"}) {
    const size_t start = std::string_view(log.data()).find(label);
    std::istringstream line(start == std::string_view::npos ? "" : &log[start + label.size()]);
    uint64_t stated = 0;
    uint64_t found = 0;
    std::string should;
    std::string be;
    if (line >> stated >> should >> be >> found && should == "(should" && stated > found + kSloppyBytes &&
        stated < kStreamed) {
      return true;
    }
  }
  return false;
}

AudioReader::AudioReader(std::filesystem::path path) : path_(std::move(path)), file_(nullptr, sf_close) {
  requireReadable(path_);
  SF_INFO info{};
  file_.reset(sf_open(path_.c_str(), SFM_READ, &info));
  if (!file_) {
    throw Error(Fault::kFile, "cannot read {} as audio ({}); use a WAV, AIFF, FLAC, Ogg or MP3 file",
                inQuotes(path_.string()), sf_strerror(nullptr));
  }
  if (lacksSamples(file_.get())) {
    throw Error(Fault::kFile, "{} is cut short: it has less audio than its header says; copy or export it again",
                inQuotes(path_.string()));
  }
  rate_ = dsp::SampleRate(info.samplerate);
  if (rate_.hz() < dsp::kLowestRate.hz() || rate_.hz() > dsp::kHighestRate.hz()) {
    throw Error(Fault::kOutOfRange, "{} has a sample rate of {} Hz; resample it to between {} and {} Hz",
                inQuotes(path_.string()), rate_.hz(), dsp::kLowestRate.hz(), dsp::kHighestRate.hz());
  }
  frames_ = info.frames;
  channels_ = static_cast<size_t>(info.channels);
}

size_t AudioReader::read(std::span<float> samples) {
  interleaved_.resize(samples.size() * channels_);
  const auto count =
      static_cast<size_t>(sf_readf_float(file_.get(), interleaved_.data(), static_cast<sf_count_t>(samples.size())));
  if (sf_error(file_.get()) != SF_ERR_NO_ERROR) {
    throw Error(Fault::kFile, "{} is damaged ({}); export it again", inQuotes(path_.string()),
                sf_strerror(file_.get()));
  }
  for (size_t index = 0; index < count; ++index) {
    const auto frame = std::span(interleaved_).subspan(index * channels_, channels_);
    samples[index] = std::accumulate(frame.begin(), frame.end(), 0.0F) / static_cast<float>(channels_);
  }
  return count;
}

AudioWriter::AudioWriter(std::filesystem::path path, dsp::SampleRate rate)
    : path_(std::move(path)), partial_(partialPath(path_)), file_(nullptr, sf_close) {
  SF_INFO info{.samplerate = static_cast<int>(rate.hz()), .channels = 2, .format = formatFor(path_)};
  file_.reset(sf_open(partial_.c_str(), SFM_WRITE, &info));
  if (!file_) {
    throw cannotWrite(path_, sf_strerror(nullptr));
  }
  sf_command(file_.get(), SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
  sf_command(file_.get(), SFC_SET_CLIPPING, nullptr, SF_TRUE);  // integer formats would wrap around
}

AudioWriter::~AudioWriter() {
  std::error_code ignored;
  std::filesystem::remove(partial_, ignored);
}

void AudioWriter::write(std::span<const dsp::Frame> frames) {
  const auto count = static_cast<sf_count_t>(frames.size());
  if (count > 0 && sf_writef_float(file_.get(), &frames.front().left, count) != count) {
    throw cannotWrite(path_, sf_strerror(file_.get()));
  }
}

void AudioWriter::finish() {
  if (const int status = sf_close(file_.release()); status != SF_ERR_NO_ERROR) {
    throw cannotWrite(path_, sf_error_number(status));
  }
  putInPlace(partial_, path_);
}

}  // namespace backline
