// Between the protocol's patches, which go by name, and the engine's chains. All checking of patches happens here.
#pragma once

#include <functional>

#include "dsp/chain/chain_spec.hpp"
#include "proto/schema/patch.pb.h"

namespace backline {

/// Returns the parameter's position. Throws for an unknown parameter, or a value that it cannot take.
size_t applySetting(dsp::BlockSpec& block, const pb::Setting& setting);

dsp::BlockSpec toSpec(const pb::Block& block);
dsp::ChainSpec toSpec(const pb::Patch& patch);

/// Lists every parameter, in the order of its declaration.
pb::Block toMessage(const dsp::BlockSpec& spec);
pb::Patch toMessage(const dsp::ChainSpec& chain);

/// Moves every hold switch in the chain.
void setHoldSwitches(dsp::ChainSpec& chain, bool down);

/// Sets the time or rate of every block that is synced.
void followTempo(dsp::ChainSpec& chain, double bpm);

/// Gives the name that a file is to go by, or throws.
using FileNamer = std::function<std::string(const std::string& name, dsp::AssetKind kind)>;

/// The patch, with every file's name passed through `name_file`.
pb::Patch withFiles(const pb::Patch& patch, const FileNamer& name_file);

bool usesFile(const pb::Patch& patch, const std::string& name, dsp::AssetKind kind);

/// Whether any hold switch is down.
bool holdsSwitch(const dsp::ChainSpec& chain);

/// The checked form that is stored, in which equal sounds have equal bytes: every parameter listed, hold switches up.
pb::Patch normalised(const pb::Patch& patch);

/// Gives the blocks new ids, from `first_id` on. The bindings follow them.
pb::Patch renumbered(pb::Patch patch, dsp::BlockId first_id);

/// A stored patch, normalised. Parameters that are newer than it take their defaults.
pb::Patch decodePatch(const std::string& bytes);

}  // namespace backline
