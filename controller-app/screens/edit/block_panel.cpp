#include "controller-app/screens/edit/block_panel.hpp"

#include <utility>

#include "controller-app/screens/desk/readouts.hpp"
#include "controller-app/screens/edit/chain_row.hpp"

namespace backline::controller {
namespace {

constexpr float kLeastCellWidth = 104;
constexpr float kLeastCellHeight = 108;
constexpr Point kLargestCell{186, 200};

/// Knobs that do not fit go on pages. A list would scroll under a finger that meant to turn one, or the reverse.
struct KnobGrid {
  KnobGrid(const Box& room, int count) {
    const int most_columns = std::max(1, static_cast<int>(room.w / kLeastCellWidth));
    const int most_rows = std::max(1, static_cast<int>(room.h / kLeastCellHeight));
    pages = std::max(1, (count + most_columns * most_rows - 1) / (most_columns * most_rows));
    per_page = std::max(1, (count + pages - 1) / pages);
    float best = 0;
    for (int tried = 1; tried <= most_rows; ++tried) {
      const int across = (per_page + tried - 1) / tried;
      const Point cell{std::min(room.w / static_cast<float>(across), kLargestCell.x),
                       std::min(room.h / static_cast<float>(tried), kLargestCell.y)};
      const float dial = KnobLayout({0, 0, cell.x, cell.y}).dial.w;
      if (across <= most_columns && dial > best) {
        best = dial;
        columns = across;
        rows = tried;
        area = room.middle(cell.x * static_cast<float>(across), cell.y * static_cast<float>(tried));
      }
    }
  }

  int pages = 1;
  int per_page = 1;
  int columns = 1;
  int rows = 1;
  Box area;
};

/// A choice or a file: a small display that opens a list.
bool selector(Desk& desk, const Box& box, const Parameter& parameter, Colour colour) {
  const pb::ParamInfo& info = parameter.info();
  const Touch touch = desk.ui.touch({.name = info.name(), .box = box, .value = parameter.text()});
  const KnobLayout layout(box);
  Box display = layout.dial.middle(std::min(box.w - 14, 150.0F), std::min(layout.dial.h, 60.0F));
  desk.canvas.fill(display, touch.held ? kEdge : kFloor, 10);
  desk.canvas.outline(display, kEdge, 10);
  desk.canvas.icon(icon::kDown, display.cutRight(24).centre() - Point{3, 0}, 13, kDim);
  const std::string text = parameter.text();
  Lettering lettering{16, colour, Weight::kSemibold, Align::kCentre};
  display.cutLeft(8);
  lettering.size = desk.canvas.width(text, lettering) > display.w ? 13 : 16;
  const float height = std::min(desk.canvas.height(text, lettering, display.w), 2 * 18.0F);
  desk.canvas.paragraph(display.middle(display.w, height), text, lettering);
  return touch.tapped;
}

void valueStepper(Surface& ui, Box stepper, const Parameter& parameter) {
  const Range range = parameter.range();
  for (const int steps : {-1, 1}) {
    const Box place = steps < 0 ? stepper.cutLeft(kFinger, 4) : stepper.cutRight(kFinger, 4);
    if (repeater(ui, place,
                 {.name = steps < 0 ? "Less" : "More",
                  .icon = steps < 0 ? icon::kMinus : icon::kPlus,
                  .captioned = false})) {
      parameter.set(range.nudged(parameter.value(), steps));
    }
  }
  if (button(ui, stepper, {.name = "Type a value", .caption = parameter.text()})) {
    parameter.offerKeypad();
  }
}

}  // namespace

void BlockPanel::heading(Desk& desk, Box box, const pb::EffectInfo& effect, int pages) {
  const uint32_t preset = desk.state().current().preset();
  if (pages > 1 &&
      button(desk.ui, box.cutRight(76, 8),
             {.name = "Next page", .icon = icon::kRight, .caption = fmt::format("{}/{}", page_ + 1, pages)})) {
    page_ = (page_ + 1) % pages;
  }
  const EnabledIf allowed(desk.ui, desk.rig.may(pb::EDIT));
  if (button(desk.ui, box.cutRight(kButtonHeight, 6), {.name = "Remove", .icon = icon::kBin, .captioned = false})) {
    desk.rig.send(
        editing(preset, [&](pb::Edit& edit) { edit.mutable_remove()->set_id(block_); }),
        [&desk, name = effect.name()](const pb::Reply&) { desk.tell(name + " removed. Undo brings it back."); });
  }
  const Colour colour = effectColour(effect);
  if (const bool on = engaged(desk, block_); toggle(desk.ui, box.cutRight(68, 6), "Effect on", on, colour)) {
    setEngaged(desk, block_, !on);
  }
  if (box.w > 200) {
    const Box badge = box.cutLeft(box.h, 12);
    desk.canvas.fill(badge, colour.faded(0.15F), kCorner);
    desk.canvas.icon(effectIcon(effect), badge.centre(), 30, colour);
  }
  const bool described = box.w > 300;
  desk.canvas.text(box.moved(0, described ? -11 : 0), effect.name(), {22, kInk, Weight::kDisplay});
  desk.canvas.text(box.moved(0, 13), described ? effect.help() : "", {14, kDim});
  desk.ui.status("Effect", box, effect.name());
}

void BlockPanel::control(Desk& desk, const Box& box, const Parameter& parameter, int index, Colour colour) {
  const pb::ParamInfo& info = parameter.info();
  const KnobLayout layout(box);
  if (index == focus_) {
    desk.canvas.fill(box.inset(2), kWhite.faded(0.045F), kCorner + 2);
  }
  if (parameter.binding()) {
    desk.canvas.icon(icon::kTreadle, {box.right() - 18, layout.dial.y + 8}, 20, kAccent);
  }
  if (info.kind() == pb::ParamInfo::NUMBER) {
    const Turn turn =
        knob(desk.ui, box,
             {parameter.synced() ? info.name() + " (synced)" : info.name(), parameter.key(), parameter.range(),
              parameter.value(), parameter.synced() ? kFaint : colour, fine_, parameter.rebuilds()});
    focus_ = turn.touched ? index : focus_;
    if (turn.value) {
      parameter.set(*turn.value, turn.continues);
    }
    return;
  }
  desk.canvas.text(layout.name, info.name(), {14, kDim, Weight::kRegular, Align::kCentre});
  if (info.kind() == pb::ParamInfo::TOGGLE) {
    const bool on = parameter.value() != 0;
    desk.canvas.text(layout.value, parameter.text(), {16, kInk, Weight::kSemibold, Align::kCentre});
    if (toggle(desk.ui, layout.dial.middle(box.w, layout.dial.h), info.name(), on, colour)) {
      focus_ = index;
      parameter.set(on ? 0 : 1);
    }
  } else if (selector(desk, box, parameter, colour)) {
    focus_ = index;
    info.kind() == pb::ParamInfo::FILE ? parameter.offerFiles() : parameter.offerChoices();
  }
}

void BlockPanel::tools(Desk& desk, Box box, const Parameter& parameter) {
  Surface& ui = desk.ui;
  const pb::ParamInfo& info = parameter.info();
  const bool wordy = box.w > 620;
  const float gap = wordy ? 8 : 4;
  const EnabledIf numeric(ui, info.kind() == pb::ParamInfo::NUMBER);
  if (button(ui, box.cutRight(wordy ? 106 : kFinger, gap),
             {.name = "Assign", .icon = icon::kTreadle, .ink = parameter.binding() ? kAccent : kInk})) {
    parameter.offerControls();
  }
  if (button(ui, box.cutRight(wordy ? 96 : kFinger, gap), {.name = "Reset", .icon = icon::kReset})) {
    parameter.set(info.initial());
  }
  if (latch(ui, box.cutRight(wordy ? 68 : 48, wordy ? 20 : gap), {.name = "Fine"}, fine_, kInk)) {
    fine_ = !fine_;
  }
  valueStepper(ui, box.cutRight(std::min(box.w, 226.0F), 16), parameter);
  if (box.w > 60) {
    const bool explained = box.w > 280;
    const bool long_help = desk.canvas.width(info.help(), {13}) > box.w;
    const float rise = long_help ? 17 : 10;
    desk.canvas.text(box.moved(4, explained ? -rise : 0), info.name(), {16, kInk, Weight::kSemibold});
    desk.canvas.paragraph({box.x + 4, box.centre().y + 11 - rise, box.w, 36}, explained ? info.help() : "", {13, kDim});
  }
}

void BlockPanel::draw(Desk& desk, const Box& box, uint32_t block) {
  panel(desk.canvas, box);
  if (block == 0) {
    emptyNote(desk.canvas, box, icon::kPedal, "This preset is a plain wire. Tap + to add an effect.");
    return;
  }
  if (std::exchange(block_, block) != block) {
    page_ = 0;
    focus_ = -1;
  }
  const pb::EffectInfo& effect = desk.rig.effect(entryOf(desk.state().blocks(), block).effect());
  std::vector<Parameter> parameters;
  for (const pb::ParamInfo& info : effect.params()) {
    if (!info.hold_switch()) {  // that is the Hold button of the Perform screen
      parameters.emplace_back(desk, block, info);
    }
  }
  const auto count = static_cast<int>(parameters.size());
  const bool small = desk.narrow() || desk.shallow();
  Box room = box.inset(small ? 8 : 16);
  const Box top = room.cutTop(kButtonHeight, small ? 4 : 8);
  const Box bottom = room.cutBottom(kButtonHeight, small ? 4 : kGap);
  const KnobGrid grid(room, count);
  page_ = std::min(page_, grid.pages - 1);
  heading(desk, top.inset(small ? 2 : 0, 0), effect, grid.pages);
  const int first = page_ * grid.per_page;
  const int end = std::min(first + grid.per_page, count);
  if (first >= end) {
    return;
  }
  if (focus_ < first || focus_ >= end) {  // the tools are for numbers
    const auto number = std::find_if(parameters.begin() + first, parameters.begin() + end - 1,
                                     [](const Parameter& one) { return one.info().kind() == pb::ParamInfo::NUMBER; });
    focus_ = static_cast<int>(number - parameters.begin());
  }
  const EnabledIf allowed(desk.ui, desk.rig.may(pb::EDIT));
  const Colour colour = engaged(desk, block) ? effectColour(effect) : kDim;
  for (int index = first; index < end; ++index) {
    control(desk, grid.area.cell(index - first, grid.columns, grid.rows, 0), parameters[index], index, colour);
  }
  tools(desk, bottom, parameters[focus_]);
}

}  // namespace backline::controller
