#include "dsp/chain/survivors.hpp"
#include "dsp/effect/tempo.hpp"
#include "dsp/effect/values.hpp"
#include "tests/dsp/engine/bench_rig.hpp"
#include "tests/support/refusal.hpp"

namespace backline::test {

TEST(ChainText, ReadsEffectsValuesAndBypass) {
  const dsp::ChainSpec chain = dsp::parseChain(" Gate|delay time_ms=350 ping_pong=ON bypass=on ");
  ASSERT_EQ(chain.size(), 2);
  EXPECT_EQ(chain[0].values, dsp::defaultValues(*chain[0].type));
  EXPECT_EQ(chain[1].values[dsp::findParam(*chain[1].type, "time_ms")], 350);
  EXPECT_EQ(chain[1].values[dsp::findParam(*chain[1].type, "ping_pong")], 1);
  EXPECT_TRUE(chain[1].bypassed);
  EXPECT_TRUE(dsp::parseChain(" \t").empty());
}

TEST(ChainText, NamesTheCauseOfEverySlip) {
  std::string too_long = "gate";
  for (size_t block = 0; block < dsp::kMaxChainBlocks; ++block) {
    too_long += "|gate";
  }
  const std::vector<std::pair<std::string, const char*>> slips{{"dealy", "did you mean \"delay\""},
                                                               {"delay feedbak=1", "did you mean \"feedback\""},
                                                               {"delay time_ms=2001", "from 1 to 2000 ms, not 2001"},
                                                               {"delay mix=nan", "finite number"},
                                                               {"delay mix=0 mix=1", "twice"},
                                                               {"vibrato wave=sin", "did you mean \"sine\""},
                                                               {"gate || delay", "block 2 of the chain is empty"},
                                                               {"gate delay", "between effects"},
                                                               {too_long, "at most 32 blocks"}};
  for (const auto& slip : slips) {
    EXPECT_TRUE(refuses([&] { dsp::parseChain(slip.first); }, slip.second));
  }
}

TEST(Survivors, OfTwoBlocksThatSwapTheOneWithATailPlaysOn) {
  for (const char* text : {"sustain | tremolo", "tremolo | sustain"}) {
    const dsp::ChainSpec before = dsp::parseChain(text);
    const dsp::ChainSpec after{before[1], before[0]};
    const auto survivors = dsp::findSurvivors(before, after);
    for (size_t index = 0; index < 2; ++index) {
      EXPECT_EQ(survivors[index].has_value(), after[index].type->id == "sustain") << text;
    }
  }
}

TEST(Tempo, AValueOutOfRangeStaysOnTheBeat) {
  const dsp::Param time = dsp::number("time_ms", "", {1, 2000, 1, "ms"}, "");
  EXPECT_EQ(dsp::syncedValue(time, 0.75, 120), 375);
  EXPECT_EQ(dsp::syncedValue(time, 4, 80), 1500);
  EXPECT_EQ(dsp::syncedValue(dsp::number("rate_hz", "", {0.1, 20, 1, "Hz"}, ""), 0.5, 120), 4);
}

}  // namespace backline::test
