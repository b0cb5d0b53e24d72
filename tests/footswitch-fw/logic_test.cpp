#include <gtest/gtest.h>

#include <random>

#include "footswitch-fw/logic/analog_input.hpp"
#include "footswitch-fw/logic/buttons.hpp"

namespace backline::test {

using frames::Hold;
using frames::holdOf;

TEST(Contact, IsDownFromItsFirstEdgeUntilItHasStayedOpen) {
  firmware::Contact contact;
  const std::string levels = "..#.#..########.....####.#..#...............##";
  const std::string wanted = "..#########################################.##";
  std::string got;
  firmware::Millis now = 65520;  // The clock wraps on the way.
  for (const char level : levels) {
    got += contact.down(level == '#', now++) ? '#' : '.';
  }
  EXPECT_EQ(got, wanted);
}

TEST(Buttons, ALateSecondButtonIsItsOwnPressAndStopsTheFirstFromGrowingLong) {
  firmware::Buttons buttons(0);
  EXPECT_TRUE(buttons.step(0b01, 0));
  EXPECT_TRUE(buttons.step(0b11, firmware::Buttons::kChordMs + 1));
  EXPECT_TRUE(buttons.step(0b11, 2000));
  EXPECT_FALSE(buttons.step(0b11, 2000));
  EXPECT_EQ(holdOf(buttons.holds(), 0), Hold::kPressed);
  EXPECT_EQ(holdOf(buttons.holds(), 1), Hold::kLong);
}

TEST(Buttons, AFootAcrossAllFourMakesOneChord) {
  firmware::Buttons buttons(0);
  while (buttons.step(0b1111, 0)) {
  }
  EXPECT_EQ(buttons.holds(), 0b01'01'11'11);
  while (buttons.step(0, 100)) {
  }
  EXPECT_EQ(buttons.holds(), 0);
}

TEST(AnalogInput, StandsStillUnderJitterWhereverItIs) {
  std::mt19937 random(1);
  for (int centre = 4; centre < 1020; centre += 5) {
    firmware::AnalogInput input;
    std::uniform_int_distribution jittered(centre - 3, centre + 3);
    int moves = 0;
    for (int reading = 0; reading < 500; ++reading) {
      const uint16_t before = input.position();
      input.add(jittered(random));
      moves += reading > 0 && input.position() != before ? 1 : 0;
    }
    ASSERT_LE(moves, 1) << centre;
  }
}

TEST(AnalogInput, ReachesBothEndsThoughTheWiperStopsShort) {
  firmware::AnalogInput input;
  for (const auto& [reading, position] : {std::pair(1016, 1000), std::pair(8, 0)}) {
    for (int count = 0; count < 80; ++count) {
      input.add(reading);
    }
    EXPECT_EQ(input.position(), position);
  }
}

}  // namespace backline::test
