// Every effect that the rig offers.
#pragma once

#include <span>
#include <string_view>

#include "dsp/effect/effect.hpp"

namespace backline::dsp {

std::span<const EffectType* const> catalogue();

/// Throws an error that names the nearest id.
const EffectType& findEffect(std::string_view id);

}  // namespace backline::dsp
