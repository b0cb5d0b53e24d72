#include "controller-app/paint/typeface.hpp"

#include <stb_truetype.h>

#include <array>
#include <bit>
#include <fstream>
#include <map>
#include <sstream>

#include "base/error.hpp"
#include "base/folders.hpp"

namespace backline::controller {
namespace {

constexpr std::array kFaceNames{"Inter-Medium", "Inter-SemiBold", "InterDisplay-Bold", "DejaVuSans"};

/// By file name without the extension. Of two with one name, the user's own counts.
std::map<std::string, std::filesystem::path> installedFonts() {
  std::vector<std::filesystem::path> folders{dataFolder().parent_path()};
  std::istringstream shared(environment("XDG_DATA_DIRS") + ":/usr/local/share:/usr/share");
  for (std::string folder; std::getline(shared, folder, ':');) {
    if (!folder.empty()) {
      folders.emplace_back(folder);
    }
  }
  std::map<std::string, std::filesystem::path> fonts;
  for (const std::filesystem::path& folder : folders) {
    std::error_code missing;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(
             folder / "fonts", std::filesystem::directory_options::skip_permission_denied, missing)) {
      if (entry.path().extension() == ".otf" || entry.path().extension() == ".ttf") {
        fonts.try_emplace(entry.path().stem(), entry.path());
      }
    }
  }
  return fonts;
}

}  // namespace

struct Typeface::Face {
  std::vector<unsigned char> file;
  stbtt_fontinfo font{};
  std::array<float, 128> ascii_advances{};  // nearly all text, measured on every frame

  explicit Face(const std::filesystem::path& path) {
    std::ifstream stream(path, std::ios::binary);
    file.assign(std::istreambuf_iterator<char>(stream), {});
    if (file.size() < 1024 || stbtt_InitFont(&font, file.data(), 0) == 0) {
      throw Error(Fault::kFile, "the font {} cannot be read; reinstall it", path.string());
    }
    for (char32_t letter = 0; letter < ascii_advances.size(); ++letter) {
      ascii_advances.at(letter) = advance(letter);
    }
  }

  [[nodiscard]] float advance(char32_t letter) const {
    int units = 0;
    stbtt_GetCodepointHMetrics(&font, static_cast<int>(letter), &units, nullptr);
    return static_cast<float>(units) * stbtt_ScaleForMappingEmToPixels(&font, 1);
  }
};

Typeface::Typeface() {
  const auto fonts = installedFonts();
  faces_.reserve(kFaceNames.size());
  for (const char* name : kFaceNames) {
    const std::array choices{name, "Inter-Bold", "DejaVuSans"};
    const auto* found = std::ranges::find_if(choices, [&](const char* choice) { return fonts.contains(choice); });
    if (found == choices.end()) {
      throw Error(Fault::kFile, "the font Inter is not installed; install the package fonts-inter");
    }
    faces_.emplace_back(fonts.at(*found));
  }
}

Typeface::~Typeface() = default;

const Typeface::Face& Typeface::faceFor(char32_t letter, Weight weight) const {
  const Face& face = faces_[static_cast<size_t>(weight)];
  return stbtt_FindGlyphIndex(&face.font, static_cast<int>(letter)) != 0 ? face : faces_.back();
}

float Typeface::advance(char32_t letter, Weight weight) const {
  const auto& known = faces_[static_cast<size_t>(weight)].ascii_advances;
  return letter < known.size() ? known.at(letter) : faceFor(letter, weight).advance(letter);
}

GlyphImage Typeface::draw(char32_t letter, Weight weight, int size_px) const {
  const stbtt_fontinfo& font = faceFor(letter, weight).font;
  const float scale = stbtt_ScaleForMappingEmToPixels(&font, static_cast<float>(size_px));
  const auto code = static_cast<int>(letter);
  GlyphImage image;
  stbtt_GetCodepointBitmapBox(&font, code, scale, scale, &image.left_px, &image.top_px, &image.width_px,
                              &image.height_px);
  image.width_px -= image.left_px;
  image.height_px -= image.top_px;
  image.coverage.resize(static_cast<size_t>(image.width_px) * image.height_px);
  stbtt_MakeCodepointBitmap(&font, image.coverage.data(), image.width_px, image.height_px, image.width_px, scale, scale,
                            code);
  return image;
}

char32_t takeLetter(std::string_view& text) {
  const auto lead = static_cast<uint8_t>(text.front());
  const auto length = static_cast<size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) {
    text.remove_prefix(1);
    return length == 0 ? char32_t{lead} : U'\uFFFD';
  }
  char32_t letter = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    letter = letter << 6U | (static_cast<uint8_t>(byte) & 0x3FU);
  }
  text.remove_prefix(length);
  return letter;
}

}  // namespace backline::controller
