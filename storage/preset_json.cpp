#include "storage/preset_json.hpp"

#include <array>
#include <nlohmann/json.hpp>
#include <set>

#include "base/names.hpp"
#include "proto/state/patch_text.hpp"
#include "proto/state/protocol.hpp"
#include "storage/content.hpp"

namespace backline::storage {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::string_view kFormat = "backline-preset";
constexpr int kFormatVersion = 1;
constexpr auto kSwitchKinds = std::to_array<std::string_view>({"either", "momentary", "latching"});
constexpr int kDeepestNesting = 8;
constexpr size_t kMostKeys = 256;
constexpr size_t kMostItems = 20000;

Json valueToJson(const pb::Setting& setting) {
  if (setting.has_number()) {
    const double number = setting.number();
    return number == std::round(number) && std::abs(number) < 1e9 ? Json(static_cast<int64_t>(number)) : Json(number);
  }
  return setting.has_toggle() ? Json(setting.toggle()) : Json(setting.text());
}

Json targetToJson(const pb::Binding::Target& target, const pb::Patch& patch) {
  return target.has_effect() ? Json(target.effect()) : Json(positionOf(patch, target.block()));
}

Json bindingToJson(const pb::Binding& binding, const pb::Patch& patch) {
  Json json{{"control", binding.control()}};
  if (binding.has_sweep()) {
    json["block"] = targetToJson(binding.sweep().target(), patch);
    json["param"] = binding.sweep().param();
    json["from"] = binding.sweep().from();
    json["to"] = binding.sweep().to();
  } else if (binding.has_bypass()) {
    json["bypass"] = targetToJson(binding.bypass(), patch);
  } else {
    json["action"] = binding.action();
  }
  if (binding.switch_kind() != pb::Binding::EITHER) {
    json["switch"] = folded(pb::Binding::Switch_Name(binding.switch_kind()));
  }
  return json;
}

/// A JSON object that knows where it stands in the file, so that every complaint can say so.
class Fields {
 public:
  Fields(const Json& json, std::string place, std::initializer_list<std::string_view> keys)
      : json_(json), place_(std::move(place)) {
    if (!json.is_object()) {
      throw Error(Fault::kMalformed, "{} must be a JSON object", place_);
    }
    for (const auto& item : json.items()) {  // a misspelt key would otherwise lose its value in silence
      if (std::find(keys.begin(), keys.end(), item.key()) == keys.end()) {
        throw Error(Fault::kUnknownName, "in {}, {}", place_, unknownName("key", item.key(), keys).what());
      }
    }
  }

  [[nodiscard]] bool has(const char* key) const { return json_.contains(key); }
  [[nodiscard]] std::string text(const char* key) const { return get(key, &Json::is_string, "text"); }
  [[nodiscard]] double number(const char* key) const { return get(key, &Json::is_number, "a number"); }
  [[nodiscard]] bool flag(const char* key) const { return get(key, &Json::is_boolean, "true or false"); }
  [[nodiscard]] const Json& list(const char* key) const { return get(key, &Json::is_array, "a list"); }
  [[nodiscard]] const Json& object(const char* key) const { return get(key, &Json::is_object, "an object"); }

  [[nodiscard]] pb::Binding::Target target(const char* key) const {
    pb::Binding::Target target;
    if (has(key) && json_[key].is_string()) {
      target.set_effect(text(key));
    } else {
      const uint64_t position = get(key, &Json::is_number_unsigned, "a block's position or an effect's id");
      target.set_block(static_cast<uint32_t>(std::min<uint64_t>(position, UINT32_MAX)));
    }
    return target;
  }

 private:
  const Json& get(const char* key, bool (Json::*fits)() const noexcept, const char* kind) const {
    if (!has(key) || !(json_[key].*fits)()) {
      throw Error(Fault::kMalformed, "{} needs \"{}\", as {}", place_, key, kind);
    }
    return json_[key];
  }

  const Json& json_;
  std::string place_;
};

void readSettings(const Json& params, pb::Block& block) {
  for (const auto& item : params.items()) {
    pb::Setting& setting = *block.add_settings();
    setting.set_param(item.key());
    if (item.value().is_number()) {
      setting.set_number(item.value());
    } else if (item.value().is_boolean()) {
      setting.set_toggle(item.value());
    } else if (item.value().is_string()) {
      setting.set_text(item.value().get<std::string>());
    } else {
      throw Error(Fault::kMalformed, "{} in block {} must be a number, text, true or false", inQuotes(item.key()),
                  block.id());
    }
  }
}

void readBlock(const Json& json, pb::Patch& patch) {
  pb::Block& block = *patch.add_blocks();
  block.set_id(static_cast<uint32_t>(patch.blocks_size()));
  const Fields fields(json, fmt::format("block {}", block.id()), {"effect", "bypassed", "params"});
  block.set_effect(fields.text("effect"));
  block.set_bypassed(fields.has("bypassed") && fields.flag("bypassed"));
  if (fields.has("params")) {
    readSettings(fields.object("params"), block);
  }
}

void readBinding(const Json& json, pb::Patch& patch) {
  pb::Binding& binding = *patch.add_bindings();
  const Fields fields(json, fmt::format("control {}", patch.bindings_size()),
                      {"control", "action", "bypass", "block", "param", "from", "to", "switch"});
  binding.set_control(fields.text("control"));
  if (fields.has("switch")) {
    binding.set_switch_kind(
        static_cast<pb::Binding::Switch>(findName("kind of switch", fields.text("switch"), kSwitchKinds)));
  }
  if (fields.has("action")) {
    binding.set_action(fields.text("action"));
  } else if (fields.has("bypass")) {
    *binding.mutable_bypass() = fields.target("bypass");
  } else {
    pb::Binding::Sweep& sweep = *binding.mutable_sweep();
    *sweep.mutable_target() = fields.target("block");
    sweep.set_param(fields.text("param"));
    if (fields.has("from")) {
      sweep.set_from(fields.number("from"));
    }
    if (fields.has("to")) {
      sweep.set_to(fields.number("to"));
    }
  }
}

void readEmbedded(const Json& json, PresetFile& file) {
  const Fields fields(json, fmt::format("asset {}", file.assets.size() + 1), {"name", "sha256", "base64"});
  std::optional<std::string> content = fromBase64(fields.text("base64"));
  if (!content || contentHash(*content) != folded(fields.text("sha256"))) {
    throw Error(Fault::kMalformed, "its copy of {} is damaged; export the preset again", inQuotes(fields.text("name")));
  }
  file.assets[fields.text("name")] = std::move(*content);
}

Json parseJson(std::string_view text) {
  if (text.size() > kMaxPartedBytes) {
    throw Error(Fault::kTooLarge, "it has {} bytes, and a preset may have {}", text.size(), kMaxPartedBytes);
  }
  std::vector<std::set<std::string>> open_objects;
  size_t items = 0;
  const auto watch = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    if (depth > kDeepestNesting || ++items > kMostItems ||
        (!open_objects.empty() && open_objects.back().size() > kMostKeys)) {
      throw Error(Fault::kMalformed, "it is not a Backline preset: it is nested too deeply or has too many entries");
    }
    if (event == Json::parse_event_t::object_start) {
      open_objects.emplace_back();
    } else if (event == Json::parse_event_t::object_end) {
      open_objects.pop_back();
    } else if (event == Json::parse_event_t::key && !open_objects.back().insert(parsed).second) {
      throw Error(Fault::kMalformed, "{} is given twice in one place; keep one", inQuotes(parsed.get<std::string>()));
    }
    return true;
  };
  try {
    return Json::parse(text, watch, /*allow_exceptions=*/true, /*ignore_comments=*/true);
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    throw Error(Fault::kMalformed, "it is not valid JSON:{}", cause.substr(cause.find(']') + 1, 200));
  }
}

}  // namespace

std::string presetToJson(const PresetFile& file) {
  const pb::Preset& preset = file.preset;
  Json json{{"format", kFormat}, {"version", kFormatVersion}, {"name", preset.name()}, {"chain", Json::array()}};
  for (const pb::Block& block : preset.patch().blocks()) {
    Json params = Json::object();
    for (const pb::Setting& setting : block.settings()) {
      params[setting.param()] = valueToJson(setting);
    }
    json["chain"].push_back({{"effect", block.effect()}, {"bypassed", block.bypassed()}, {"params", params}});
  }
  for (const pb::Binding& binding : preset.patch().bindings()) {
    json["controls"].push_back(bindingToJson(binding, preset.patch()));
  }
  for (const auto& [name, content] : file.assets) {
    json["assets"].push_back({{"name", name}, {"sha256", contentHash(content)}, {"base64", toBase64(content)}});
  }
  return json.dump(2) + "\n";
}

PresetFile presetFromJson(std::string_view text) {
  const Json json = parseJson(text);
  if (!json.is_object() || !json.contains("format") || json["format"] != kFormat) {
    throw Error(Fault::kMalformed, R"(it is not a Backline preset: it lacks "format": "{}")", kFormat);
  }
  if (json.contains("version") && json["version"].is_number() && json["version"] > kFormatVersion) {
    throw Error(Fault::kUnsupported,
                "it is from a newer Backline (version {}, and this one reads up to {}); upgrade Backline",
                json["version"].dump(), kFormatVersion);
  }
  const Fields fields(json, "the preset", {"format", "version", "name", "chain", "controls", "assets"});
  if (fields.number("version") != kFormatVersion) {
    throw Error(Fault::kMalformed, "there is no preset version {}; the first is 1", fields.number("version"));
  }
  PresetFile file;
  pb::Preset& preset = file.preset;
  preset.set_name(fields.text("name"));
  for (const Json& block : fields.list("chain")) {
    readBlock(block, *preset.mutable_patch());
  }
  if (fields.has("controls")) {
    for (const Json& binding : fields.list("controls")) {
      readBinding(binding, *preset.mutable_patch());
    }
  }
  if (fields.has("assets")) {
    for (const Json& asset : fields.list("assets")) {
      readEmbedded(asset, file);
    }
  }
  return file;
}

}  // namespace backline::storage
