// Inter, found among the system's fonts, with DejaVu Sans for the letters that Inter lacks.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

namespace backline::controller {

enum class Weight { kRegular, kSemibold, kDisplay };

struct GlyphImage {
  int left_px = 0;  ///< From the pen, which is on the baseline.
  int top_px = 0;
  int width_px = 0;
  int height_px = 0;
  std::vector<uint8_t> coverage;
};

/// One serves every display of a process.
class Typeface {
 public:
  static constexpr float kCapHeight = 0.727F;  ///< In ems.

  /// Throws if no font is installed.
  Typeface();
  ~Typeface();
  Typeface(const Typeface&) = delete;
  Typeface& operator=(const Typeface&) = delete;

  /// In ems.
  [[nodiscard]] float advance(char32_t letter, Weight weight) const;

  [[nodiscard]] GlyphImage draw(char32_t letter, Weight weight, int size_px) const;

 private:
  struct Face;

  [[nodiscard]] const Face& faceFor(char32_t letter, Weight weight) const;

  std::vector<Face> faces_;  // by weight, then the fallback
};

/// Takes the first letter off UTF-8 text that is not empty. A bad byte gives U+FFFD.
char32_t takeLetter(std::string_view& text);

}  // namespace backline::controller
