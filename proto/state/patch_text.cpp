#include "proto/state/patch_text.hpp"

#include <fmt/core.h>

namespace backline {
namespace {

std::string targetText(const pb::Binding::Target& target, const pb::Patch& patch) {
  return target.has_effect() ? target.effect() : std::to_string(positionOf(patch, target.block()));
}

}  // namespace

std::string valueText(const pb::Setting& setting) {
  if (setting.has_number()) {
    return fmt::format("{}", setting.number());
  }
  if (setting.has_toggle()) {
    return setting.toggle() ? "on" : "off";
  }
  const bool plain = !setting.text().empty() && setting.text().find_first_of(" |'\"") == std::string::npos;
  const char quote = setting.text().find('"') == std::string::npos ? '"' : '\'';
  return plain ? setting.text() : quote + setting.text() + quote;
}

std::string blockText(const pb::Block& block) {
  std::string text = block.effect();
  for (const pb::Setting& setting : block.settings()) {
    text += fmt::format(" {}={}", setting.param(), valueText(setting));
  }
  return block.bypassed() ? text + " bypass=on" : text;
}

std::string chainText(const pb::Patch& patch) {
  std::string text;
  for (const pb::Block& block : patch.blocks()) {
    text += (text.empty() ? "" : " | ") + blockText(block);
  }
  return text;
}

std::string jobText(const pb::Binding& binding, const pb::Patch& patch) {
  if (binding.has_sweep()) {
    const pb::Binding::Sweep& sweep = binding.sweep();
    return fmt::format("set {} {} {} {}", targetText(sweep.target(), patch), sweep.param(), sweep.from(), sweep.to());
  }
  return binding.has_bypass() ? "bypass " + targetText(binding.bypass(), patch) : binding.action();
}

int positionOf(const pb::Patch& patch, uint32_t block_id) {
  for (int index = 0; index < patch.blocks_size(); ++index) {
    if (patch.blocks(index).id() == block_id) {
      return index + 1;
    }
  }
  return 0;
}

}  // namespace backline
