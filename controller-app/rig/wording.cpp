#include "controller-app/rig/wording.hpp"

#include "base/names.hpp"
#include "base/text.hpp"

namespace backline::controller {

std::string capitalised(std::string text) {
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') {
    text[0] = static_cast<char>(text[0] - 'a' + 'A');
  }
  return text;
}

std::string choiceTitle(std::string choice) {
  std::ranges::replace(choice, '_', ' ');
  return capitalised(std::move(choice));
}

std::string sentence(const std::string& text) {
  return text.empty() || text.ends_with('.') || text.ends_with('?') ? capitalised(text) : capitalised(text) + '.';
}

std::string counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string controlTitle(const std::string& control) {
  if (control.starts_with("buttons") && control.size() == 10) {
    return fmt::format("Buttons {} + {}", control[7], control[9]);
  }
  if (control.starts_with("button")) {
    return "Button " + control.substr(6);
  }
  if (control.starts_with("long")) {
    return fmt::format("Button {}, held", control.substr(4));
  }
  if (control.starts_with("cc")) {
    return "MIDI CC " + control.substr(2);
  }
  if (control == "expression") {
    return "Expression pedal";
  }
  return control == "switch" || control == "knob" ? "Pedal " + control : capitalised(control);
}

std::string jobTitle(const RigLink& rig, const pb::Binding& binding) {
  if (!binding.has_sweep() && !binding.has_bypass()) {
    const std::string& action = binding.action();
    if (action.empty() || action == "none") {
      return "Nothing";
    }
    return action.starts_with("slot") ? "Preset" + action.substr(4) : capitalised(action);
  }
  const pb::Binding::Target& target = binding.has_sweep() ? binding.sweep().target() : binding.bypass();
  const auto block = rig.state().blocks().find(target.block());
  const pb::EffectInfo& effect =
      rig.effect(block == rig.state().blocks().end() ? target.effect() : block->second.effect());
  for (const pb::ParamInfo& param : effect.params()) {
    if (param.id() == binding.sweep().param()) {
      return effect.name() + ": " + param.name();
    }
  }
  return effect.name() + " on/off";
}

std::string plainLetters(std::string_view text) {
  // U+00C0 to U+00FF, whose UTF-8 is C3 80 to C3 BF.
  constexpr std::string_view kLatin = "aaaaaaaceeeeiiiidnoooooxouuuuytsaaaaaaaceeeeiiiidnooooo/ouuuuyty";
  std::string plain;
  for (size_t index = 0; index < text.size(); ++index) {
    const bool latin = text[index] == '\xC3' && index + 1 < text.size();
    plain += latin ? kLatin[static_cast<uint8_t>(text[++index]) & 0x3FU] : text[index];
  }
  return folded(plain);
}

bool matches(std::string_view name, std::string_view search) {
  return search.empty() || plainLetters(name).find(plainLetters(trimmed(search))) != std::string::npos;
}

}  // namespace backline::controller
