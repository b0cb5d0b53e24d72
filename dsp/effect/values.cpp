#include "dsp/effect/values.hpp"

#include <array>

#include "base/names.hpp"
#include "base/text.hpp"

namespace backline::dsp {

size_t findParam(const EffectType& type, std::string_view id) {
  std::vector<std::string_view> known;
  for (const Param& param : type.params) {
    if (sameName(param.id, id)) {
      return known.size();
    }
    known.push_back(param.id);
  }
  throw unknownName(fmt::format("{} parameter", type.id), id, known);
}

const Param* fileParam(const EffectType& type) {
  const auto param = std::find_if(type.params.begin(), type.params.end(),
                                  [](const Param& one) { return one.kind == ParamKind::kFile; });
  return param == type.params.end() ? nullptr : &*param;
}

std::vector<double> defaultValues(const EffectType& type) {
  std::vector<double> values;
  for (const Param& param : type.params) {
    values.push_back(param.initial);
  }
  return values;
}

double checkedValue(const EffectType& type, size_t param, double value) {
  const Param& spec = type.params[param];
  const bool whole = spec.kind == ParamKind::kNumber || value == std::round(value);
  if (!(value >= spec.min && value <= spec.max && whole)) {  // written so that NaN fails
    throw Error(Fault::kOutOfRange, "{} {} must be from {} to {}{}{}, not {}", type.id, spec.id, spec.min, spec.max,
                spec.unit.empty() ? "" : " ", spec.unit, value);
  }
  return value;
}

double parseValue(const EffectType& type, size_t param, std::string_view text) {
  const Param& spec = type.params[param];
  const std::string what = fmt::format("{} {}", type.id, spec.id);
  if (spec.kind == ParamKind::kNumber) {
    return checkedValue(type, param, parseNumber(text, what));
  }
  if (spec.kind == ParamKind::kToggle) {
    return parseSwitch(text, what) ? 1 : 0;
  }
  return static_cast<double>(findName(what, text, spec.choices));
}

std::string formatValue(const Param& param, double value) {
  if (param.kind == ParamKind::kChoice) {
    return std::string(param.choices[static_cast<size_t>(value)]);
  }
  if (param.kind == ParamKind::kToggle) {
    return value != 0 ? "on" : "off";
  }
  return fmt::format("{}", value);
}

std::string_view categoryName(Category category) {
  constexpr auto kNames = std::to_array<std::string_view>(
      {"dynamics", "drive", "amp", "cabinet", "filter", "modulation", "delay", "reverb", "sustain", "synth"});
  static_assert(kNames.size() == static_cast<size_t>(Category::kSynth) + 1);
  return kNames[static_cast<size_t>(category)];
}

}  // namespace backline::dsp
