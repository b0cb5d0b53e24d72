#include "server/audio/busy_cards.hpp"

#include <fstream>
#include <vector>

#include "base/text.hpp"

namespace backline {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> entriesOf(const fs::path& folder, std::string_view prefix) {
  std::vector<fs::path> entries;
  std::error_code absent;
  for (const fs::path& entry : fs::directory_iterator(folder, absent)) {
    if (entry.filename().string().starts_with(prefix)) {
      entries.push_back(entry);
    }
  }
  return entries;
}

std::string firstLine(const fs::path& path, const std::string& otherwise) {
  std::string line;
  return std::getline(std::ifstream(path), line) ? printable(line) : otherwise;
}

/// A stream's status is "closed", or has a line such as "owner_pid   : 812".
std::string ownerOf(const fs::path& stream) {
  std::ifstream status(stream / "status");
  std::string word;
  while (status >> word && word != "owner_pid") {
  }
  return status >> word >> word ? word : "";
}

}  // namespace

std::set<BusyCard> busyCards(const fs::path& proc) {
  std::set<BusyCard> busy;
  for (const fs::path& card : entriesOf(proc / "asound", "card")) {
    for (const fs::path& device : entriesOf(card, "pcm")) {
      for (const fs::path& stream : entriesOf(device, "sub")) {
        if (const std::string owner = ownerOf(stream); !owner.empty()) {
          busy.insert({firstLine(card / "id", card.filename()), firstLine(proc / owner / "comm", "another program"),
                       device.string().ends_with('c')});
        }
      }
    }
  }
  return busy;
}

}  // namespace backline
