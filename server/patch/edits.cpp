#include "server/patch/edits.hpp"

#include "dsp/chain/chain_text.hpp"
#include "proto/state/patch_text.hpp"
#include "proto/state/protocol.hpp"
#include "server/patch/bindings.hpp"
#include "server/patch/patch.hpp"

namespace backline {
namespace {

int indexAt(const pb::Patch& patch, uint32_t position) {
  if (patch.blocks().empty()) {
    throw Error(Fault::kOutOfRange, "there is no block {}: the chain is empty", position);
  }
  if (position < 1 || position > static_cast<uint32_t>(patch.blocks_size())) {
    throw Error(Fault::kOutOfRange, "there is no block {}: the chain's positions go from 1 to {}", position,
                patch.blocks_size());
  }
  return static_cast<int>(position) - 1;
}

void moveBlock(pb::Patch& patch, int from, int to) {
  for (const int step = to > from ? 1 : -1; from != to; from += step) {
    patch.mutable_blocks()->SwapElements(from, from + step);
  }
}

void dropOrphanedBindings(pb::Patch& patch) {
  BindingList& bindings = *patch.mutable_bindings();
  const auto orphaned = [&](pb::Binding& binding) {
    const pb::Binding::Target* target = targetOf(binding);
    return target != nullptr && target->has_block() && positionOf(patch, target->block()) == 0;
  };
  bindings.erase(std::remove_if(bindings.begin(), bindings.end(), orphaned), bindings.end());
}

void insertBlock(pb::Patch& patch, const pb::Edit::Insert& insert, dsp::BlockId id) {
  pb::Block& block = *patch.add_blocks();
  block = insert.block();
  block.set_id(id);
  if (insert.position() != 0) {
    moveBlock(patch, patch.blocks_size() - 1, indexAt(patch, insert.position()));
  }
}

}  // namespace

int findBlock(const pb::Patch& patch, const pb::BlockRef& ref) {
  if (!ref.has_id()) {
    return indexAt(patch, ref.position());
  }
  const int position = positionOf(patch, ref.id());
  if (position == 0) {
    throw Error(Fault::kConflict, "that block is no longer in the chain");
  }
  return position - 1;
}

pb::Patch edited(pb::Patch patch, const pb::Edit& edit, dsp::BlockId free_id) {
  switch (edit.what_case()) {
    case pb::Edit::kChainText:
      *patch.mutable_blocks() = renumbered(toMessage(dsp::parseChain(edit.chain_text())), free_id).blocks();
      dropOrphanedBindings(patch);
      break;
    case pb::Edit::kPatch:
      dsp::checkChainLength(static_cast<size_t>(edit.patch().blocks_size()));
      return renumbered(edit.patch(), free_id);
    case pb::Edit::kSet:  // of two settings for one parameter, the later counts
      *patch.mutable_blocks(findBlock(patch, edit.set().block()))->add_settings() = edit.set().setting();
      break;
    case pb::Edit::kBypass:
      patch.mutable_blocks(findBlock(patch, edit.bypass().block()))->set_bypassed(edit.bypass().bypassed());
      break;
    case pb::Edit::kInsert:
      insertBlock(patch, edit.insert(), free_id);
      break;
    case pb::Edit::kRemove:
      patch.mutable_blocks()->DeleteSubrange(findBlock(patch, edit.remove()), 1);
      dropOrphanedBindings(patch);
      break;
    case pb::Edit::kMove:
      moveBlock(patch, findBlock(patch, edit.move().block()), indexAt(patch, edit.move().position()));
      break;
    case pb::Edit::kBind:
      *patch.add_bindings() = edit.bind();
      break;
    default:
      throw unknownRequest();
  }
  return patch;
}

}  // namespace backline
