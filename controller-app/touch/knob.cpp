#include "controller-app/touch/knob.hpp"

#include <fmt/core.h>

#include <utility>

namespace backline::controller {
namespace {

constexpr float kSweepDegrees = 135;  // each side of the top
constexpr double kFullTurnPoints = 260;
constexpr double kFineFactor = 8;
constexpr float kKnobSlop = 3;  // a tap that only chooses the knob must not turn it

float angleOf(double travel) { return kSweepDegrees * static_cast<float>(2 * travel - 1); }

double powerOfTenBelow(double value) { return std::pow(10.0, std::floor(std::log10(value) + 1e-9)); }

double onGrid(double value, double step) {
  return step < 1 ? std::round(value / step) / std::round(1 / step) + 0.0 : std::round(value / step) * step + 0.0;
}

void drawDial(Canvas& canvas, const Box& box, const Knob& knob, double travel, bool held) {
  const Point centre = box.centre() + Point{0, box.h * 0.04F};
  const float radius = std::round(box.h / 2) - 3;
  const float track = std::clamp(radius / 9, 3.5F, 6.0F);
  const bool bipolar = knob.range.min < 0 && knob.range.max == -knob.range.min;
  const float angle = angleOf(travel);
  const float body = radius - track - 4;
  canvas.glow(centre + Point{0, body * 0.3F}, body * 1.35F, kBlack);
  canvas.arc(centre, radius, -kSweepDegrees, kSweepDegrees, kEdge, track);
  canvas.arc(centre, radius, bipolar ? 0 : -kSweepDegrees, angle, knob.colour.towards(kWhite, held ? 0.3F : 0), track);
  canvas.dome(centre, body, {0x555E6C}, {0x101318});
  canvas.dome(centre, body - 1.5F, {0x363D49}, {0x1B1F26});
  canvas.dome(centre, body * 0.8F, {0x242932}, {0x323945});
  const float pointer = track * 0.7F;
  canvas.line(centre.towards(angle, body * 0.38F), centre.towards(angle, body * 0.86F), kInk, pointer);
  canvas.disc(centre.towards(angle, body * 0.38F), pointer / 2, kInk);
  canvas.disc(centre.towards(angle, body * 0.86F), pointer / 2, kInk);
}

}  // namespace

double Range::travelOf(double value) const {
  const double travel = logarithmic ? std::log(value / min) / std::log(max / min) : (value - min) / (max - min);
  return std::isfinite(travel) ? std::clamp(travel, 0.0, 1.0) : 0;
}

double Range::valueAt(double travel) const {
  const double value = logarithmic ? min * std::pow(max / min, travel) : std::lerp(min, max, travel);
  return std::clamp(onGrid(value, stepAt(value)), min, max);
}

double Range::stepAt(double value) const {
  if (whole || max <= min) {
    return 1;
  }
  if (logarithmic) {
    return std::max(0.01, powerOfTenBelow(value) / 100);
  }
  return unit == "dB" ? 0.1 : std::clamp(powerOfTenBelow((max - min) / 20), 0.01, 1.0);
}

double Range::nudged(double value, int steps) const {
  const double step = stepAt(steps < 0 ? value * (1 - 1e-6) : value);
  return std::clamp(onGrid(value + steps * step, step), min, max);
}

std::string Range::text(double value) const {
  if (inPercent()) {
    return fmt::format("{:.0f}%", onGrid(value * 100, 1));
  }
  if (unit == "Hz" && value >= 1000) {
    return fmt::format("{:.{}f} kHz", value / 1000, value < 10000 ? 2 : 1);
  }
  const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(stepAt(value)) - 1e-6)));
  return fmt::format("{}{:.{}f}{}{}", min < 0 && value > 0 ? "+" : "", value, decimals, unit.empty() ? "" : " ", unit);
}

KnobLayout::KnobLayout(const Box& box) {
  const float side = std::round(std::clamp(std::min(box.w * 0.74F, (box.h - 46) * 0.8F), kFinger, 128.0F));
  Box stack = box.middle(box.w - 6, side + 46);
  name = stack.cutTop(20, 4);
  value = stack.cutBottom(22).moved(0, -2);
  dial = stack.middle(side, side);
}

Turn knob(Surface& ui, const Box& box, const Knob& knob) {
  const Range& range = knob.range;
  const Touch touch = ui.touch({.name = knob.name,
                                .box = box,
                                .role = Role::kSlider,
                                .value = range.text(knob.value),
                                .key = knob.key,
                                .keeps_drag = true});
  Turn turn{.touched = touch.pressed, .tapped = touch.tapped && !touch.memory->begun};
  double value = knob.value;
  if (touch.memory) {
    Memory& memory = *touch.memory;
    if (!memory.begun && (touch.at - touch.origin).length() > kKnobSlop) {
      memory = {.number = range.travelOf(value), .begun = true};
    }
    if (memory.begun) {
      const double before = range.valueAt(memory.number);
      const double distance = (touch.step.x - touch.step.y) / (kFullTurnPoints * (knob.fine ? kFineFactor : 1));
      memory.number = std::clamp(memory.number + distance, 0.0, 1.0);
      value = range.valueAt(memory.number);
      if (knob.on_release ? touch.released : value != before) {
        turn.value = value;
        turn.continues = std::exchange(memory.acted, true);
      }
    }
  }
  Canvas& canvas = ui.canvas();
  const KnobLayout layout(box);
  canvas.text(layout.name, knob.name, {14, kDim, Weight::kRegular, Align::kCentre});
  drawDial(canvas, layout.dial, knob, range.travelOf(value), touch.held);
  canvas.text(layout.value, range.text(value),
              {layout.dial.h > 90 ? 19.0F : 16.0F, touch.held ? knob.colour : kInk, Weight::kSemibold, Align::kCentre});
  return turn;
}

}  // namespace backline::controller
