// Chains as people type them: `gate | delay time_ms=350 feedback=0.4 | reverb bypass=on`.
#pragma once

#include <string_view>

#include "dsp/chain/chain_spec.hpp"

namespace backline::dsp {

constexpr size_t kMaxChainTextBytes = size_t{64} << 10U;

/// Numbers the blocks from 1. Empty text is a plain wire.
ChainSpec parseChain(std::string_view text);

/// Sets a value or the file's name. Throws if the parameter cannot take it.
void setFromText(BlockSpec& block, size_t param, std::string_view text);

/// Throws if a chain cannot have that many blocks.
void checkChainLength(size_t blocks);

}  // namespace backline::dsp
