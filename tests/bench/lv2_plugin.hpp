// Just enough of an LV2 host to time a peer's effect.
#pragma once

#include <lilv/lilv.h>

#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "dsp/core/frame.hpp"
#include "dsp/core/units.hpp"

namespace backline::bench {

class Lv2Plugin {
 public:
  /// By port symbol. The other controls keep their defaults.
  using Controls = std::map<std::string, float>;

  static bool isInstalled(const std::string& uri);

  /// Throws if the plug-in is missing, will not start, or lacks one of `controls`.
  Lv2Plugin(const std::string& uri, const Controls& controls, dsp::SampleRate rate);
  Lv2Plugin(const Lv2Plugin&) = delete;
  Lv2Plugin& operator=(const Lv2Plugin&) = delete;
  ~Lv2Plugin();

  /// Feeds up to kMaxBlockFrames samples to every input, and returns the first output.
  std::span<const float> process(std::span<const float> input);

  [[nodiscard]] size_t channels() const { return outputs_.size(); }

 private:
  void connect(const LilvPlugin& plugin, Controls controls);

  std::unique_ptr<LilvInstance, void (*)(LilvInstance*)> instance_;
  std::vector<std::vector<float>> ports_;
  std::vector<float*> inputs_;
  std::vector<float*> outputs_;
};

}  // namespace backline::bench
