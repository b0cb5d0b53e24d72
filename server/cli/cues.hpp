// Commands that `render` gives the rig at set times.
#pragma once

#include <string>
#include <vector>

#include "server/commands/commands.hpp"
#include "server/rig/rig.hpp"

namespace backline {

constexpr double kLatestCueS = 1e6;

class Cue {
 public:
  /// "SECONDS COMMAND"
  explicit Cue(std::string text);

  [[nodiscard]] dsp::Seconds time() const { return time_; }

  /// Whether it may name something in the user's library.
  [[nodiscard]] bool usesLibrary() const;

  void giveTo(Rig& rig) const;

 private:
  void parse();

  std::string text_;
  dsp::Seconds time_;
  const Command* command_ = nullptr;
  std::vector<std::string> arguments_;
};

/// In order of time; those at the same time stay in the order given.
std::vector<Cue> parseCues(const std::vector<std::string>& texts);

}  // namespace backline
