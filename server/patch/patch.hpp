// Between the protocol's patches, which go by name, and the engine's chains. All checking of patches happens here.
#pragma once

#include "dsp/chain/chain_spec.hpp"
#include "proto/schema/patch.pb.h"

namespace backline {

/// Throws for an unknown parameter, or a value that it cannot take.
std::pair<size_t, double> readSetting(const dsp::EffectType& type, const pb::Setting& setting);

dsp::BlockSpec toSpec(const pb::Block& block);
dsp::ChainSpec toSpec(const pb::Patch& patch);

/// Lists every parameter, in the order of its declaration.
pb::Block toMessage(const dsp::BlockSpec& spec);
pb::Patch toMessage(const dsp::ChainSpec& chain);

/// Moves every hold switch in the chain.
void setHoldSwitches(dsp::ChainSpec& chain, bool down);

/// Whether any hold switch is down.
bool holdsSwitch(const dsp::ChainSpec& chain);

/// The checked form that is stored, in which equal sounds have equal bytes: every parameter listed, hold switches up.
pb::Patch normalised(const pb::Patch& patch);

/// Gives the blocks new ids, from `first_id` on. The bindings follow them.
pb::Patch renumbered(pb::Patch patch, dsp::BlockId first_id);

/// A stored patch, normalised. Parameters that are newer than it take their defaults.
pb::Patch decodePatch(const std::string& bytes);

}  // namespace backline
