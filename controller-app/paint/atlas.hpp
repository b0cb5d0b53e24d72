// The one texture of a display. Letters and icons are drawn into it when they are first needed, at their exact size in
// pixels, so any name is crisp on any screen and a browser is sent only what it shows.
#pragma once

#include <unordered_map>

#include "controller-app/paint/icons.hpp"
#include "controller-app/paint/typeface.hpp"

namespace backline::controller {

constexpr int kAtlasPx = 2048;

/// The texture's top left corner is solid, for shapes that have no picture.
constexpr int kSolidPx = 4;

struct Sprite {
  int x_px = 0;  ///< In the texture.
  int y_px = 0;
  int width_px = 0;
  int height_px = 0;
  int left_px = 0;  ///< From the pen.
  int top_px = 0;
};

/// A piece of the texture that the display has yet to copy.
struct AtlasPatch {
  Sprite place;
  std::vector<uint8_t> coverage;
};

class Atlas {
 public:
  explicit Atlas(const Typeface& typeface) : typeface_(typeface) { clear(); }

  Sprite glyph(char32_t letter, Weight weight, int size_px);
  Sprite icon(Icon icon, int size_px);

  /// Something did not fit, and was left out. Clear it and draw the frame again.
  [[nodiscard]] bool overflowed() const { return overflowed_; }
  void clear();

  std::vector<AtlasPatch> takePatches();

  [[nodiscard]] const Typeface& typeface() const { return typeface_; }

 private:
  struct Shelf {
    int y_px;
    int height_px;
    int used_px;
  };

  Sprite store(GlyphImage image);

  const Typeface& typeface_;
  std::unordered_map<uint64_t, Sprite> glyphs_;
  std::unordered_map<const char*, std::unordered_map<int, Sprite>> icons_;
  std::vector<Shelf> shelves_;
  std::vector<AtlasPatch> patches_;
  bool overflowed_ = false;
};

}  // namespace backline::controller
