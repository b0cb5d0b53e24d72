// Edits of a patch's blocks and bindings.
#pragma once

#include "dsp/chain/chain_spec.hpp"
#include "proto/schema/control.pb.h"

namespace backline {

/// The block's index in `patch`. Throws if there is no such block.
int findBlock(const pb::Patch& patch, const pb::BlockRef& ref);

/// `patch` after `edit`, not yet normalised. New blocks get ids from `free_id` on. Undo, redo and revert need more
/// than a patch, and are the rig's.
pb::Patch edited(pb::Patch patch, const pb::Edit& edit, dsp::BlockId free_id);

}  // namespace backline
