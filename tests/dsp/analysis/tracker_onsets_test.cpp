#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/analysis/tracker.hpp"
#include "tests/dsp/analysis/playing.hpp"

namespace backline::test {
namespace {

using dsp::OnsetKind;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

struct Heard {
  OnsetKind kind;
  double began_s;
  double reported_s;

  friend std::ostream& operator<<(std::ostream& out, const Heard& heard) {
    return out << (heard.kind == OnsetKind::kAttack ? "attack" : "legato") << " at " << heard.began_s
               << ", reported at " << heard.reported_s;
  }
};

std::vector<Heard> heardIn(std::span<const float> signal, double sensitivity = dsp::kDefaultSensitivity) {
  dsp::Tracker tracker(kTestRate, rangeOf(dsp::Instrument::kAny));
  tracker.setSensitivity(sensitivity);
  std::vector<Heard> heard;
  for (size_t index = 0; index < signal.size(); ++index) {
    if (tracker.hear(signal[index]).onset) {
      const double now_s = static_cast<double>(index + 1) / kTestRate.hz();
      const double ago_s = static_cast<double>(tracker.onset().frames_ago) / kTestRate.hz();
      heard.push_back({tracker.onset().kind, now_s - ago_s, now_s});
    }
  }
  return heard;
}

auto beganAt(double time_s, double tolerance_s = 0.015) {
  return testing::Field("began_s", &Heard::began_s, testing::DoubleNear(time_s, tolerance_s));
}

}  // namespace

TEST(TrackerOnsets, APluckIsOneAttackReportedWithin3Ms) {
  for (const double hz : {30.87, 82.4, 440.0, 1318.5}) {
    const auto heard = heardIn(joined(joined(silence(0.1), plucked(hz, 0.5)), silence(0.1)));
    ASSERT_THAT(heard, ElementsAre(beganAt(0.1, 0.003))) << hz;
    EXPECT_EQ(heard[0].kind, OnsetKind::kAttack);
    EXPECT_LT(heard[0].reported_s, 0.103);
  }
}

TEST(TrackerOnsets, ARepickedNoteIsHeardEvenIfSofter) {
  for (const double hz : {55.0, 196.0, 880.0}) {
    for (const double level : {0.15, 0.04}) {
      const Signal twice = joined(joined(plucked(hz, 0.3), silence(0.01)), plucked(hz, 0.3, level));
      EXPECT_THAT(heardIn(twice), ElementsAre(beganAt(0), beganAt(0.31, 0.025))) << hz << " Hz at " << level;
    }
  }
}

TEST(TrackerOnsets, ASoftNoteIsHeardStraightAfterALoudOne) {
  EXPECT_THAT(heardIn(joined(plucked(110, 0.2, 0.3), plucked(147, 0.3, 0.015))),
              ElementsAre(beganAt(0), beganAt(0.2, 0.03)));
}

TEST(TrackerOnsets, AHammerOnOfOneFretIsLegato) {
  for (const double hz : {55.0, 196.0, 880.0}) {
    const auto heard = heardIn(sung([hz](double time) { return time < 0.3 ? hz : hz * std::exp2(1.0 / 12); }, 0.5));
    ASSERT_THAT(heard, ElementsAre(beganAt(0), beganAt(0.3, 0.03))) << hz;
    EXPECT_EQ(heard[1].kind, OnsetKind::kLegato);
  }
}

TEST(TrackerOnsets, BendsAndVibratoAreNoNewNotes) {
  const auto bend = [](double time) { return 294 * std::exp2(std::clamp((time - 0.2) / 0.1, 0.0, 1.0) / 6); };
  const auto vibrato = [](double time) { return 330 * std::exp2(std::sin(2 * std::numbers::pi * 7 * time) / 20); };
  EXPECT_THAT(heardIn(sung(bend, 0.5)), SizeIs(1));
  EXPECT_THAT(heardIn(sung(vibrato, 0.8)), SizeIs(1));
}

TEST(TrackerOnsets, AStrumIsOneOnsetHoweverItBeats) {
  Signal strum;
  double start_s = 0.05;
  for (const double hz : {82.41, 123.47, 164.81, 207.65, 246.94}) {
    strum = mixed(strum, joined(silence(start_s), plucked(hz, 1.2 - start_s, 0.06)));
    start_s += 0.008;
  }
  EXPECT_THAT(heardIn(strum), ElementsAre(beganAt(0.05)));
}

TEST(TrackerOnsets, ThePickTouchingTheStringIsNoOnset) {
  const Signal touch_then_pluck = joined(joined(silence(0.1), noise(0.04, 0.01F)), plucked(196, 0.3));
  EXPECT_THAT(heardIn(touch_then_pluck), ElementsAre(beganAt(0.14)));
}

TEST(TrackerOnsets, HumAndHissBeforeAndAfterANoteAreNoOnsets) {
  const Signal background = mixed(hum(50, 1.5, 0.0013), noise(1.5, 0.0013F));
  EXPECT_THAT(heardIn(mixed(background, joined(silence(0.4), plucked(196, 0.4)))), ElementsAre(beganAt(0.4)));
}

TEST(TrackerOnsets, SensitivityDecidesHowFaintANoteMayBe) {
  const auto faint = [](double level) { return joined(silence(0.05), plucked(196, 0.3, level)); };
  EXPECT_THAT(heardIn(faint(0.0008), 0), IsEmpty());
  EXPECT_THAT(heardIn(faint(0.0008)), ElementsAre(beganAt(0.05)));
  EXPECT_THAT(heardIn(faint(0.0002)), IsEmpty());
  EXPECT_THAT(heardIn(faint(0.0002), 1), ElementsAre(beganAt(0.05)));
}

}  // namespace backline::test
