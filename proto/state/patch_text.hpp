// Patches in words. It needs no catalogue, so a client can describe effects that are newer than it is.
#pragma once

#include <string>

#include "proto/schema/patch.pb.h"

namespace backline {

/// The value alone: "350", "sine", "on".
std::string valueText(const pb::Setting& setting);

/// "delay time_ms=350 feedback=0.4 bypass=on"
std::string blockText(const pb::Block& block);

/// Chain text that gives the same sound when it is read back.
std::string chainText(const pb::Patch& patch);

/// What the binding does, in the words that `backline ctl map` takes. `patch` gives the blocks their positions.
std::string jobText(const pb::Binding& binding, const pb::Patch& patch);

/// From 1; 0 if the patch has no such block.
int positionOf(const pb::Patch& patch, uint32_t block_id);

}  // namespace backline
