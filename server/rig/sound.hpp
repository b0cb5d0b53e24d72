// Keeps an engine in step with what the rig wants to hear, whether or not there is an engine just now.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>

#include "dsp/chain/chain_spec.hpp"

namespace backline {

namespace dsp {
class Block;
class Patchbay;
enum class Use;
}  // namespace dsp

class Sound {
 public:
  /// Gives a preset's chain, or throws.
  using ChainOf = std::function<dsp::ChainSpec(uint32_t preset)>;

  /// Builds a block that has a file, and delivers it on this thread, at once or later.
  using Deliver = std::function<void(std::unique_ptr<dsp::Block>)>;
  using Workshop = std::function<void(const dsp::BlockSpec&, dsp::SampleRate, dsp::Use, Deliver)>;

  struct Wanted {
    uint32_t preset = 0;
    dsp::ChainSpec chain;
    std::set<uint32_t> warm;  ///< Presets that are one press away.
    float input_gain = 1;
    float output_gain = 1;
  };

  explicit Sound(ChainOf chain_of) : chain_of_(std::move(chain_of)) {}

  void setWorkshop(Workshop workshop) { workshop_ = std::move(workshop); }

  /// Null while there is no audio device.
  void attach(dsp::Patchbay* patchbay);

  /// Takes effect at once, unless the engine is congested or a file must be loaded; then the latest wish is granted by
  /// `tend`.
  void want(Wanted wanted);

  /// The next `want` crossfades to a new chain, even within one preset.
  void startAfresh() { afresh_ = true; }

  /// The chains that name this file were built while it was lost, and are built again from the next `want` on.
  void reload(const std::string& file);

  /// The playing chain carries on as another preset's.
  void rekey(uint32_t from, uint32_t to);

  /// Does one piece of the work that a press does not wait for. Returns whether there is more.
  bool tend();

 private:
  void grant();
  bool gather(std::optional<uint32_t> preset, const dsp::ChainSpec& chain);

  ChainOf chain_of_;
  Workshop workshop_;
  uint64_t attachments_ = 0;
  bool ordered_ = false;
  dsp::Patchbay* patchbay_ = nullptr;
  Wanted wanted_;
  std::pair<float, float> granted_gains_{1, 1};
  bool pending_ = false;
  bool afresh_ = false;
};

}  // namespace backline
