#include "controller-app/screens/perform/tuner.hpp"

#include <utility>

#include "controller-app/screens/desk/sheets.hpp"

namespace backline::controller {
namespace {

constexpr float kInTuneCents = 2;
constexpr float kNeedleSeconds = 0.07F;  // longer is steadier, shorter follows the peg more closely
constexpr double kLingerSeconds = 0.6;   // bridges the gap between two plucks
constexpr float kDegreesPerCent = 1.1F;
constexpr float kStrobeTurnsPerCentSecond = 0.12F;

void referenceStepper(Desk& desk, Box box) {
  const Range range{415, 466, 440, "Hz"};
  const double hz = desk.rig.shown("reference", desk.state().tuner().reference_hz());
  const auto set = [&desk](double value) {
    desk.rig.set("reference", value,
                 performing([&](pb::Perform& perform) { perform.mutable_tuner()->set_reference_hz(value); }));
  };
  if (repeater(desk.ui, box.cutLeft(52, 6), {.name = "Lower reference", .icon = icon::kMinus, .captioned = false})) {
    set(range.nudged(hz, -1));
  }
  if (repeater(desk.ui, box.cutRight(52, 6), {.name = "Raise reference", .icon = icon::kPlus, .captioned = false})) {
    set(range.nudged(hz, 1));
  }
  if (button(desk.ui, box, {.name = "Reference", .caption = fmt::format("A = {:g} Hz", hz)})) {
    desk.open(numberSheet("Reference pitch", range, hz, set));
  }
}

void tunerSwitches(Desk& desk, const Box& box) {
  const bool on = desk.rig.shownOn("tuner", desk.state().tuner().on());
  const bool mutes = desk.rig.shownOn("tuner mutes", desk.state().tuner().mutes());
  if (latch(desk.ui, box.cell(0, 2, 1, 8), {.name = "Tuner on", .icon = icon::kTuner}, on, kGood)) {
    desk.rig.set("tuner", on ? 0 : 1, performing([&](pb::Perform& perform) { perform.mutable_tuner()->set_on(!on); }));
  }
  if (latch(desk.ui, box.cell(1, 2, 1, 8), {.name = "Silent when on", .icon = icon::kMute}, mutes,
            on ? kAlarm : kDim)) {
    desk.rig.set("tuner mutes", mutes ? 0 : 1,
                 performing([&](pb::Perform& perform) { perform.mutable_tuner()->set_mutes(!mutes); }));
  }
}

}  // namespace

void TunerScreen::follow(Desk& desk) {
  const double now_s = desk.ui.now();
  const auto elapsed_s = static_cast<float>(std::min(now_s - std::exchange(drawn_s_, now_s), 0.1));
  if (desk.rig.meters().tuner().heard()) {
    reading_ = desk.rig.meters().tuner();
    heard_s_ = now_s;
  }
  live_ = now_s - heard_s_ < kLingerSeconds;
  const float cents = live_ ? std::clamp(reading_.cents(), -50.0F, 50.0F) : 0;
  needle_cents_ = std::lerp(cents, needle_cents_, std::exp(-elapsed_s / kNeedleSeconds));
  // Beyond this speed the bands would seem to run backwards.
  strobe_turns_ += std::clamp(cents, -20.0F, 20.0F) * kStrobeTurnsPerCentSecond * elapsed_s;
  strobe_turns_ -= std::floor(strobe_turns_);
}

void TunerScreen::drawDial(Desk& desk, Box box, Colour colour) const {
  Canvas& canvas = desk.canvas;
  const float radius = std::round(std::min((box.w / 2 - 36) / std::sin(50 * kDegreesPerCent * kDegree), box.h * 1.02F));
  const float tick = radius * 0.07F;
  const float drop = std::clamp(box.h - radius, 0.0F, radius * 0.7F);  // a tall screen has room for a larger note
  const Point pivot{box.centre().x, box.centre().y + radius * 0.58F - drop / 2};
  for (int cents = -50; cents <= 50; cents += 2) {
    const float angle = static_cast<float>(cents) * kDegreesPerCent;
    const bool major = cents % 10 == 0;
    const float share = static_cast<float>(cents) / needle_cents_;
    const Colour unlit = major ? kDim : kEdge;
    canvas.line(pivot.towards(angle, radius - (major ? 1.5F : 1) * tick), pivot.towards(angle, radius),
                live_ && share >= 0 && share <= 1 ? colour : unlit, std::max(2.0F, radius / 130));
    if (cents % 50 == 0 || std::abs(cents) == 20) {
      canvas.text(Box::around(pivot.towards(angle, radius + (cents == 0 ? 16.0F : 22.0F)), 40, 20),
                  cents == 0 ? "0" : fmt::format("{:+}", cents),
                  {14, cents == 0 ? kGood : kDim, Weight::kSemibold, Align::kCentre});
    }
  }
  const float angle = std::round(needle_cents_ * 10) / 10 * kDegreesPerCent;
  canvas.line(pivot.towards(angle, radius * 0.72F), pivot.towards(angle, radius + 3), colour,
              std::max(4.0F, radius / 70));
  canvas.disc(pivot.towards(angle, radius * 0.72F), std::max(5.0F, radius / 55), colour);

  drawNote(desk, Box::around({pivot.x, pivot.y + drop * 0.55F}, box.w, radius), drop, colour);
}

// `box` is centred on the needle's pivot and as high as the dial's radius.
void TunerScreen::drawNote(Desk& desk, const Box& box, float drop, Colour colour) const {
  Canvas& canvas = desk.canvas;
  const Point pivot = box.centre();
  const float radius = box.h;
  const std::string& note = reading_.note();
  const std::string letter = live_ ? note.substr(0, 1) : "–";
  const Lettering large{std::round(std::min(radius * 0.4F + drop * 0.7F, 300.0F)), live_ ? kInk : kEdge,
                        Weight::kDisplay, Align::kCentre};
  const Box middle = Box::around({pivot.x, pivot.y - radius * 0.48F}, canvas.width(letter, large), large.size * 0.73F);
  canvas.text(middle, letter, large);
  desk.ui.status("Note", middle, live_ ? note : "");
  const Box caption = Box::around({pivot.x, pivot.y - radius * 0.2F + drop * 0.45F}, box.w, 30);
  const Lettering small{std::clamp(std::round(radius * 0.055F), 17.0F, 24.0F), live_ ? colour : kDim, Weight::kSemibold,
                        Align::kCentre};
  if (!live_) {
    canvas.text(caption, "Play one string", small);
    return;
  }
  const Lettering mark{std::round(large.size * 0.32F), kDim, Weight::kDisplay};
  Box marks{middle.right() + 4, middle.y, large.size, middle.h};
  const bool sharp = note.find('#') != std::string::npos;
  canvas.text(marks.cutTop(mark.size), sharp ? "#" : "", {mark.size * 1.4F, kInk, mark.weight});
  canvas.text(marks.cutBottom(mark.size * 0.73F), note.substr(std::min<size_t>(note.size(), sharp ? 2 : 1)), mark);
  canvas.text(caption.moved(-box.w / 2 - 14, 0),
              fmt::format("{:+.1f} cents", std::round(reading_.cents() * 10) / 10 + 0.0F),
              {small.size, colour, small.weight, Align::kRight});
  canvas.text(caption.moved(box.w / 2 + 14, 0), fmt::format("{:.1f} Hz", reading_.frequency_hz()), {small.size, kDim});
}

// Three bands, each of half the pitch of the one above, as on a strobe disc: they stand still when the string is right.
void TunerScreen::drawStrobe(Canvas& canvas, const Box& box, Colour colour) const {
  constexpr float kWidestPitch = 128;
  canvas.fill(box, kFloor, kCorner);
  const Box window = box.inset(10);
  canvas.pushClip(window);
  for (int band = 0; band < 3; ++band) {
    const Box line = window.cell(band, 1, 3, 4);
    const float pitch = std::ldexp(kWidestPitch, -band);
    const int bars = static_cast<int>((window.w + kWidestPitch) / pitch) + 1;
    for (int bar = 0; bar < bars; ++bar) {
      const float left = window.x + std::round((strobe_turns_ - 1) * kWidestPitch) + static_cast<float>(bar) * pitch;
      canvas.fill({left, line.y, pitch / 2, line.h},
                  live_ ? colour.faded(1 - 0.25F * static_cast<float>(band)) : kRaised);
    }
  }
  canvas.popClip();
}

void TunerScreen::draw(Desk& desk, Box room) {
  follow(desk);
  {
    const EnabledIf allowed(desk.ui, desk.rig.may(pb::PERFORM));
    Box controls = room.cutBottom(desk.narrow() ? 2 * kButtonHeight + 8 : kButtonHeight, kGap);
    referenceStepper(desk, desk.narrow() ? controls.cutTop(kButtonHeight, 8) : controls.cutLeft(250, 24));
    tunerSwitches(desk, controls.cutRight(std::min(controls.w, 400.0F)));
  }
  panel(desk.canvas, room);
  room = room.inset(desk.shallow() ? 8 : 16);
  const Colour heard = std::abs(needle_cents_) <= kInTuneCents ? kGood : kAccent;
  const Colour colour = live_ ? heard : kFaint;
  drawStrobe(desk.canvas,
             desk.shallow() ? room.cutRight(room.w * 0.4F, 8) : room.cutBottom(std::min(room.h / 4, 130.0F), 8),
             colour);
  drawDial(desk, room.inset(0, 8), colour);
}

}  // namespace backline::controller
