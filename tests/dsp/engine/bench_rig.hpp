// An engine on the test bench, with commands given at set times.
#pragma once

#include <functional>

#include "dsp/chain/chain_text.hpp"
#include "dsp/engine/patchbay.hpp"
#include "tests/support/signals.hpp"

namespace backline::test {

class BenchRig {
 public:
  explicit BenchRig(const dsp::ChainSpec& first, dsp::Use use = dsp::Use::kOffline)
      : chain(first), patchbay(kTestRate, use) {
    patchbay.play(1, first);
  }
  explicit BenchRig(std::string_view first, dsp::Use use = dsp::Use::kOffline)
      : BenchRig(dsp::parseChain(first), use) {}

  /// Plays `input` from where the last call ended, up to `until_s` or to its end.
  const Signal& play(const Signal& input, double until_s = 1e3, size_t block_frames = 64) {
    StereoSignal block(block_frames);
    for (const size_t end = std::min(input.size(), kTestRate.frames({until_s})); output.size() < end;) {
      const auto frames = std::span(block).first(std::min(block_frames, end - output.size()));
      patchbay.engine().process(std::span(input).subspan(output.size(), frames.size()), frames);
      std::transform(frames.begin(), frames.end(), std::back_inserter(output), std::mem_fn(&dsp::Frame::left));
      patchbay.collect();
    }
    return output;
  }

  /// Goes to a new chain, as a preset change does, and forgets the old one.
  void change(std::string_view text) {
    patchbay.strike(1);
    patchbay.play(1, chain = dsp::parseChain(text));
  }

  void edit(const std::function<void(dsp::ChainSpec&)>& how) {
    how(chain);
    patchbay.stage(1, chain);
  }

  uint32_t chainsSounding() { return patchbay.meters().chains_sounding; }

  dsp::ChainSpec chain;
  dsp::Patchbay patchbay;
  Signal output;
};

inline dsp::BlockSpec newBlock(std::string_view text, dsp::BlockId id) {
  dsp::BlockSpec block = dsp::parseChain(text).at(0);
  block.id = id;
  return block;
}

}  // namespace backline::test
