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

  auto operator<=>(const BusyCard&) const = default;
};

std::set<BusyCard> busyCards(const std::filesystem::path& proc = "/proc");

}  // namespace backline
