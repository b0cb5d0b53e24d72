#include "controller-app/paint/canvas.hpp"

#include <imgui.h>

namespace backline::controller {
namespace {

constexpr float kLineSpacing = 1.35F;

// An arc is made of bands on a fixed grid of angles, so that a knob that turns changes only its last band.
constexpr float kBandDegrees = 15;
constexpr int kBandSteps = 4;

const ImVec2 kSolidUv{0.5F * kSolidPx / kAtlasPx, 0.5F * kSolidPx / kAtlasPx};

ImVec2 vec(Point point) { return {point.x, point.y}; }

ImU32 packed(Colour colour) {
  const auto alpha = (static_cast<uint32_t>(colour.alpha * 510) + 1) / 2;  // rounds, with no call for each vertex
  return alpha << 24U | (colour.rgb & 0xFFU) << 16U | (colour.rgb & 0xFF00U) | colour.rgb >> 16U;
}

}  // namespace

Canvas::Canvas(const Typeface& typeface) : context_(ImGui::CreateContext()), atlas_(typeface) {
  makeCurrent();
  ImGuiIO& io = ImGui::GetIO();
  io.IniFilename = nullptr;
  io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
  io.Fonts->Flags |= ImFontAtlasFlags_NoBakedLines | ImFontAtlasFlags_NoMouseCursors;
  io.Fonts->Build();  // ImGui insists on a font of its own, but its shapes take their solid colour from our texture
  io.Fonts->TexUvWhitePixel = kSolidUv;
  ImGui::GetStyle().CircleTessellationMaxError = 0.2F;
}

Canvas::~Canvas() {
  makeCurrent();
  ImGui::DestroyContext(context_);
}

void Canvas::makeCurrent() { ImGui::SetCurrentContext(context_); }

void Canvas::begin(const Viewport& viewport) {
  viewport_ = viewport;
  makeCurrent();
  const Box pixels = inPixels(screen());
  ImGui::GetIO().DisplaySize = {pixels.w, pixels.h};
  ImGui::NewFrame();
  list_ = ImGui::GetBackgroundDrawList();
  clips_.assign(1, screen());
}

ImDrawData& Canvas::finish() {
  makeCurrent();
  ImGui::Render();
  return *ImGui::GetDrawData();
}

Box Canvas::inPixels(const Box& box) const {
  const float density = viewport_.density;
  return {std::round(box.x * density), std::round(box.y * density), std::round(box.w * density),
          std::round(box.h * density)};
}

void Canvas::pushClip(const Box& box) {
  clips_.push_back(box.within(clip()));
  const Box pixels = inPixels(box);
  list_->PushClipRect({pixels.x, pixels.y}, {pixels.right(), pixels.bottom()}, true);
}

void Canvas::popClip() {
  clips_.pop_back();
  list_->PopClipRect();
}

void Canvas::fill(const Box& box, Colour colour, float corner) {
  if (!box.within(clip()).empty()) {
    const Box pixels = inPixels(box);
    list_->AddRectFilled({pixels.x, pixels.y}, {pixels.right(), pixels.bottom()}, packed(colour),
                         corner * viewport_.density);
  }
}

void Canvas::gradient(const Box& box, Colour top, Colour bottom, float corner) {
  const int first = list_->VtxBuffer.Size;
  fill(box, kWhite, corner);
  shade(first, inPixels(box), top, bottom);
}

void Canvas::shade(int first_vertex, const Box& pixels, Colour top, Colour bottom) {
  for (int index = first_vertex; index < list_->VtxBuffer.Size; ++index) {
    ImDrawVert& vertex = list_->VtxBuffer[index];
    const Colour colour = top.towards(bottom, std::clamp((vertex.pos.y - pixels.y) / pixels.h, 0.0F, 1.0F));
    vertex.col = packed(colour.faded(vertex.col >> 24U == 0 ? 0 : 1));  // the soft edge stays clear
  }
}

void Canvas::outline(const Box& box, Colour colour, float corner, float thickness) {
  const float thickness_px = std::max(1.0F, std::round(thickness * viewport_.density));
  const Box pixels = inPixels(box).inset((thickness_px - 1) / 2);
  list_->AddRect({pixels.x, pixels.y}, {pixels.right(), pixels.bottom()}, packed(colour),
                 corner * viewport_.density - thickness_px / 2, 0, thickness_px);
}

void Canvas::disc(Point centre, float radius, Colour colour) {
  list_->AddCircleFilled(vec(centre * viewport_.density), radius * viewport_.density, packed(colour));
}

void Canvas::dome(Point centre, float radius, Colour top, Colour bottom) {
  const int first = list_->VtxBuffer.Size;
  disc(centre, radius, kWhite);
  shade(first, inPixels(Box::around(centre, 2 * radius, 2 * radius)), top, bottom);
}

void Canvas::glow(Point centre, float radius, Colour colour) {
  constexpr int kSpokes = 24;
  const Point middle = centre * viewport_.density;
  list_->PrimReserve(3 * kSpokes, kSpokes + 1);
  const unsigned hub = list_->_VtxCurrentIdx;
  list_->PrimWriteVtx(vec(middle), kSolidUv, packed(colour));
  for (unsigned spoke = 0; spoke < kSpokes; ++spoke) {
    const Point rim = middle.towards(360.0F * static_cast<float>(spoke) / kSpokes, radius * viewport_.density);
    list_->PrimWriteVtx(vec(rim), kSolidUv, packed(colour.faded(0)));
    for (const unsigned corner : {0U, spoke + 1, (spoke + 1) % kSpokes + 1}) {
      list_->PrimWriteIdx(static_cast<ImDrawIdx>(hub + corner));
    }
  }
}

void Canvas::line(Point from, Point to, Colour colour, float thickness) {
  const std::array ends{vec(from * viewport_.density), vec(to * viewport_.density)};
  list_->AddPolyline(ends.data(), 2, packed(colour), 0, thickness * viewport_.density);
}

void Canvas::arc(Point centre, float radius, float from_degrees, float to_degrees, Colour colour, float thickness) {
  const float density = viewport_.density;
  const auto [low, high] = std::minmax(from_degrees, to_degrees);
  for (auto step = static_cast<int>(std::floor(low / kBandDegrees)); static_cast<float>(step) * kBandDegrees < high;
       ++step) {
    const float start = static_cast<float>(step) * kBandDegrees;
    band(centre * density, radius * density, std::max(start, low), std::min(start + kBandDegrees, high), colour,
         thickness * density);
  }
  disc(centre.towards(low, radius), thickness / 2, colour);
  disc(centre.towards(high, radius), thickness / 2, colour);
}

void Canvas::band(Point centre_px, float radius_px, float from_degrees, float to_degrees, Colour colour,
                  float thickness_px) {
  const float half = thickness_px / 2;
  const std::array rims{-half - 0.5F, -half + 0.5F, half - 0.5F, half + 0.5F};
  list_->PrimReserve(18 * kBandSteps, 4 * (kBandSteps + 1));
  const unsigned first = list_->_VtxCurrentIdx;
  for (unsigned step = 0; step <= kBandSteps; ++step) {
    const Point outwards =
        Point{}.towards(std::lerp(from_degrees, to_degrees, static_cast<float>(step) / kBandSteps), 1);
    for (unsigned rim = 0; rim < rims.size(); ++rim) {
      list_->PrimWriteVtx(vec(centre_px + outwards * (radius_px + rims.at(rim))), kSolidUv,
                          packed(colour.faded(rim % 3 == 0 ? 0 : 1)));
      if (step < kBandSteps && rim < 3) {
        for (const unsigned corner : {0U, 1U, 5U, 0U, 5U, 4U}) {
          list_->PrimWriteIdx(static_cast<ImDrawIdx>(first + 4 * step + rim + corner));
        }
      }
    }
  }
}

void Canvas::sprite(const Sprite& sprite, Point pen_px, Colour colour) {
  if (sprite.width_px == 0) {
    return;
  }
  const auto point = [](int x, int y) { return Point{static_cast<float>(x), static_cast<float>(y)}; };
  const Point corner = Point{std::round(pen_px.x), std::round(pen_px.y)} + point(sprite.left_px, sprite.top_px);
  const Point size = point(sprite.width_px, sprite.height_px);
  const Point source = point(sprite.x_px, sprite.y_px);
  list_->PrimReserve(6, 4);
  list_->PrimRectUV(vec(corner), vec(corner + size), vec(source * (1.0F / kAtlasPx)),
                    vec((source + size) * (1.0F / kAtlasPx)), packed(colour));
}

void Canvas::icon(Icon icon, Point centre, float size, Colour colour) {
  const Box pixels = inPixels(Box::around(centre, size, size));
  if (!icon.strokes.empty() && pixels.w > 0) {
    sprite(atlas_.icon(icon, static_cast<int>(pixels.w)), {pixels.x, pixels.y}, colour);
  }
}

float Canvas::advance(char32_t letter, const Lettering& lettering) const {
  return atlas_.typeface().advance(letter, lettering.weight) * lettering.size + lettering.tracking;
}

float Canvas::width(std::string_view text, const Lettering& lettering) const {
  float total = 0;
  while (!text.empty()) {
    total += advance(takeLetter(text), lettering);
  }
  return total;
}

void Canvas::text(const Box& box, std::string_view text, const Lettering& lettering) {
  const auto size_px = static_cast<int>(std::lround(lettering.size * viewport_.density));
  if (box.within(clip()).empty() || size_px < 1) {
    return;
  }
  const float spare = box.w - width(text, lettering);
  const bool too_long = spare < -0.5F;
  const float room = too_long ? box.w - advance(U'…', lettering) : box.w;
  const float left = box.x + std::max(spare, 0.0F) * static_cast<float>(lettering.align) / 2;
  const Box start = inPixels({left, box.centre().y + lettering.size * Typeface::kCapHeight / 2});
  for (float pen = 0; !text.empty();) {
    char32_t letter = takeLetter(text);
    if (too_long && pen + advance(letter, lettering) > room) {
      letter = U'…';
      text = {};
    }
    sprite(atlas_.glyph(letter, lettering.weight, size_px), {start.x + std::round(pen * viewport_.density), start.y},
           lettering.colour);
    pen += advance(letter, lettering);
  }
}

std::vector<std::string_view> Canvas::wrap(std::string_view text, const Lettering& lettering, float width) const {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    size_t end = std::min(text.find(' '), text.size());
    while (end < text.size()) {
      const size_t next = std::min(text.find(' ', end + 1), text.size());
      if (this->width(text.substr(0, next), lettering) > width) {
        break;
      }
      end = next;
    }
    lines.push_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

float Canvas::height(std::string_view text, const Lettering& lettering, float width) const {
  return static_cast<float>(wrap(text, lettering, width).size()) * lettering.size * kLineSpacing;
}

void Canvas::paragraph(const Box& box, std::string_view text, const Lettering& lettering) {
  const float spacing = lettering.size * kLineSpacing;
  Box rest = box;
  for (const std::string_view line : wrap(text, lettering, box.w)) {
    const Box row = rest.cutTop(spacing);
    if (rest.h + 1 < spacing) {  // the last line that fits takes all that is left
      this->text(row, text.substr(static_cast<size_t>(line.data() - text.data())), lettering);
      return;
    }
    this->text(row, line, lettering);
  }
}

}  // namespace backline::controller
