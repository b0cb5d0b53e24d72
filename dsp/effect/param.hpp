// The one declaration of a parameter. The protocol, the command line and the reference page all derive from it.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "dsp/effect/asset.hpp"

namespace backline::dsp {

enum class ParamKind { kNumber, kChoice, kToggle, kFile };

/// How a knob's travel maps to its value. A logarithmic range must lie above zero.
enum class Taper { kLinear, kLog };

/// What the host does when the value changes.
enum class OnChange {
  kSet,         ///< Calls `Effect::set` on the audio thread.
  kRebuild,     ///< Makes a new instance off the audio thread and crossfades to it; the old one's tail rings out.
  kHoldSwitch,  ///< Like `kSet`, but the toggle follows the player's hold switch and is never stored in a preset.
};

/// Every value is a number in its real unit: a choice is its position in `choices`, and a toggle is 0 or 1.
struct Param {
  std::string_view id;
  std::string_view name;
  ParamKind kind = ParamKind::kNumber;
  double min = 0;
  double max = 1;
  double initial = 0;
  std::string_view unit;
  Taper taper = Taper::kLinear;
  std::span<const std::string_view> choices;
  OnChange on_change = OnChange::kSet;
  std::string_view help;
  AssetKind asset = {};  ///< What a file must be.
  bool follows_tempo = false;
  bool whole = false;  ///< A number that counts something: the effect rounds it, and controls should step.
};

struct Range {
  double min;
  double max;
  double initial;
  std::string_view unit = {};
  Taper taper = Taper::kLinear;
};

constexpr Param number(std::string_view id, std::string_view name, Range range, std::string_view help) {
  return {.id = id,
          .name = name,
          .min = range.min,
          .max = range.max,
          .initial = range.initial,
          .unit = range.unit,
          .taper = range.taper,
          .help = help};
}

constexpr Param counting(Param param) {
  param.whole = true;
  return param;
}

/// The first choice is the default. An effect's parameters are one object in the whole program, so `choices` must be
/// too: a static member, or `inline`.
constexpr Param choice(std::string_view id, std::string_view name, std::span<const std::string_view> choices,
                       std::string_view help, OnChange on_change = OnChange::kSet) {
  return {.id = id,
          .name = name,
          .kind = ParamKind::kChoice,
          .max = static_cast<double>(choices.size() - 1),
          .choices = choices,
          .on_change = on_change,
          .help = help};
}

constexpr Param toggle(std::string_view id, std::string_view name, bool initial, std::string_view help,
                       OnChange on_change = OnChange::kSet) {
  return {.id = id,
          .name = name,
          .kind = ParamKind::kToggle,
          .initial = initial ? 1.0 : 0.0,
          .on_change = on_change,
          .help = help};
}

/// An effect has one at most. Its value is always 0; the data comes in `EffectSetup::asset`.
constexpr Param file(std::string_view id, std::string_view name, AssetKind asset, std::string_view help) {
  return {.id = id,
          .name = name,
          .kind = ParamKind::kFile,
          .max = 0,
          .on_change = OnChange::kRebuild,
          .help = help,
          .asset = asset};
}

}  // namespace backline::dsp
