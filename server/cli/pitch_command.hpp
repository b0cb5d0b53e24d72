// `backline pitch`: the pitch or the onsets of a recording, as CSV.
#pragma once

#include <string>

namespace backline {

struct PitchOptions {
  std::string input;
  std::string instrument = "any";
  std::string method;   ///< Empty for the default. "spectrum" may be followed by settings, as in chain text.
  bool onsets = false;  ///< Prints onset times instead; `method` then names an onset method.
};

/// Prints to stdout as it reads. Throws for an unknown instrument or method, or a file that is not audio.
void pitchCommand(const PitchOptions& options);

}  // namespace backline
