#include "controller-app/screens/doorstep.hpp"

#include <gtest/gtest.h>

#include "base/error.hpp"

namespace backline::controller {
namespace {

class Doorstep : public testing::Test {
 protected:
  void frame(const Input& input = {}) {
    canvas.begin(viewport);
    ui.begin(input, 0);
    pairing ? pairingScreen(desk, canvas.screen().inset(16), *pairing) : waitingScreen(desk, canvas.screen().inset(16));
    ui.end();
    canvas.finish();
  }

  void tap(const std::string& name) {
    frame();
    const auto control = std::ranges::find(ui.controls(), name, &Control::name);
    ASSERT_NE(control, ui.controls().end()) << name;
    const Box box = control->box;
    EXPECT_GE(box.h, kFinger);
    frame({Input::Kind::kDown, 0, box.centre()});
    frame({Input::Kind::kUp, 0, box.centre()});
  }

  std::optional<Pairing> pairing;
  Typeface typeface;
  Canvas canvas{typeface};
  Surface ui{canvas};
  Viewport viewport;
  EventLoop loop;
  RigLink rig{
      loop.io(), {.dialer = [](auto&) -> std::shared_ptr<MessageLink> { throw Error(Fault::kLink, "no rig"); }}, {}};
  std::vector<FoundRig> found;
  std::string gone_to;
  Host host{.found_rigs = [this] { return found; }, .go_to = [this](const FoundRig& one) { gone_to = one.address; }};
  Desk desk{ui, canvas, rig, host};
};

TEST_F(Doorstep, LooksForRigsAgainWithinASecond) {
  frame();
  EXPECT_LE(ui.wakeTime(), 1);
}

TEST_F(Doorstep, ReachesTheLastOfManyRigsOnAnyScreen) {
  for (int number = 1; number <= 20; ++number) {
    found.push_back({fmt::format("Rig {}", number), fmt::format("192.0.2.{}:7340", number)});
  }
  for (const Viewport size : {Viewport{1180, 760}, {360, 640}, {800, 480}, {320, 320}}) {
    SCOPED_TRACE(size.width);
    viewport = size;
    gone_to.clear();
    ui.rewind("Found rigs");
    frame();
    const auto first = std::ranges::find(ui.controls(), "Rig 1", &Control::name);
    ASSERT_NE(first, ui.controls().end());
    frame({.kind = Input::Kind::kWheel, .at = first->box.centre(), .wheel = 20 * kRowHeight});
    tap("Rig 20");
    EXPECT_EQ(gone_to, "192.0.2.20:7340");
  }
}

TEST_F(Doorstep, PairingHasAWayToAnotherRigAndBack) {
  found = {{"Theirs", "192.0.2.1:7340"}, {"Ours", "192.0.2.2:7340"}};
  viewport = {800, 480};
  pairing.emplace();
  for (const char* name : {"Rigs", "Type a code", "7", "Rigs", "Ours"}) {
    tap(name);
  }
  EXPECT_EQ(pairing->code.text, "7");
  EXPECT_EQ(gone_to, "192.0.2.2:7340");
}

}  // namespace
}  // namespace backline::controller
