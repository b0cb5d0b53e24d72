// One preset's blocks in a row, and the spillover that lets them ring out after the preset is left.
#pragma once

#include "dsp/engine/block.hpp"
#include "dsp/engine/linked.hpp"

namespace backline::dsp {

/// A chain fades in at its output, and out at its spill point: the input of its first block with a tail, if it has
/// one. What comes before that point is cut cleanly, however nonlinear, and what comes after it rings out.
/// Like a block, it belongs to the audio thread between construction and destruction. It starts left.
class Chain {
 public:
  explicit Chain(SampleRate rate) : rate_(rate) {}

  /// At the front if `after` is null.
  void insert(Block& block, Block* after);
  void setBypassed(Block& block, bool bypassed) const;
  void remove(Block& block);

  /// Starts a crossfade. Every chain is told of every change, so that the fades keep summing to 1.
  void setPlaying(bool playing);

  /// It will not play again: it leaves the engine when its tail has ended.
  void strike() { struck_ = true; }

  /// Fades out its tails now: all of it if it has been left, or else its bypassed blocks.
  void cutShort();
  void finishFades();

  /// Turns the dry signal into this chain's share of the output. Returns how many blocks blew up.
  unsigned process(StereoBlock audio);

  /// Unlinks each removed block whose tail has ended, if `hand_back` takes it.
  template <typename HandBack>
  void releaseBlocks(HandBack hand_back) {
    if (leaving_ == 0) {
      return;
    }
    blocks_.removeIf([&](Block& block) {
      Block* const following = block.next;
      if (!block.removed() || !block.asleep() || !hand_back(block)) {
        return false;
      }
      spill_point_ = spill_point_ == &block ? following : spill_point_;
      --leaving_;
      return true;
    });
  }

  [[nodiscard]] bool sounding() const { return sounding_; }
  [[nodiscard]] bool hasTails() const;
  [[nodiscard]] bool finished() const { return struck_ && !sounding_; }

  Chain* next = nullptr;

 private:
  [[nodiscard]] bool isTail(const Block& block) const;

  SampleRate rate_;
  Linked<Block> blocks_;
  Block* spill_point_ = nullptr;
  Fader presence_{0};
  size_t leaving_ = 0;
  bool playing_ = false;
  bool sounding_ = false;
  bool struck_ = false;
};

}  // namespace backline::dsp
