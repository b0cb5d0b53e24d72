// The algebra of state changes, shared by the server, which makes and merges them, and clients, which apply them.
#pragma once

#include "proto/schema/state.pb.h"

namespace backline {

/// Folds `change` into an earlier one, so that applying the result equals applying both in turn.
void mergeChange(pb::State& earlier, const pb::State& change);

void applyChange(pb::State& state, const pb::State& change);

/// The sections and blocks of `after` that differ from `before`. The library and the revision are left out.
pb::State difference(const pb::State& before, const pb::State& after);

void stripLibrary(pb::State& state);

/// The current preset's blocks in signal order, and its bindings.
pb::Patch currentPatch(const pb::State& state);

/// For messages without maps, whose encoding is therefore fixed.
inline bool sameMessage(const google::protobuf::MessageLite& a, const google::protobuf::MessageLite& b) {
  return a.SerializeAsString() == b.SerializeAsString();
}

}  // namespace backline
