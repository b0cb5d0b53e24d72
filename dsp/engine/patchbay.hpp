// The control thread's side of the engine: it is told what should sound, and works out the commands that get there.
#pragma once

#include <list>
#include <map>
#include <memory>
#include <optional>

#include "dsp/chain/chain_spec.hpp"
#include "dsp/engine/engine.hpp"

namespace backline::dsp {

/// For any thread but the audio thread.
std::unique_ptr<Block> buildBlock(const BlockSpec& spec, AssetPtr asset, SampleRate rate, Use use);

/// Owns the engine and every chain and block in it, so it must outlive the audio thread's last call to the engine.
class Patchbay {
 public:
  /// The caller's name for a chain, such as a preset's id.
  using Key = uint32_t;

  struct BlockStatus {
    BlockId id;
    bool bypassed;
    EffectStatus status;
    float cost;
    Seconds latency;
  };

  Patchbay(SampleRate rate, Use use) : rate_(rate), use_(use), engine_(rate, use, boundary_) {}

  /// For the audio thread.
  Engine& engine() { return engine_; }

  /// Builds the chain and keeps it ready or, if it is there already, edits it to match `spec`. Blocks that keep their
  /// id and order play on, and the others fade in or ring out.
  void stage(Key key, const ChainSpec& spec);

  /// A block with a file that staging would need, and that has not been supplied. Such blocks take long to build, so
  /// the caller builds them where it can afford to, with `buildBlock`. One that is staged without has no file.
  [[nodiscard]] std::optional<BlockSpec> lacking(std::optional<Key> key, const ChainSpec& spec) const;
  void supply(const BlockSpec& spec, std::unique_ptr<Block> block);
  void dropSupplies() { supplied_.clear(); }

  /// Stages the chain and crossfades to it.
  void play(Key key, const ChainSpec& spec);

  /// Forgets a chain; its tail still rings out. One that is playing goes on until the next `play`.
  void strike(Key key);

  /// Gives a chain another key, with no change to the sound.
  void rekey(Key from, Key to);

  [[nodiscard]] std::vector<Key> staged() const;
  [[nodiscard]] std::vector<Key> stagedWith(const std::string& file) const;

  void setGains(float input, float output) { send(command::SetGains{input, output}); }

  /// Destroys what the audio thread has handed back. Call it regularly.
  void collect();

  /// True while the audio thread is far behind or has stopped. Further calls would only pile up memory.
  [[nodiscard]] bool congested() const;

  /// Of the blocks in the playing chain.
  [[nodiscard]] std::vector<BlockStatus> statuses() const;

  /// Shares of real time: the playing chain's, and that of the dearest of the others.
  [[nodiscard]] std::pair<float, float> costs() const;

  Meters& meters() { return boundary_.meters; }
  [[nodiscard]] SampleRate rate() const { return rate_; }
  [[nodiscard]] Use use() const { return use_; }

  void setTapping(bool tapping) { boundary_.tapping = tapping; }
  bool takeTapped(Tapped& samples) { return boundary_.tapped.try_dequeue(samples); }

  /// Blocks that are built and not yet destroyed.
  [[nodiscard]] size_t blockCount() const;

 private:
  /// A chain that is lent to the audio thread, and what it will be once the commands sent so far are obeyed.
  struct Loan {
    explicit Loan(SampleRate rate) : chain(rate) {}

    Chain chain;
    std::list<std::unique_ptr<Block>> owned;  // those that are ringing out too
    ChainSpec spec;
    std::vector<Block*> blocks;  // in step with `spec`
  };

  void send(const Command& command);
  std::unique_ptr<Block> obtain(const BlockSpec& spec);
  void adjust(Loan& loan, Block* block, const BlockSpec& from, const BlockSpec& to);

  Boundary boundary_;
  SampleRate rate_;
  Use use_;
  std::list<std::pair<BlockSpec, std::unique_ptr<Block>>> supplied_;
  std::list<Loan> loans_;
  std::map<Key, Loan*> staged_;
  Loan* playing_ = nullptr;
  Engine engine_;
};

}  // namespace backline::dsp
