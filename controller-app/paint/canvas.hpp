// One Dear ImGui context, and the shapes and text that the screens draw into its draw list.
#pragma once

#include <string_view>

#include "controller-app/paint/atlas.hpp"
#include "controller-app/paint/geometry.hpp"

struct ImDrawData;
struct ImDrawList;
struct ImGuiContext;

namespace backline::controller {

struct Viewport {
  float width = 1024;  ///< In points.
  float height = 768;
  float density = 1;  ///< Pixels in a point.
};

enum class Align { kLeft, kCentre, kRight };

struct Lettering {
  float size = 16;
  Colour colour = kInk;
  Weight weight = Weight::kRegular;
  Align align = Align::kLeft;
  float tracking = 0;  ///< Extra space after each letter, in points.
};

class Canvas {
 public:
  explicit Canvas(const Typeface& typeface);
  ~Canvas();
  Canvas(const Canvas&) = delete;
  Canvas& operator=(const Canvas&) = delete;

  void begin(const Viewport& viewport);

  /// In pixels. It lasts until the next `begin`.
  ImDrawData& finish();

  /// ImGui's back ends work on whichever context is current.
  void makeCurrent();

  Atlas& atlas() { return atlas_; }
  [[nodiscard]] Box screen() const { return {0, 0, viewport_.width, viewport_.height}; }

  void pushClip(const Box& box);
  void popClip();
  [[nodiscard]] Box clip() const { return clips_.back(); }

  void fill(const Box& box, Colour colour, float corner = 0);
  void gradient(const Box& box, Colour top, Colour bottom, float corner);
  void outline(const Box& box, Colour colour, float corner, float thickness = 1);
  void disc(Point centre, float radius, Colour colour);
  void dome(Point centre, float radius, Colour top, Colour bottom);
  void glow(Point centre, float radius, Colour colour);
  void line(Point from, Point to, Colour colour, float thickness);
  void arc(Point centre, float radius, float from_degrees, float to_degrees, Colour colour, float thickness);
  void icon(Icon icon, Point centre, float size, Colour colour);

  /// One line, centred on the height of `box`, and cut short with an ellipsis. No character has a special meaning.
  void text(const Box& box, std::string_view text, const Lettering& lettering);

  /// Wrapped from the top of `box`, in as many lines as fit.
  void paragraph(const Box& box, std::string_view text, const Lettering& lettering);

  [[nodiscard]] float width(std::string_view text, const Lettering& lettering) const;
  [[nodiscard]] float height(std::string_view text, const Lettering& lettering, float width) const;
  [[nodiscard]] std::vector<std::string_view> wrap(std::string_view text, const Lettering& lettering,
                                                   float width) const;

 private:
  [[nodiscard]] Box inPixels(const Box& box) const;
  [[nodiscard]] float advance(char32_t letter, const Lettering& lettering) const;
  void shade(int first_vertex, const Box& pixels, Colour top, Colour bottom);
  void band(Point centre_px, float radius_px, float from_degrees, float to_degrees, Colour colour, float thickness_px);
  void sprite(const Sprite& sprite, Point pen_px, Colour colour);

  ImGuiContext* context_;
  ImDrawList* list_ = nullptr;
  Atlas atlas_;
  Viewport viewport_;
  std::vector<Box> clips_;
};

}  // namespace backline::controller
