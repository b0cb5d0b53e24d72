#include "dsp/chain/survivors.hpp"

namespace backline::dsp {
namespace {

/// What it is worth to keep `before` playing as `after`; 0 if it cannot be.
size_t worthOfKeeping(const BlockSpec& before, const BlockSpec& after) {
  if (!canBecome(before, after)) {
    return 0;
  }
  return before.type->tail == Tail::kRings && !before.bypassed ? 3 : 2;  // never worth more than two other blocks
}

}  // namespace

bool canBecome(const BlockSpec& before, const BlockSpec& after) {
  if (before.id != after.id || before.type != after.type || before.file != after.file) {
    return false;
  }
  for (size_t param = 0; param < before.values.size(); ++param) {
    if (before.type->params[param].on_change == OnChange::kRebuild && before.values[param] != after.values[param]) {
      return false;
    }
  }
  return true;
}

// The heaviest common subsequence.
std::vector<std::optional<size_t>> findSurvivors(const ChainSpec& before, const ChainSpec& after) {
  std::vector best(before.size() + 1, std::vector<size_t>(after.size() + 1));
  for (size_t i = 1; i <= before.size(); ++i) {
    for (size_t j = 1; j <= after.size(); ++j) {
      const size_t kept = best[i - 1][j - 1] + worthOfKeeping(before[i - 1], after[j - 1]);
      best[i][j] = std::max({best[i - 1][j], best[i][j - 1], kept});
    }
  }
  std::vector<std::optional<size_t>> survivors(after.size());
  for (size_t i = before.size(), j = after.size(); i > 0 && j > 0;) {
    if (best[i][j] == best[i - 1][j]) {
      --i;
    } else if (best[i][j] == best[i][j - 1]) {
      --j;
    } else {
      survivors[--j] = --i;
    }
  }
  return survivors;
}

}  // namespace backline::dsp
