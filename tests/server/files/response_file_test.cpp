#include "server/files/response_file.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sndfile.h>
#include <sys/mman.h>
#include <unistd.h>

#include <limits>

#include "base/error.hpp"
#include "tests/dsp/convolution/responses.hpp"
#include "tests/support/property.hpp"

namespace backline::test {
namespace {

constexpr int kFloatWav = SF_FORMAT_WAV | SF_FORMAT_FLOAT;

std::string encodedResponse(const Signal& interleaved, int format = kFloatWav, int channels = 1, int rate = 48000) {
  const int descriptor = memfd_create("response", 0);
  SF_INFO info{.samplerate = rate, .channels = channels, .format = format};
  SNDFILE* file = sf_open_fd(descriptor, SFM_WRITE, &info, SF_FALSE);
  EXPECT_NE(file, nullptr) << sf_strerror(nullptr);
  sf_write_float(file, interleaved.data(), std::ssize(interleaved));
  sf_close(file);
  std::string bytes(static_cast<size_t>(lseek(descriptor, 0, SEEK_END)), 0);
  EXPECT_EQ(pread(descriptor, bytes.data(), bytes.size(), 0), std::ssize(bytes));
  close(descriptor);
  return bytes;
}

dsp::ImpulseResponse decodedResponse(std::string_view bytes) {
  return dynamic_cast<const dsp::ImpulseResponse&>(*readResponse(bytes));
}

std::string responseRefusal(std::string_view bytes) {
  try {
    readResponse(bytes);
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

constexpr std::array kLosslessFormats{kFloatWav,
                                      SF_FORMAT_WAV | SF_FORMAT_PCM_24,
                                      SF_FORMAT_WAVEX | SF_FORMAT_PCM_32,
                                      SF_FORMAT_RF64 | SF_FORMAT_FLOAT,
                                      SF_FORMAT_W64 | SF_FORMAT_PCM_24,
                                      SF_FORMAT_AIFF | SF_FORMAT_PCM_24,
                                      SF_FORMAT_AU | SF_FORMAT_FLOAT,
                                      SF_FORMAT_CAF | SF_FORMAT_FLOAT,
                                      SF_FORMAT_FLAC | SF_FORMAT_PCM_24};

TEST(ResponseFile, ReadsEveryCommonFormat) {
  const Signal taps = dyingNoise(4801);
  for (const int format : kLosslessFormats) {
    EXPECT_LT(residualDb(decodedResponse(encodedResponse(taps, format)).channels.at(0), taps), -90) << format;
  }
  EXPECT_EQ(decodedResponse(encodedResponse(taps, SF_FORMAT_OGG | SF_FORMAT_VORBIS)).frames(), taps.size());
}

TEST(ResponseFile, KeepsTheChannelsApartAndTheRate) {
  const dsp::ImpulseResponse response = decodedResponse(encodedResponse({1, 2, 3, 4}, kFloatWav, 2, 384000));
  EXPECT_EQ(response.channels, (std::vector<Signal>{{1, 3}, {2, 4}}));
  EXPECT_EQ(response.rate.hz(), 384000);
}

TEST(ResponseFile, RefusesAFileThatIsCutShortInAnyFormat) {
  std::vector<int> formats(kLosslessFormats.begin(), kLosslessFormats.end());
  formats.push_back(SF_FORMAT_OGG | SF_FORMAT_VORBIS);
  for (const int format : formats) {
    const std::string whole = encodedResponse(dyingNoise(24000), format);
    EXPECT_THAT(responseRefusal(whole.substr(0, whole.size() * 3 / 4)), testing::HasSubstr("damaged"))
        << std::hex << format;
  }
}

TEST(ResponseFile, ReadsAWavFileThatWasStreamedWithNoLength) {
  std::string bytes = encodedResponse(dyingNoise(500));
  bytes.replace(4, 4, 4, '\xFF');
  bytes.replace(bytes.find("data") + 4, 4, 4, '\xFF');
  EXPECT_EQ(decodedResponse(bytes).frames(), 500);
}

TEST(ResponseFile, TakesALongFileOnlyIfItsExcessIsSilence) {
  const Signal taps = joined(dyingNoise(500), noise(3, 1e-6F));
  EXPECT_EQ(decodedResponse(encodedResponse(taps)).length().value, 2);
  EXPECT_EQ(responseRefusal(encodedResponse(joined(taps, Signal{0.01F}))),
            "it lasts 3.02 s; cut the response to 2 s or less");
  const Signal endless = mixed(silence(31, dsp::kLowestRate), Signal{0.5F});
  EXPECT_THAT(responseRefusal(encodedResponse(endless, kFloatWav, 1, 8000)), testing::StartsWith("it lasts 31.00 s"));
}

TEST(ResponseFile, NamesWhatIsWrongWithAnyOtherFile) {
  using testing::StartsWith;
  EXPECT_THAT(responseRefusal({}), StartsWith("it is not audio"));
  EXPECT_THAT(responseRefusal(R"({"architecture": "WaveNet"})"), StartsWith("it is not audio"));
  EXPECT_THAT(responseRefusal(encodedResponse({})), StartsWith("it is silent"));
  EXPECT_THAT(responseRefusal(encodedResponse(silence(0.1))), StartsWith("it is silent"));
  EXPECT_THAT(responseRefusal(encodedResponse(dyingNoise(800), kFloatWav, 8)), StartsWith("it has 8 channels"));
  EXPECT_THAT(responseRefusal(encodedResponse({1}, kFloatWav, 1, 4000)), StartsWith("its sample rate is 4000 Hz"));
  for (const float bad : {std::numeric_limits<float>::quiet_NaN(), std::numeric_limits<float>::infinity(), 1e30F}) {
    EXPECT_THAT(responseRefusal(encodedResponse({1, bad})), StartsWith("it holds samples that are infinite"));
  }
}

TEST(ResponseFile, ADamagedHeaderGivesARefusalOrAResponseThatCanPlay) {
  const std::array wholes{encodedResponse(dyingNoise(300)),
                          encodedResponse(dyingNoise(300), SF_FORMAT_AIFF | SF_FORMAT_PCM_16)};
  forAll([&] {
    std::string bytes = *rc::gen::elementOf(wholes);
    bytes[*rc::gen::resize(100, rc::gen::inRange<size_t>(0, 80))] = *rc::gen::arbitrary<char>();
    if (responseRefusal(bytes) == "accepted") {
      const dsp::ImpulseResponse ready = dsp::resampled(dsp::levelled(dsp::trimmed(decodedResponse(bytes))), kTestRate);
      RC_ASSERT(std::isfinite(peakDb(ready.channels.front())));
    }
  });
}

}  // namespace
}  // namespace backline::test
