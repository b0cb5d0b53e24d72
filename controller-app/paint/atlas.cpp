#include "controller-app/paint/atlas.hpp"

#include <algorithm>
#include <utility>

namespace backline::controller {
namespace {

constexpr int kShelfStepPx = 16;  // coarser steps waste height, finer ones leave more shelves half empty

}  // namespace

Sprite Atlas::glyph(char32_t letter, Weight weight, int size_px) {
  const uint64_t key = uint64_t{letter} << 32U | static_cast<uint64_t>(weight) << 16U | static_cast<uint64_t>(size_px);
  const auto [entry, is_new] = glyphs_.try_emplace(key);
  if (is_new) {
    entry->second = store(typeface_.draw(letter, weight, size_px));
  }
  return entry->second;
}

Sprite Atlas::icon(Icon icon, int size_px) {
  const auto [entry, is_new] = icons_[icon.strokes.data()].try_emplace(size_px);
  if (is_new) {
    entry->second = store({.width_px = size_px, .height_px = size_px, .coverage = rasterise(icon, size_px)});
  }
  return entry->second;
}

void Atlas::clear() {
  glyphs_.clear();
  icons_.clear();
  shelves_.clear();
  patches_.clear();
  overflowed_ = false;
  store({.width_px = kSolidPx,
         .height_px = kSolidPx,
         .coverage = std::vector<uint8_t>(size_t{kSolidPx} * kSolidPx, 255)});
}

std::vector<AtlasPatch> Atlas::takePatches() { return std::exchange(patches_, {}); }

// Sprites lie edge to edge: each is shown pixel for pixel, so none bleeds into its neighbour.
Sprite Atlas::store(GlyphImage image) {
  if (image.coverage.empty()) {
    return {};
  }
  const int height_px = (image.height_px + kShelfStepPx - 1) / kShelfStepPx * kShelfStepPx;
  auto shelf = std::ranges::find_if(shelves_, [&](const Shelf& one) {
    return one.height_px == height_px && one.used_px + image.width_px <= kAtlasPx;
  });
  if (shelf == shelves_.end()) {
    const int y_px = shelves_.empty() ? 0 : shelves_.back().y_px + shelves_.back().height_px;
    if (y_px + height_px > kAtlasPx || image.width_px > kAtlasPx) {
      overflowed_ = true;
      return {};
    }
    shelf = shelves_.insert(shelf, {y_px, height_px, 0});
  }
  const Sprite sprite{shelf->used_px, shelf->y_px, image.width_px, image.height_px, image.left_px, image.top_px};
  shelf->used_px += image.width_px;
  patches_.push_back({sprite, std::move(image.coverage)});
  return sprite;
}

}  // namespace backline::controller
