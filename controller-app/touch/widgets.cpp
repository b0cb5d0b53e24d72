#include "controller-app/touch/widgets.hpp"

#include <cctype>

namespace backline::controller {
namespace {

constexpr float kDisabledInk = 0.32F;
constexpr double kRepeatDelaySeconds = 0.45;
constexpr double kRepeatSeconds = 0.06;
constexpr float kMeterFloorDb = -60;

void drawButton(Surface& ui, const Box& box, const Button& look, bool held) {
  Canvas& canvas = ui.canvas();
  const bool enabled = look.enabled && ui.enabled();
  buttonFace(canvas, box, look.lit.value_or(kRaised), held);
  const Colour ink = look.lit ? kFloor : look.ink.faded(enabled ? 1 : kDisabledInk);
  const Lettering lettering{box.h >= 64 ? 20.0F : 15.0F, ink, Weight::kSemibold};
  const std::string& caption = look.caption.empty() ? look.name : look.caption;
  const float icon_size = box.h >= 64 ? 28 : 21;
  const float icon_room = look.icon.strokes.empty() ? 0 : icon_size + 8;
  const float width = canvas.width(caption, lettering) + icon_room;
  if (icon_room > 0 && (!look.captioned || width + 16 > box.w)) {
    const Lettering small{11, ink, Weight::kSemibold, Align::kCentre};
    const bool stacked = look.captioned && canvas.width(caption, small) + 6 <= box.w;
    canvas.icon(look.icon, box.centre() - Point{0, stacked ? 7.0F : 0}, stacked ? 19 : icon_size + 1, ink);
    canvas.text(box.moved(0, 13), stacked ? caption : "", small);
    return;
  }
  Box content = box.middle(std::min(width, box.w - 8), box.h);
  canvas.icon(look.icon, {content.x + icon_size / 2, content.centre().y}, icon_size, ink);
  content.cutLeft(icon_room);
  canvas.text(content, caption, lettering);
}

}  // namespace

void panel(Canvas& canvas, const Box& box) {
  canvas.fill(box, kPanel, kPanelCorner);
  canvas.outline(box, kWhite.faded(0.045F), kPanelCorner);
}

void buttonFace(Canvas& canvas, const Box& box, Colour colour, bool held) {
  const Colour face = colour.towards(kWhite, held ? 0.16F : 0);
  canvas.gradient(box, face.towards(kWhite, 0.035F), face.towards(kBlack, 0.1F), kCorner);
}

void legend(Canvas& canvas, const Box& box, std::string_view text, Align align, Colour colour) {
  std::string capitals(text);
  for (char& letter : capitals) {
    letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  }
  canvas.text(box, capitals, {12, colour, Weight::kSemibold, align, 1});
}

void emptyNote(Canvas& canvas, const Box& box, Icon icon, std::string_view text) {
  Box note = box.middle(std::min(box.w - 32, 360.0F), 130);
  canvas.icon(icon, note.cutTop(56, 8).centre(), 44, kFaint);
  canvas.paragraph(note, text, {.colour = kDim, .align = Align::kCentre});
}

void lamp(Canvas& canvas, Point centre, float radius, Colour colour, bool lit) {
  if (lit) {
    canvas.glow(centre, radius * 3.2F, colour.faded(0.65F));
  }
  canvas.dome(centre, radius, lit ? colour.towards(kWhite, 0.65F) : kFloor, lit ? colour : kEdge);
}

void levelMeter(Canvas& canvas, const Box& box, float level_db, bool clipped) {
  const int count = std::clamp(static_cast<int>(box.w / 8), 6, 60);
  for (int led = 0; led < count; ++led) {
    const float from_db = kMeterFloorDb * (1 - static_cast<float>(led) / static_cast<float>(count));
    const Colour warm = from_db >= -4 ? kAlarm : kCaution;
    const Colour colour = from_db >= -12 ? warm : kGood;
    const bool lit = level_db > from_db || (clipped && led == count - 1);
    canvas.fill(box.cell(led, count, 1, 2), lit ? colour : kPanel.towards(colour, 0.11F));
  }
}

Touch pressable(Surface& ui, const Box& box, const Button& look) {
  const Touch touch =
      ui.touch({.name = look.name, .box = box, .value = look.caption, .enabled = look.enabled, .errand = look.errand});
  drawButton(ui, box, look, touch.held);
  return touch;
}

bool repeater(Surface& ui, const Box& box, const Button& look) {
  const Touch touch = pressable(ui, box, look);
  if (!touch.held) {
    return false;
  }
  ui.wakeIn(kRepeatSeconds);
  const bool due = touch.held_s >= touch.memory->number;
  if (due) {
    touch.memory->number = touch.held_s + (touch.pressed ? kRepeatDelaySeconds : kRepeatSeconds);
  }
  return due;
}

bool latch(Surface& ui, const Box& box, Button look, bool on, Colour colour) {
  const Touch touch = ui.touch(
      {.name = look.name, .box = box, .role = Role::kSwitch, .value = on ? "on" : "off", .enabled = look.enabled});
  look.lit = on ? std::optional(colour) : std::nullopt;
  drawButton(ui, box, look, touch.held);
  return touch.tapped;
}

bool toggle(Surface& ui, const Box& box, const std::string& name, bool on, Colour colour) {
  const Touch touch = ui.touch({.name = name, .box = box, .role = Role::kSwitch, .value = on ? "on" : "off"});
  Canvas& canvas = ui.canvas();
  const Box track = box.middle(60, 34);
  canvas.fill(track, on ? colour : kEdge, 17);
  const Point thumb{on ? track.right() - 17 : track.x + 17, track.centre().y};
  canvas.disc(thumb + Point{0, 1.5F}, 14, kBlack.faded(0.25F));
  canvas.dome(thumb, touch.held ? 14.5F : 13.5F, on ? kWhite : kInk.towards(kDim, 0.5F), on ? Colour{0xD9DEE6} : kDim);
  return touch.tapped;
}

int segments(Surface& ui, const Box& box, std::span<const char* const> names, int chosen) {
  Canvas& canvas = ui.canvas();
  canvas.fill(box, kPanel, kCorner);
  const auto count = static_cast<int>(names.size());
  int tapped = chosen;
  for (int index = 0; index < count; ++index) {
    const Box cell = box.cell(index, count, 1, 0);
    const bool on = index == chosen;
    if (ui.touch({.name = names[index], .box = cell, .role = Role::kTab, .value = on ? "on" : "off"}).tapped) {
      tapped = index;
    }
    if (on) {
      canvas.fill(cell.inset(4), kEdge, kCorner - 3);
    }
    canvas.text(cell, names[index], {15, on ? kInk : kDim, Weight::kSemibold, Align::kCentre});
  }
  return tapped;
}

void rowFace(Canvas& canvas, const Box& box, const Row& look) {
  Box rest = box.inset(12, 0);
  if (!look.icon.strokes.empty()) {
    const Box badge = rest.cutLeft(40, 12).middle(40, 40);
    canvas.fill(badge, look.colour.faded(0.15F), 10);
    canvas.icon(look.icon, badge.centre(), 24, look.colour);
  }
  if (look.opens) {
    canvas.icon(icon::kRight, rest.cutRight(16, 6).centre(), 16, kFaint);
  }
  const Lettering title{.size = 17};
  const Lettering value{.size = 15, .colour = kDim, .align = Align::kRight};
  const float value_room = std::max(rest.w / 2, rest.w - canvas.width(look.title, title) - 12);
  canvas.text(rest.cutRight(std::min(canvas.width(look.value, value), value_room), 8), look.value, value);
  canvas.text(rest.moved(0, look.detail.empty() ? 0 : -10), look.title, title);
  canvas.text(rest.moved(0, 11), look.detail, {13, kDim});
}

bool row(Surface& ui, const Box& box, const Row& look) {
  const Touch touch = ui.touch({.name = look.title,
                                .box = box,
                                .value = look.value.empty() ? look.detail : look.value,
                                .key = "row " + look.key + look.title,
                                .errand = look.errand});
  Canvas& canvas = ui.canvas();
  if (touch.held || look.selected) {
    canvas.fill(box.inset(0, 2), touch.held ? kEdge : kRaised, kCorner);
  }
  rowFace(canvas, box, look);
  return touch.tapped;
}

void list(Surface& ui, const std::string& name, const Box& box, size_t rows,
          const std::function<void(size_t, Box)>& draw_row) {
  const float extent = static_cast<float>(rows) * kRowHeight;
  const Box content = ui.beginScroll(name, box, extent);
  for (auto index = static_cast<size_t>((box.y - content.y) / kRowHeight); index < rows; ++index) {
    const float top = content.y + static_cast<float>(index) * kRowHeight;
    if (top >= box.bottom()) {
      break;
    }
    draw_row(index, {box.x, top, box.w - (extent > box.h ? 8.0F : 0.0F), kRowHeight});
  }
  ui.endScroll();
}

}  // namespace backline::controller
