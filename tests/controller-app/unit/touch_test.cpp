#include <gtest/gtest.h>

#include "controller-app/touch/knob.hpp"
#include "controller-app/touch/typing.hpp"
#include "controller-app/touch/widgets.hpp"

namespace backline::controller {
namespace {

using Kind = Input::Kind;

class Fingers : public testing::Test {
 protected:
  void frame(const Input& input = {}) {
    canvas.begin({});
    ui.begin(input, now_s += 0.016);
    screen();
    ui.end();
    canvas.finish();
  }

  void show(std::function<void()> wanted) {
    screen = std::move(wanted);
    frame();
  }

  void tap(Point at, int finger = 0) {
    frame({Kind::kDown, finger, at});
    frame({Kind::kUp, finger, at});
  }

  void showList() {
    show([this] {
      list(ui, "List", {0, 0, 300, 300}, 20000, [this](size_t index, Box box) {
        ++rows_drawn;
        chosen = row(ui, box, {.title = std::to_string(index)}) ? static_cast<int>(index) : chosen;
      });
    });
  }

  Typeface typeface;
  Canvas canvas{typeface};
  Surface ui{canvas};
  std::function<void()> screen;
  double now_s = 0;
  int taps = 0;
  int chosen = -1;
  int rows_drawn = 0;
};

constexpr Box kLeftButton{0, 0, 100, 100};
constexpr Box kRightButton{200, 0, 100, 100};

TEST_F(Fingers, ATapThatSlidesOffItsButtonOrIsCancelledDoesNothing) {
  show([&] { taps += button(ui, kLeftButton, {.name = "Go"}) ? 1 : 0; });
  frame({Kind::kDown, 0, {50, 50}});
  frame({Kind::kUp, 0, {150, 50}});
  frame({Kind::kDown, 0, {50, 50}});
  frame({Kind::kCancel, 0});
  frame({Kind::kUp, 0, {50, 50}});
  EXPECT_EQ(taps, 0);
  tap({50, 50});
  EXPECT_EQ(taps, 1);
}

TEST_F(Fingers, OneHoldsWhileAnotherTaps) {
  bool held = false;
  show([&] {
    held = pressable(ui, kLeftButton, {.name = "Hold"}).held;
    taps += button(ui, kRightButton, {.name = "Go"}) ? 1 : 0;
  });
  frame({Kind::kDown, 1, kLeftButton.centre()});
  tap(kRightButton.centre(), 2);
  EXPECT_TRUE(held);
  EXPECT_EQ(taps, 1);
}

TEST_F(Fingers, AControlThatIsDisabledUnderAFingerLetsGoForGood) {
  bool enabled = true;
  show([&] { taps += button(ui, kLeftButton, {.name = "Go", .enabled = enabled}) ? 1 : 0; });
  frame({Kind::kDown, 0, {50, 50}});
  enabled = false;
  frame();
  enabled = true;
  frame({Kind::kUp, 0, {50, 50}});
  EXPECT_EQ(taps, 0);
}

TEST_F(Fingers, ADragScrollsAListAndChoosesNothing) {
  showList();
  EXPECT_EQ(rows_drawn, 5);
  frame({Kind::kDown, 0, {100, 250}});
  frame({Kind::kMove, 0, {100, 250 - 3 * kRowHeight}});
  now_s += 1;
  frame({Kind::kUp, 0, {100, 250 - 3 * kRowHeight}});
  EXPECT_EQ(chosen, -1);
  tap({100, 10});
  EXPECT_EQ(chosen, 3);
}

TEST_F(Fingers, AFlungListCoastsAndATouchOnlyStopsIt) {
  showList();
  frame({Kind::kDown, 0, {100, 290}});
  for (const float y : {230.0F, 170.0F, 110.0F}) {
    frame({Kind::kMove, 0, {100, y}});
  }
  frame({Kind::kUp, 0, {100, 110}});
  for (int count = 0; count < 10; ++count) {
    frame();
  }
  tap({100, 10});
  EXPECT_EQ(chosen, -1);
  tap({100, 10});
  EXPECT_GT(chosen, 6);
}

TEST_F(Fingers, AKnobFollowsItsFingerWhateverTheRigSays) {
  double rigs = 0.5;
  std::vector<Turn> turns;
  show([&] {
    if (const Turn turn = knob(ui, {0, 400, 100, 140}, {.name = "Mix", .value = rigs}); turn.value) {
      turns.push_back(turn);
    }
  });
  tap({50, 450});
  frame({Kind::kDown, 0, {50, 450}});
  frame({Kind::kMove, 0, {50, 424}});
  rigs = 0.1;
  frame({Kind::kMove, 0, {50, 398}});
  ASSERT_EQ(turns.size(), 2U);
  EXPECT_EQ(turns[0].value, 0.6);
  EXPECT_EQ(turns[1].value, 0.7);
  EXPECT_FALSE(turns[0].continues);
  EXPECT_TRUE(turns[1].continues);
}

TEST(Range, ReadsInItsUnit) {
  const Range tone{500, 20000, 0, "Hz", true};
  EXPECT_EQ(tone.text(4500), "4.50 kHz");
  EXPECT_EQ(tone.text(820), "820 Hz");
  EXPECT_EQ((Range{-12, 12, 0, "dB"}.text(3)), "+3.0 dB");
  EXPECT_EQ(Range{}.text(0.35), "35%");
  EXPECT_EQ((Range{1, 4, 1, "", false, true}.text(2)), "2");
}

TEST(Range, NudgesCrossADecadeBothWaysAndStopAtTheEnds) {
  const Range time{1, 2000, 0, "ms", true};
  EXPECT_EQ(time.nudged(99.9, 1), 100);
  EXPECT_EQ(time.nudged(100, 1), 101);
  EXPECT_EQ(time.nudged(100, -1), 99.9);
  EXPECT_EQ(time.nudged(2000, 1), 2000);
  EXPECT_EQ(time.valueAt(0), 1);
  EXPECT_EQ(time.valueAt(1), 2000);
}

TEST(Typed, ErasesAWholeAccentedLetter) {
  Typed typed{"Café"};
  typed.erase();
  EXPECT_EQ(typed.text, "Caf");
}

TEST(Atlas, HasAccentedAndCyrillicLettersAndSaysWhenItIsFull) {
  const Typeface typeface;
  const auto picture = [&](char32_t letter) { return typeface.draw(letter, Weight::kRegular, 20).coverage; };
  for (const char32_t letter : {U'é', U'ř', U'Ж'}) {
    EXPECT_NE(picture(letter), picture(U'\U0010FFFD'));
    EXPECT_NE(picture(letter), picture(U'e'));
  }
  Atlas atlas(typeface);
  for (int size_px = 900; size_px < 920; ++size_px) {
    atlas.glyph(U'W', Weight::kDisplay, size_px);
  }
  EXPECT_TRUE(atlas.overflowed());
  atlas.clear();
  EXPECT_GT(atlas.glyph(U'W', Weight::kDisplay, 919).width_px, 0);
}

TEST(Icons, AnUnknownEffectTakesItsFamilysOrAPlainPedal) {
  EXPECT_EQ(effectIcon("fuzz", "drive").strokes, effectIcon("drive", "").strokes);
  EXPECT_EQ(effectIcon("looper", "loops").strokes, icon::kPedal.strokes);
}

}  // namespace
}  // namespace backline::controller
