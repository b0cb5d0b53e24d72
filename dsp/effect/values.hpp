// Parameter values to and from text, with the checks that every way into the rig shares.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dsp/effect/effect.hpp"

namespace backline::dsp {

/// A position in `type.params`. Throws an error that names the nearest id.
size_t findParam(const EffectType& type, std::string_view id);

/// Null if the effect takes no file.
const Param* fileParam(const EffectType& type);

std::vector<double> defaultValues(const EffectType& type);

/// Returns `value`, or throws if the parameter cannot take it.
double checkedValue(const EffectType& type, size_t param, double value);

/// Reads a number, a choice's name, or on/off, as the parameter requires.
double parseValue(const EffectType& type, size_t param, std::string_view text);

/// Text that `parseValue` reads back exactly.
std::string formatValue(const Param& param, double value);

std::string_view categoryName(Category category);

}  // namespace backline::dsp
