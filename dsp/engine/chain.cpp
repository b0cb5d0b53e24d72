#include "dsp/engine/chain.hpp"

#include "dsp/engine/timing.hpp"

namespace backline::dsp {
namespace {

/// Removed blocks that may ring out in one chain at once. It bounds the CPU and memory that a burst of edits can take.
constexpr size_t kMaxRemovedTails = 8;

}  // namespace

void Chain::insert(Block& block, Block* after) {
  blocks_.insert(block, after);
  block.setLeft(!playing_);
}

void Chain::setBypassed(Block& block, bool bypassed) const {
  block.setBypassed(bypassed);
  if (!sounding_) {
    block.finishFades();
    block.sleep();
  }
}

void Chain::remove(Block& block) {
  setBypassed(block, true);
  block.markRemoved();
  ++leaving_;
  // A replacement goes in before the block that it replaces, so the oldest tails tend to come last.
  size_t tails = 0;
  for (Block& other : blocks_) {
    if (other.removed() && other.ringing() && !other.tailIsCut() && &other != &block && ++tails >= kMaxRemovedTails) {
      other.cutShort();
    }
  }
}

void Chain::setPlaying(bool playing) {
  // Moving the spill point while the signal there is partly faded, or past a ringing tail, would make a step.
  const bool movable = presence_.open() || !sounding_;
  playing_ = playing;
  sounding_ = sounding_ || playing;
  presence_.fadeTo(playing ? 1 : 0, rate_.frames(kCrossfade));
  Block* first_ringing = nullptr;
  for (Block& block : blocks_) {
    block.setLeft(!playing);
    first_ringing = !first_ringing && block.ringing() ? &block : first_ringing;
  }
  if (movable) {
    spill_point_ = playing ? nullptr : first_ringing;  // one that starts from silence has no tail to spare
  }
}

bool Chain::isTail(const Block& block) const {
  return !block.asleep() && !block.tailIsCut() && (!playing_ || block.bypassed());
}

bool Chain::hasTails() const {
  bool any = false;
  for (const Block& block : blocks_) {
    any = any || isTail(block);
  }
  return any && !presence_.moving();
}

void Chain::cutShort() {
  for (Block& block : blocks_) {
    if (isTail(block)) {
      block.cutShort();
    }
  }
}

void Chain::finishFades() {
  presence_.finish();
  for (Block& block : blocks_) {
    block.finishFades();
  }
}

unsigned Chain::process(StereoBlock audio) {
  const bool fed = !presence_.closed();
  bool spilled = false;
  unsigned blown = 0;
  sounding_ = fed;
  for (Block& block : blocks_) {
    if (&block == spill_point_) {
      presence_.apply(audio);
      spilled = true;
    }
    if (fed || spilled) {
      blown += block.process(audio, !sounding_) ? 0 : 1;
      sounding_ = sounding_ || !block.asleep();
    } else {
      block.sleep();
    }
  }
  if (!spilled) {
    presence_.apply(audio);
  }
  return blown;
}

}  // namespace backline::dsp
