#include "server/rig/sound.hpp"

#include "base/error.hpp"
#include "dsp/engine/patchbay.hpp"

namespace backline {

void Sound::attach(dsp::Patchbay* patchbay) {
  patchbay_ = patchbay;
  granted_gains_ = {1, 1};
  pending_ = true;
  grant();
}

void Sound::want(Wanted wanted) {
  wanted_ = std::move(wanted);
  pending_ = true;
  grant();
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
  if (std::exchange(afresh_, false)) {
    patchbay_->strike(wanted_.preset);
  }
  patchbay_->play(wanted_.preset, wanted_.chain);
  if (const std::pair gains{wanted_.input_gain, wanted_.output_gain}; std::exchange(granted_gains_, gains) != gains) {
    patchbay_->setGains(gains.first, gains.second);
  }
  pending_ = false;
}

bool Sound::tend() {
  if (!patchbay_) {
    return false;
  }
  patchbay_->collect();
  grant();
  std::set<uint32_t> cold = wanted_.warm;
  for (const uint32_t preset : patchbay_->staged()) {
    if (cold.erase(preset) == 0 && preset != wanted_.preset) {
      patchbay_->strike(preset);
    }
  }
  if (cold.empty() || patchbay_->congested()) {
    return false;
  }
  try {
    patchbay_->stage(*cold.begin(), chain_of_(*cold.begin()));
  } catch (const Error&) {
    wanted_.warm.erase(*cold.begin());  // whoever chooses it is told why it cannot be played
  }
  return cold.size() > 1;
}

}  // namespace backline
