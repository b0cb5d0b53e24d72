#include "dsp/engine/patchbay.hpp"

#include <new>

#include "base/names.hpp"
#include "dsp/chain/survivors.hpp"

namespace backline::dsp {
namespace {

constexpr size_t kCongestedCommands = 1024;
constexpr size_t kCongestedBlocks = 16 * kMaxChainBlocks;  // more than a full bank and all the tails that may ring

}  // namespace

std::unique_ptr<Block> buildBlock(const BlockSpec& spec, AssetPtr asset, SampleRate rate, Use use) {
  auto block = std::make_unique<Block>(*spec.type, EffectSetup{rate, spec.values, std::move(asset)});
  if (use == Use::kLive) {
    block->startTiming();
  }
  return block;
}

std::optional<BlockSpec> Patchbay::lacking(std::optional<Key> key, const ChainSpec& spec) const {
  const auto survivors = findSurvivors(key && staged_.contains(*key) ? staged_.at(*key)->spec : ChainSpec{}, spec);
  for (size_t index = 0; index < spec.size(); ++index) {
    const auto fits = [&](const auto& supply) { return canBecome(supply.first, spec[index]); };
    if (!spec[index].file.empty() && !survivors[index] && std::none_of(supplied_.begin(), supplied_.end(), fits)) {
      return spec[index];
    }
  }
  return std::nullopt;
}

void Patchbay::supply(const BlockSpec& spec, std::unique_ptr<Block> block) {
  supplied_.emplace_back(spec, std::move(block));
  if (supplied_.size() > kMaxChainBlocks) {
    supplied_.pop_front();
  }
}

std::unique_ptr<Block> Patchbay::obtain(const BlockSpec& spec) {
  const auto supply =
      std::find_if(supplied_.begin(), supplied_.end(), [&](const auto& one) { return canBecome(one.first, spec); });
  if (supply == supplied_.end()) {
    return buildBlock(spec, {}, rate_, use_);
  }
  std::unique_ptr<Block> block = std::move(supply->second);
  for (size_t param = 0; param < spec.values.size(); ++param) {  // a knob may have turned while it was being built
    if (spec.values[param] != supply->first.values[param]) {
      block->set(param, static_cast<float>(spec.values[param]), {});
    }
  }
  supplied_.erase(supply);
  return block;
}

void Patchbay::stage(Key key, const ChainSpec& spec) {
  if (!staged_.contains(key)) {
    staged_[key] = &loans_.emplace_back(rate_);
    send(command::AddChain{&loans_.back().chain});
  }
  Loan& loan = *staged_[key];
  if (loan.spec == spec) {
    return;
  }
  const auto survivors = findSurvivors(loan.spec, spec);

  // Everything is built before anything is sent, so that the whole edit starts within one audio block.
  std::vector<Block*> blocks;
  for (size_t index = 0; index < spec.size(); ++index) {
    blocks.push_back(survivors[index] ? loan.blocks[*survivors[index]]
                                      : loan.owned.emplace_back(obtain(spec[index])).get());
  }
  for (size_t index = 0; index < spec.size(); ++index) {
    if (survivors[index]) {
      adjust(loan, blocks[index], loan.spec[*survivors[index]], spec[index]);
    } else {
      send(command::Insert{&loan.chain, blocks[index], index == 0 ? nullptr : blocks[index - 1]});
      send(command::Bypass{&loan.chain, blocks[index], spec[index].bypassed});
    }
  }
  for (Block* block : loan.blocks) {
    if (std::find(blocks.begin(), blocks.end(), block) == blocks.end()) {
      send(command::Remove{&loan.chain, block});
    }
  }
  loan.spec = spec;
  loan.blocks = std::move(blocks);
}

void Patchbay::adjust(Loan& loan, Block* block, const BlockSpec& from, const BlockSpec& to) {
  for (size_t param = 0; param < to.values.size(); ++param) {
    if (from.values[param] != to.values[param]) {
      send(command::Set{block, param, static_cast<float>(to.values[param])});
    }
  }
  if (from.bypassed != to.bypassed) {
    send(command::Bypass{&loan.chain, block, to.bypassed});
  }
}

void Patchbay::play(Key key, const ChainSpec& spec) {
  stage(key, spec);
  if (Loan* loan = staged_[key]; std::exchange(playing_, loan) != loan) {
    send(command::Play{&loan->chain});
  }
}

void Patchbay::strike(Key key) {
  if (const auto entry = staged_.extract(key)) {
    send(command::Strike{&entry.mapped()->chain});
  }
}

void Patchbay::rekey(Key from, Key to) {
  if (const auto entry = staged_.extract(from)) {
    strike(to);
    staged_[to] = entry.mapped();
  }
}

std::vector<Patchbay::Key> Patchbay::staged() const {
  std::vector<Key> keys;
  for (const auto& [key, loan] : staged_) {
    keys.push_back(key);
  }
  return keys;
}

std::vector<Patchbay::Key> Patchbay::stagedWith(const std::string& file) const {
  std::vector<Key> keys = staged();
  std::erase_if(keys, [&](Key key) {
    const ChainSpec& spec = staged_.at(key)->spec;
    return std::none_of(spec.begin(), spec.end(), [&](const BlockSpec& block) { return sameName(block.file, file); });
  });
  return keys;
}

void Patchbay::collect() {
  for (Returned returned{}; boundary_.returned.try_dequeue(returned);) {
    const auto loan =
        std::find_if(loans_.begin(), loans_.end(), [&](Loan& one) { return &one.chain == returned.chain; });
    if (returned.block) {
      loan->owned.remove_if([&](const auto& block) { return block.get() == returned.block; });
    } else {
      loans_.erase(loan);
    }
  }
}

bool Patchbay::congested() const {
  return boundary_.commands.size_approx() > kCongestedCommands || blockCount() > kCongestedBlocks;
}

std::vector<Patchbay::BlockStatus> Patchbay::statuses() const {
  std::vector<BlockStatus> statuses;
  for (size_t index = 0; playing_ && index < playing_->blocks.size(); ++index) {
    const Block& block = *playing_->blocks[index];
    statuses.push_back(
        {playing_->spec[index].id, playing_->spec[index].bypassed, block.status(), block.cost(), block.latency()});
  }
  return statuses;
}

std::pair<float, float> Patchbay::costs() const {
  std::pair<float, float> costs;
  for (const auto& [key, loan] : staged_) {
    float cost = 0;
    for (size_t index = 0; index < loan->blocks.size(); ++index) {
      cost += loan->spec[index].bypassed ? 0 : loan->blocks[index]->cost();
    }
    float& slot = loan == playing_ ? costs.first : costs.second;
    slot = std::max(slot, cost);
  }
  return costs;
}

size_t Patchbay::blockCount() const {
  size_t count = 0;
  for (const Loan& loan : loans_) {
    count += loan.owned.size();
  }
  return count;
}

void Patchbay::send(const Command& command) {
  if (!boundary_.commands.enqueue(command)) {
    throw std::bad_alloc();
  }
}

}  // namespace backline::dsp
