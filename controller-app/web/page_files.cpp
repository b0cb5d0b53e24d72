#include "controller-app/web/page_files.hpp"

#include <stb_image_write.h>

#include <array>

#include "controller-app/paint/icons.hpp"

namespace backline::controller {
namespace {

constexpr auto kPageFiles = std::to_array<std::pair<std::string_view, std::string_view>>({
#include "controller-app/page.inc"
});

constexpr auto kMediaTypes = std::to_array<std::pair<std::string_view, std::string_view>>({
    {".html", "text/html; charset=utf-8"},
    {".css", "text/css"},
    {".js", "text/javascript"},
    {".webmanifest", "application/manifest+json"},
});

/// Backline's mark for a home screen, where iOS takes nothing but a PNG.
std::string homeScreenIcon() {
  constexpr int kSidePx = 192;
  constexpr std::array<Icon, 4> kBars{{{"M6.4 9.5 L6.4 14.5 M7.4 9.5 L7.4 14.5 D6.9 9.5 1.4 6.9 14.5 1.4"},
                                       {"M9.8 6.5 L9.8 17.5 M10.8 6.5 L10.8 17.5 D10.3 6.5 1.4 10.3 17.5 1.4"},
                                       {"M13.2 8.3 L13.2 15.7 M14.2 8.3 L14.2 15.7 D13.7 8.3 1.4 13.7 15.7 1.4"},
                                       {"M16.6 10.7 L16.6 13.3 M17.6 10.7 L17.6 13.3 D17.1 10.7 1.4 17.1 13.3 1.4"}}};
  std::vector<Colour> picture(size_t{kSidePx} * kSidePx, kFloor);
  for (size_t bar = 0; bar < kBars.size(); ++bar) {
    const std::vector<uint8_t> coverage = rasterise(kBars.at(bar), kSidePx);
    for (size_t pixel = 0; pixel < picture.size(); ++pixel) {
      picture[pixel] = picture[pixel].towards(kSlotColours.at(bar), static_cast<float>(coverage[pixel]) / 255);
    }
  }
  std::vector<uint8_t> rgb;
  for (const Colour colour : picture) {
    for (const uint32_t shift : {16U, 8U, 0U}) {
      rgb.push_back(static_cast<uint8_t>(colour.rgb >> shift));
    }
  }
  std::string png;
  const auto append = [](void* to, void* bytes, int size) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(bytes), static_cast<size_t>(size));
  };
  stbi_write_png_to_func(append, &png, kSidePx, kSidePx, 3, rgb.data(), 0);
  return png;
}

}  // namespace

WebResponse pageFile(std::string_view path) {
  if (path == "/icon.png") {
    static const std::string png = homeScreenIcon();
    return {"200 OK", "image/png", png};
  }
  for (const auto& [name, text] : kPageFiles) {
    for (const auto& [extension, type] : kMediaTypes) {
      if (name == (path == "/" ? "/index.html" : path) && name.ends_with(extension)) {
        return {"200 OK", type, std::string(text)};
      }
    }
  }
  return {"404 Not Found", "text/plain", "There is no such page. The controller is at /.\n"};
}

}  // namespace backline::controller
