// A chain as plain values: what should sound, with nothing built yet.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "dsp/effect/effect.hpp"

namespace backline::dsp {

constexpr size_t kMaxChainBlocks = 32;

/// Stays with a block through every edit of its chain.
using BlockId = uint32_t;

struct BlockSpec {
  BlockId id = 0;
  const EffectType* type = nullptr;
  std::vector<double> values;  ///< One for each of the type's parameters, in range.
  bool bypassed = false;
  std::string file = {};  ///< The name of the effect's file, if it takes one and one is chosen.

  bool operator==(const BlockSpec&) const = default;
};

using ChainSpec = std::vector<BlockSpec>;

}  // namespace backline::dsp
