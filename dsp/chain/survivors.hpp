// Which blocks of a chain can play on undisturbed when it is edited.
#pragma once

#include <optional>
#include <vector>

#include "dsp/chain/chain_spec.hpp"

namespace backline::dsp {

/// Whether turning knobs is enough to get from one to the other.
bool canBecome(const BlockSpec& before, const BlockSpec& after);

/// For each block of `after`, its position in `before`, or nothing if it needs a new instance. Survivors keep their
/// order, so when two blocks swap places one is made anew: the one without a tail, if there is a choice.
std::vector<std::optional<size_t>> findSurvivors(const ChainSpec& before, const ChainSpec& after);

}  // namespace backline::dsp
