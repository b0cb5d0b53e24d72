// Small displays of the rig that more than one screen has.
#pragma once

#include "controller-app/screens/desk/desk.hpp"
#include "controller-app/touch/knob.hpp"

namespace backline::controller {

Range rangeOf(const pb::ParamInfo& info);

Colour effectColour(const pb::EffectInfo& effect);
Icon effectIcon(const pb::EffectInfo& effect);

/// A chain as a row of icons, as many as fit. With `ink`, all in that one colour.
void chainIcons(Desk& desk, Box box, const pb::Patch& patch, std::optional<Colour> ink = std::nullopt);

/// For a share of the audio period.
Colour loadColour(float share);

constexpr float kMeterLabelWidth = 38;

/// Input, left and right.
void meterBridge(Desk& desk, Box box);

void muteButton(Desk& desk, const Box& box);

/// "Preset" rows for a menu or a list: the name, and the colour of its slot if it is in the current bank.
Row presetRow(const Desk& desk, uint32_t preset);

/// The ids in one of the state's maps whose names match, in the order of their names.
std::vector<uint32_t> sortedByName(const auto& map, std::string_view search = {}) {
  std::multimap<std::string, uint32_t> order;
  for (const auto& [id, entry] : map) {
    if (matches(entry.name(), search)) {
      order.emplace(plainLetters(entry.name()), id);
    }
  }
  std::vector<uint32_t> ids;
  ids.reserve(order.size());
  for (const auto& [name, id] : order) {
    ids.push_back(id);
  }
  return ids;
}

}  // namespace backline::controller
