#include "server/ctl/effects_listing.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/names.hpp"

namespace backline {
namespace {

std::string rangeText(const pb::ParamInfo& param) {
  if (param.kind() == pb::ParamInfo::NUMBER) {
    return fmt::format("{} to {}{}{}", param.min(), param.max(), param.unit().empty() ? "" : " ", param.unit());
  }
  if (param.kind() == pb::ParamInfo::FILE) {
    return param.asset() == pb::Asset::AMP_MODEL ? "a .nam file" : "an audio file";
  }
  return param.kind() == pb::ParamInfo::TOGGLE ? "on, off" : fmt::format("{}", fmt::join(param.choices(), ", "));
}

std::string defaultText(const pb::ParamInfo& param) {
  if (param.kind() == pb::ParamInfo::CHOICE) {
    return param.choices(static_cast<int>(param.initial()));
  }
  if (param.kind() == pb::ParamInfo::TOGGLE) {
    return param.initial() != 0 ? "on" : "off";
  }
  return param.kind() == pb::ParamInfo::FILE ? "" : fmt::format("{}", param.initial());
}

nlohmann::ordered_json paramJson(const pb::ParamInfo& param) {
  nlohmann::ordered_json json{{"id", param.id()},
                              {"name", param.name()},
                              {"kind", folded(pb::ParamInfo::Kind_Name(param.kind()))},
                              {"min", param.min()},
                              {"max", param.max()},
                              {"default", param.initial()},
                              {"unit", param.unit()},
                              {"taper", folded(pb::ParamInfo::Taper_Name(param.taper()))},
                              {"choices", std::vector<std::string>(param.choices().begin(), param.choices().end())},
                              {"help", param.help()}};
  if (param.kind() != pb::ParamInfo::NUMBER) {
    json["default"] = defaultText(param);  // as chain text takes it
  }
  return json;
}

void printEffectsJson(const pb::Catalogue& catalogue) {
  auto list = nlohmann::ordered_json::array();
  for (const pb::EffectInfo& effect : catalogue.effects()) {
    auto params = nlohmann::ordered_json::array();
    std::transform(effect.params().begin(), effect.params().end(), std::back_inserter(params), paramJson);
    list.push_back({{"id", effect.id()},
                    {"name", effect.name()},
                    {"category", effect.category()},
                    {"help", effect.help()},
                    {"params", params}});
  }
  fmt::print("{}\n", list.dump(2));
}

}  // namespace

void printEffects(const pb::Catalogue& catalogue, bool json) {
  if (json) {
    printEffectsJson(catalogue);
    return;
  }
  for (const pb::EffectInfo& effect : catalogue.effects()) {
    fmt::print("{}: {}\n", effect.id(), effect.help());
    for (const pb::ParamInfo& param : effect.params()) {
      fmt::print("  {:<26} {:<22} {}\n", param.id() + "=" + defaultText(param), rangeText(param), param.help());
    }
    fmt::print("\n");
  }
}

void printEffectsPage(const pb::Catalogue& catalogue) {
  fmt::print(
      "# Effects\n\n`backline effects --markdown` writes this page from the effects' declarations. In chain text, "
      "every "
      "block also takes\n`bypass=on`.\n");
  for (const pb::EffectInfo& effect : catalogue.effects()) {
    fmt::print("\n## `{}`\n\n{}\n\n| Parameter | Values | Default | What it does |\n|---|---|---|---|\n", effect.id(),
               effect.help());
    for (const pb::ParamInfo& param : effect.params()) {
      fmt::print("| `{}` | {} | {} | {} |\n", param.id(), rangeText(param), defaultText(param), param.help());
    }
  }
}

}  // namespace backline
