#include <gtest/gtest.h>

#include "base/error.hpp"
#include "controller-app/paint/canvas.hpp"
#include "controller-app/web/frame_encoder.hpp"
#include "controller-app/web/guard.hpp"

namespace backline::controller {
namespace {

TEST(Guard, KnowsThisMachinesNamesFromAStrangers) {
  const std::vector<std::string> names{"rig.local"};
  for (const char* host : {"192.0.2.7:7342", "[::1]:7342", "localhost", "RIG.local:7342"}) {
    EXPECT_TRUE(isOwnHost(host, names)) << host;
  }
  for (const char* host : {"", "[", "example.com", "192.0.2.7.example.com", "rig.local.example.com:7342"}) {
    EXPECT_FALSE(isOwnHost(host, names)) << host;
  }
}

TEST(Guard, LimitsWrongCodesForEachAddressAndForAMinute) {
  GuessLimit limit;
  const Clock::time_point start;
  for (size_t guess = 0; guess < GuessLimit::kGuesses; ++guess) {
    limit.count("a", start);
    limit.count("b", start);
    limit.forgive("b");
  }
  EXPECT_THROW(limit.count("a", start), Error);
  EXPECT_NO_THROW(limit.count("b", start));
  EXPECT_NO_THROW(limit.count("a", start + GuessLimit::kWindow + std::chrono::seconds(1)));
}

TEST(FrameEncoder, SendsNothingForTheSameFrameAndLittleForOneThatHasMoved) {
  const Typeface typeface;
  Canvas canvas(typeface);
  FrameEncoder encoder;
  const auto bytes_for = [&](float top) {
    canvas.begin({.density = 2});
    for (int line = 0; line < 10; ++line) {
      const Box box{10, top + 50 * static_cast<float>(line), 300, 44};
      canvas.fill(box, kRaised);
      canvas.text(box, "Preset number " + std::to_string(line), {});
    }
    return encoder.encode(canvas.finish(), canvas.atlas().takePatches()).size();
  };
  EXPECT_GT(bytes_for(10), 2000U);
  EXPECT_EQ(bytes_for(10), 0U);
  EXPECT_LT(bytes_for(37), 64U);
}

TEST(FrameEncoder, SendsOnlyWhatHasChangedAsShapesComeAndGo) {
  const Typeface typeface;
  Canvas canvas(typeface);
  const auto frame_of = [&](uint32_t first) -> const ImDrawData& {
    canvas.begin({});
    for (uint32_t bar = first; bar < 200; ++bar) {
      canvas.fill({4 * static_cast<float>(bar), 0, 3, 10}, {bar});
    }
    return canvas.finish();
  };
  for (const uint32_t gone : {1, 10, 100}) {
    FrameEncoder encoder;
    encoder.encode(frame_of(0), {});
    const std::string fewer = encoder.encode(frame_of(gone), {});
    EXPECT_FALSE(fewer.empty());
    EXPECT_LT(fewer.size(), 64U);                                       // the rest is one run of the last frame
    EXPECT_LT(encoder.encode(frame_of(0), {}).size(), 64 + 10 * gone);  // no shape is sent twice
    EXPECT_EQ(encoder.encode(frame_of(gone), {}), fewer);
  }
}

}  // namespace
}  // namespace backline::controller
