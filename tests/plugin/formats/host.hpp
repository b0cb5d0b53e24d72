// Just enough of a DAW to load a built plug-in, in each of the three formats.
#pragma once

#include <dlfcn.h>

#include <array>
#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "dsp/core/units.hpp"

namespace backline::test {

/// A parameter, as a host's own editor would show it.
struct HostedParam {
  std::string name;
  std::string unit;  ///< Empty for CLAP, which has none.
  double min = 0;
  double max = 0;
  double initial = 0;
  bool automatable = false;
  bool is_bypass = false;
  std::vector<std::string> steps;  ///< What is shown for each value of a choice.
};

using Channels = std::array<float*, 2>;

class Host {
 public:
  static constexpr int kLongestBlock = 8192;

  Host() = default;
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;
  virtual ~Host() = default;

  [[nodiscard]] virtual std::string name() const = 0;
  [[nodiscard]] virtual std::vector<HostedParam> params() const = 0;

  /// In the parameter's own unit. It arrives with the next block.
  virtual void automate(size_t index, double value) = 0;

  /// In place, and with no allocation of the host's own.
  virtual void process(Channels audio, size_t frames) = 0;

  /// Stops and starts again, as at a jump in the timeline.
  virtual void reactivate() = 0;

  [[nodiscard]] virtual std::string save() = 0;
  virtual void restore(const std::string& state) = 0;
};

// `effect` is an id, such as "synth". Each throws if the plug-in will not load.
std::unique_ptr<Host> hostLv2(std::string_view effect, dsp::SampleRate rate);
std::unique_ptr<Host> hostClap(std::string_view effect, dsp::SampleRate rate);
std::unique_ptr<Host> hostVst3(std::string_view effect, dsp::SampleRate rate);

inline std::string builtPlugin(std::string_view effect, std::string_view extension) {
  return std::string(BACKLINE_BIN "/backline-").append(effect).append(extension);
}

inline void demand(bool holds, const std::string& what) {
  if (!holds) {
    throw std::runtime_error("the plug-in failed to " + what);
  }
}

/// The library stays loaded.
template <typename Symbol>
Symbol* exportOf(const std::string& path, const char* name) {
  void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  demand(library != nullptr, "load from " + path);
  void* symbol = dlsym(library, name);
  demand(symbol != nullptr, std::string("export ") + name);
  return reinterpret_cast<Symbol*>(symbol);
}

}  // namespace backline::test
