// Keeps an engine in step with what the rig wants to hear, whether or not there is an engine just now.
#pragma once

#include <functional>
#include <set>

#include "dsp/chain/chain_spec.hpp"

namespace backline {

namespace dsp {
class Patchbay;
}

class Sound {
 public:
  /// Gives a preset's chain, or throws.
  using ChainOf = std::function<dsp::ChainSpec(uint32_t preset)>;

  struct Wanted {
    uint32_t preset = 0;
    dsp::ChainSpec chain;
    std::set<uint32_t> warm;  ///< Presets that are one press away.
    float input_gain = 1;
    float output_gain = 1;
  };

  explicit Sound(ChainOf chain_of) : chain_of_(std::move(chain_of)) {}

  /// Null while there is no audio device.
  void attach(dsp::Patchbay* patchbay);

  /// Takes effect at once, unless the engine is congested; then the latest wish is granted by `tend`.
  void want(Wanted wanted);

  /// The next `want` crossfades to a new chain, even within one preset.
  void startAfresh() { afresh_ = true; }

  /// The playing chain carries on as another preset's.
  void rekey(uint32_t from, uint32_t to);

  /// Does one piece of the work that a press does not wait for. Returns whether there is more.
  bool tend();

 private:
  void grant();

  ChainOf chain_of_;
  dsp::Patchbay* patchbay_ = nullptr;
  Wanted wanted_;
  std::pair<float, float> granted_gains_{1, 1};
  bool pending_ = false;
  bool afresh_ = false;
};

}  // namespace backline
