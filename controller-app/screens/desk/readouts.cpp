#include "controller-app/screens/desk/readouts.hpp"

namespace backline::controller {

Range rangeOf(const pb::ParamInfo& info) {
  return {info.min(), info.max(), info.initial(), info.unit(), info.taper() == pb::ParamInfo::LOG, info.whole()};
}

Colour effectColour(const pb::EffectInfo& effect) { return familyColour(effect.category()); }

Icon effectIcon(const pb::EffectInfo& effect) { return effectIcon(effect.id(), effect.category()); }

void chainIcons(Desk& desk, Box box, const pb::Patch& patch, std::optional<Colour> ink) {
  const float side = box.h;
  for (int index = 0; index < patch.blocks_size(); ++index) {
    if (box.w < 2 * side + 6 && index + 1 < patch.blocks_size()) {
      desk.canvas.text(box, fmt::format("+{}", patch.blocks_size() - index),
                       {14, ink.value_or(kDim), Weight::kSemibold});
      return;
    }
    const pb::EffectInfo& effect = desk.rig.effect(patch.blocks(index).effect());
    const Colour colour = ink.value_or(effectColour(effect)).faded(patch.blocks(index).bypassed() ? 0.3F : 1);
    const Box badge = box.cutLeft(side, 6);
    desk.canvas.fill(badge, colour.faded(0.13F), side / 4);
    desk.canvas.icon(effectIcon(effect), badge.centre(), std::round(side * 0.64F), colour);
  }
}

Colour loadColour(float share) {
  if (share < 0.6F) {
    return kGood;
  }
  return share < 0.85F ? kCaution : kAlarm;
}

void meterBridge(Desk& desk, Box box) {
  const MeterLevels& levels = desk.rig.levels();
  const pb::Meters& meters = desk.rig.meters();
  const float bar = std::min(std::floor(box.h / 4.5F), 12.0F);
  box = box.middle(box.w, 4.5F * bar);
  const auto labelled = [&](Box line, const char* name, bool clipped) {
    legend(desk.canvas, line.cutLeft(kMeterLabelWidth), name, Align::kLeft, clipped ? kAlarm : kDim);
    return line;
  };
  levelMeter(desk.canvas, labelled(box.cutTop(bar), "In", meters.input_clip()), levels.input_db, meters.input_clip());
  Box out = labelled(box.cutBottom(2 * bar + 3), "Out", meters.output_clip());
  levelMeter(desk.canvas, out.cutTop(bar, 3), levels.left_db, meters.output_clip());
  levelMeter(desk.canvas, out, levels.right_db, meters.output_clip());
}

void muteButton(Desk& desk, const Box& box) {
  const EnabledIf allowed(desk.ui, desk.rig.may(pb::PERFORM));
  const bool muted = desk.rig.shownOn("mute", desk.state().levels().mute());
  if (latch(desk.ui, box, {.name = "Mute", .icon = icon::kMute, .caption = muted ? "Muted" : ""}, muted, kAlarm)) {
    desk.rig.set("mute", muted ? 0 : 1, performing([&](pb::Perform& perform) { perform.set_mute(!muted); }));
  }
}

Row presetRow(const Desk& desk, uint32_t preset) {
  const pb::State& state = desk.state();
  const auto& slots = entryOf(state.banks(), state.position().bank()).presets();
  const auto slot = static_cast<uint32_t>(std::find(slots.begin(), slots.end(), preset) - slots.begin()) + 1;
  const pb::PresetInfo& info = entryOf(state.presets(), preset);
  const bool playing = preset == state.current().preset();
  const char* mark = playing ? "Playing" : "";
  return {.title = info.name(),
          .value = info.edited() ? fmt::format("{}{}", mark, playing ? ", unsaved" : "Unsaved") : mark,
          .icon = playing ? icon::kSpeaker : icon::kPedal,
          .colour = slotColour(slots.empty() ? 0 : slot)};
}

}  // namespace backline::controller
