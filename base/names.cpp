#include "base/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "base/text.hpp"

namespace backline {
namespace {

constexpr size_t kLongestQuote = 200;
constexpr size_t kLongestCompared = 64;  // bounds the work that a long wrong name can cause
constexpr size_t kMostCompared = 32;
constexpr size_t kMostListed = 12;

char foldLetter(char letter) { return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter; }

/// Edit distance in which swapping two neighbours is one edit.
size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<size_t> older(b.size() + 1);
  std::vector<size_t> old(b.size() + 1);
  std::vector<size_t> row(b.size() + 1);
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        row[j] = i + j;
        continue;
      }
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
    older.swap(old);
    old.swap(row);
  }
  return old.back();
}

/// Of a large library, the few that agree with `typed` furthest from its two ends. Comparing all would hold up a press.
std::vector<std::string_view> shortlist(std::string_view typed, std::span<const std::string_view> known) {
  const auto alike = [](char a, char b) { return a == foldLetter(b); };
  std::vector<std::pair<ptrdiff_t, size_t>> ranked;
  for (const std::string_view name : known) {
    const ptrdiff_t front =
        std::mismatch(typed.begin(), typed.end(), name.begin(), name.end(), alike).first - typed.begin();
    const ptrdiff_t back =
        std::mismatch(typed.rbegin(), typed.rend(), name.rbegin(), name.rend(), alike).first - typed.rbegin();
    ranked.emplace_back(-front - back, ranked.size());
  }
  std::vector<std::pair<ptrdiff_t, size_t>> best(std::min(ranked.size(), kMostCompared));
  std::partial_sort_copy(ranked.begin(), ranked.end(), best.begin(), best.end());
  std::vector<std::string_view> names(best.size());
  std::transform(best.begin(), best.end(), names.begin(), [&](const auto& entry) { return known[entry.second]; });
  return names;
}

std::string_view nearest(std::string_view name, std::span<const std::string_view> known) {
  const std::string typed = folded(name.substr(0, kLongestCompared));
  std::string_view best;
  size_t least = std::string::npos;
  for (const std::string_view candidate : shortlist(typed, known)) {
    const std::string other = folded(candidate.substr(0, kLongestCompared));
    // "time" means "time_ms" rather than "tone", although it is more edits away.
    const bool part = typed.size() > 2 && other.find(typed) != std::string::npos;
    const std::string unitless = other.substr(0, other.rfind('_'));
    const size_t cost =
        std::min(editDistance(typed, other), editDistance(typed, unitless)) + (part ? 0 : kLongestCompared);
    if (cost < least) {
      least = cost;
      best = candidate;
    }
  }
  return best;
}

}  // namespace

std::string folded(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), foldLetter);
  return result;
}

bool sameName(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return foldLetter(x) == foldLetter(y); });
}

std::string inQuotes(std::string_view text) {
  return fmt::format("\"{}{}\"", printable(text.substr(0, kLongestQuote)), text.size() > kLongestQuote ? "..." : "");
}

Error unknownName(std::string_view what, std::string_view name, std::span<const std::string_view> known) {
  std::string advice;
  if (!known.empty()) {
    advice = fmt::format("; did you mean {}?", inQuotes(nearest(name, known)));
  }
  if (known.size() > 1 && known.size() <= kMostListed) {
    advice += fmt::format(" (there are: {})", fmt::join(known, ", "));
  }
  return {Fault::kUnknownName, "there is no {} {}{}", what, inQuotes(name), advice};
}

size_t findName(std::string_view what, std::string_view name, std::span<const std::string_view> known) {
  const auto found =
      std::find_if(known.begin(), known.end(), [&](std::string_view one) { return sameName(one, name); });
  if (found == known.end()) {
    throw unknownName(what, name, known);
  }
  return static_cast<size_t>(found - known.begin());
}

}  // namespace backline
