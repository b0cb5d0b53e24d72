#include "base/text.hpp"

#include <array>

#include "base/names.hpp"
#include "tests/support/refusal.hpp"

namespace backline::test {

using namespace std::string_literals;

TEST(Text, EveryUnicodeEncodingReadsAlike) {
  const std::string clean = "{é🎸}";
  EXPECT_EQ(decodeText("\xEF\xBB\xBF" + clean), clean);
  EXPECT_EQ(decodeText("\xFF\xFE{\0\xE9\0\x3C\xD8\xB8\xDF}\0"s), clean);
  EXPECT_EQ(decodeText("{\0\xE9\0\x3C\xD8\xB8\xDF}\0"s), clean);
  EXPECT_EQ(decodeText("\xFE\xFF\0{\0\xE9\xD8\x3C\xDF\xB8\0}"s), clean);
  EXPECT_TRUE(refuses([] { decodeText("caf\xE9"); }, "save it as UTF-8"));
}

TEST(Text, BrokenUtf8AndControlCharactersAreNeverPrinted) {
  EXPECT_EQ(printable("a\x1B[2J\xC0\x80\xED\xA0\x80ü"), "a?[2J?????ü");
}

TEST(Text, QuotesKeepWordsTogether) {
  EXPECT_EQ(splitWords(R"(cab ir="My | Cab.wav"|delay 'a "b"' Jimi's "")", "|"),
            (std::vector<std::string>{"cab", "ir=My | Cab.wav", "|", "delay", R"(a "b")", "Jimi's", ""}));
  EXPECT_TRUE(refuses([] { splitWords("ir=\"open"); }, "never closed"));
}

TEST(Text, NumbersAreFiniteAndUseAPoint) {
  EXPECT_EQ(parseNumber("+1.5e2", "x"), 150);
  EXPECT_TRUE(refuses([] { parseNumber("0,5", "mix"); }, "with a point"));
  for (const char* bad : {"", "nan", "inf", "1e999", "3ms", "+-1"}) {
    EXPECT_TRUE(refuses([&] { parseNumber(bad, "mix"); }, "mix must be a finite number")) << bad;
  }
}

TEST(Names, ASlipGetsTheNearestName) {
  constexpr auto kKnown = std::to_array<std::string_view>({"tone", "time_ms", "level_db", "mode"});
  EXPECT_EQ(findName("knob", "MODE", kKnown), 3);
  EXPECT_TRUE(refuses([&] { findName("knob", "time", kKnown); }, "did you mean \"time_ms\""));
  EXPECT_TRUE(refuses([&] { findName("knob", "levle", kKnown); }, "did you mean \"level_db\""));
}

}  // namespace backline::test
