// The one exception type: a kind for programs, and a sentence for people that names the cause and the remedy.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace backline {

/// The numbers are those of `Failure.Code` in the protocol.
enum class Fault {
  kMalformed = 1,
  kUnknownName = 2,
  kOutOfRange = 3,
  kConflict = 4,
  kTooLarge = 5,
  kUnsupported = 6,
  kStorage = 7,
  kAudioDevice = 8,
  kBusy = 9,
  kNotAllowed = 10,
  kFile = 11,
  kLink = 12,
  kInternal = 13,
};

class Error : public std::runtime_error {
 public:
  template <typename... Args>
  Error(Fault fault, fmt::format_string<Args...> sentence, Args&&... args)
      : std::runtime_error(fmt::format(sentence, std::forward<Args>(args)...)), fault_(fault) {}

  [[nodiscard]] Fault fault() const { return fault_; }

 private:
  Fault fault_;
};

}  // namespace backline
