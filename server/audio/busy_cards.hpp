// Sound cards that a program has open. PortAudio leaves them out of its list.
#pragma once

#include <filesystem>
#include <set>
#include <string>

namespace backline {

struct BusyCard {
  std::string name;
  std::string program;
  bool captures = false;

  // clang-tidy 14 takes the 0 in the comparisons that the compiler writes for a mistake.
  auto operator<=>(const BusyCard&) const = default;  // NOLINT(modernize-use-nullptr,*-implicit-bool-conversion)
};

std::set<BusyCard> busyCards(const std::filesystem::path& proc = "/proc");

}  // namespace backline
