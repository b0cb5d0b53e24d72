#include "server/rig/sound.hpp"

#include "base/error.hpp"
#include "dsp/engine/patchbay.hpp"

namespace backline {

void Sound::attach(dsp::Patchbay* patchbay) {
  patchbay_ = patchbay;
  ++attachments_;
  granted_gains_ = {1, 1};
  pending_ = true;
  grant();
}

void Sound::want(Wanted wanted) {
  afresh_ = afresh_ && wanted.preset == wanted_.preset;  // another preset's warm chain is as good as new
  wanted_ = std::move(wanted);
  pending_ = true;
  grant();
}

void Sound::reload(const std::string& file) {
  if (!patchbay_) {
    return;
  }
  patchbay_->dropSupplies();
  for (const uint32_t preset : patchbay_->stagedWith(file)) {
    if (preset == wanted_.preset) {
      startAfresh();
    } else {
      patchbay_->strike(preset);
    }
  }
}

void Sound::rekey(uint32_t from, uint32_t to) {
  if (patchbay_) {
    patchbay_->rekey(from, to);
  }
}

void Sound::grant() {
  if (!patchbay_ || !pending_ || patchbay_->congested()) {
    return;
  }
  if (const std::pair gains{wanted_.input_gain, wanted_.output_gain}; std::exchange(granted_gains_, gains) != gains) {
    patchbay_->setGains(gains.first, gains.second);
  }
  if (!gather(afresh_ ? std::nullopt : std::optional(wanted_.preset), wanted_.chain)) {
    return;
  }
  if (std::exchange(afresh_, false)) {
    patchbay_->strike(wanted_.preset);
  }
  patchbay_->play(wanted_.preset, wanted_.chain);
  pending_ = false;
}

/// Whether the chain's blocks with files are all there. They are ordered one at a time, so a burst of changes costs
/// only the one that is under way and the last.
bool Sound::gather(std::optional<uint32_t> preset, const dsp::ChainSpec& chain) {
  while (const std::optional<dsp::BlockSpec> block = patchbay_->lacking(preset, chain)) {
    if (!std::exchange(ordered_, true)) {
      workshop_(*block, patchbay_->rate(), patchbay_->use(), [this, block, attachment = attachments_](auto built) {
        ordered_ = false;
        if (attachment == attachments_) {
          patchbay_->supply(*block, std::move(built));
        }
      });
    }
    if (ordered_) {
      return false;
    }
  }
  return true;
}

bool Sound::tend() {
  if (!patchbay_) {
    return false;
  }
  patchbay_->collect();
  grant();
  if (pending_) {  // the old chain is still heard, and must stay
    return false;
  }
  std::set<uint32_t> cold = wanted_.warm;
  for (const uint32_t preset : patchbay_->staged()) {
    if (cold.erase(preset) == 0 && preset != wanted_.preset) {
      patchbay_->strike(preset);
    }
  }
  if (patchbay_->congested()) {
    return false;
  }
  if (cold.empty()) {
    patchbay_->dropSupplies();
    return false;
  }
  const uint32_t preset = *cold.begin();
  dsp::ChainSpec chain;
  try {
    chain = chain_of_(preset);
  } catch (const Error&) {
    wanted_.warm.erase(preset);  // whoever chooses it is told why it cannot be played
    return true;
  }
  if (!gather(preset, chain)) {
    return false;
  }
  patchbay_->stage(preset, chain);
  return true;
}

}  // namespace backline
