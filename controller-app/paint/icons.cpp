#include "controller-app/paint/icons.hpp"

#include <charconv>

#include "controller-app/paint/geometry.hpp"

namespace backline::controller {
namespace {

constexpr float kIconGrid = 24;
constexpr int kCurveSteps = 14;

struct Family {
  std::string_view category;
  Colour colour;
  std::string_view typical_effect;
};

constexpr auto kFamilies = std::to_array<Family>({
    {"dynamics", {0xF2CF4A}, "compressor"},
    {"drive", {0xFF8A34}, "drive"},
    {"amp", {0xFF5A5F}, "amp"},
    {"cabinet", {0xD9A877}, "cab"},
    {"filter", {0xB287FF}, "wah"},
    {"modulation", {0x5B9DFF}, "vibrato"},
    {"delay", {0x3DDC97}, "delay"},
    {"reverb", {0x35CFE6}, "reverb"},
    {"sustain", {0xFF74B8}, "sustain"},
    {"synth", {0xB4E33D}, "synth"},
});

constexpr auto kEffectIcons = std::to_array<std::pair<std::string_view, Icon>>({
    {"gate", {"M2 18 L7 18 7 6 17 6 17 18 22 18 M10.5 11 L10.5 15 M13.5 9.5 L13.5 16.5"}},
    {"compressor",
     {"M3 12 L21 12 M12 2.5 L12 8.5 M8.5 5.5 L12 8.7 15.5 5.5 M12 21.5 L12 15.5 M8.5 18.5 L12 15.3 15.5 18.5"}},
    {"volume", {"M3 19 L21 19 21 5 3 19 M15 10 L15 19"}},
    {"drive", {"M13.5 2.5 L5 13.5 11.5 13.5 10.5 21.5 19 10.5 12.5 10.5 13.5 2.5"}},
    {"amp",
     {"M2.5 7.5 L21.5 7.5 21.5 18.5 2.5 18.5 2.5 7.5 M9 7.5 L9.5 5 14.5 5 15 7.5 M2.5 12 L21.5 12 D6.5 15.3 1 10.2 "
      "15.3 1 13.8 15.3 1 17.5 15.3 1"}},
    {"cab", {"M3 3 L21 3 21 21 3 21 3 3 O12 12 5.6 D12 12 1.9"}},
    {"eq", {"M5 4 L5 20 M12 4 L12 20 M19 4 L19 20 M2.7 9 L7.3 9 M9.7 15.5 L14.3 15.5 M16.7 7.5 L21.3 7.5"}},
    {"wah", {"M2 15 L7 15 C11 15 11 5 13.5 5 16 5 16 16 21.5 20"}},
    {"chorus",
     {"M2.5 8.5 C6 1.5 9 5 12 8.5 15 12 18 15.5 21.5 8.5 M2.5 15.5 C6 8.5 9 12 12 15.5 15 19 18 22.5 21.5 15.5"}},
    {"flanger", {"M2 18 C3 2 10 2 11 18 11.7 4 16.3 4 17 18 17.5 7 21.2 7 21.7 18"}},
    {"phaser", {"O8.7 12 6.5 15.3 12 6.5"}},
    {"tremolo",
     {"M3 10.5 L3 13.5 M6.6 5 L6.6 19 M10.2 9 L10.2 15 M13.8 10.5 L13.8 13.5 M17.4 5 L17.4 19 M21 9 L21 15"}},
    {"vibrato", {"M2 12 C4 3 6.7 3 8.7 12 10.7 21 13.3 21 15.3 12 17.3 3 20 3 22 12"}},
    {"delay", {"M4 4 L4 20 M9.7 7 L9.7 17 M15.2 9.5 L15.2 14.5 D20.3 12 1.2"}},
    {"reverb", {"D4.5 12 2 A4.5 12 6.2 42 138 4.5 12 11.2 52 128 4.5 12 16.2 57 123"}},
    {"sustain", {"M12 12 C9 6 2.3 6.5 2.3 12 2.3 17.5 9 18 12 12 15 6 21.7 6.5 21.7 12 21.7 17.5 15 18 12 12"}},
    {"synth", {"M2.5 17.5 L12 6.5 12 17.5 21.5 6.5 21.5 17.5"}},
});

/// All that lies within `radius` of a segment.
struct Capsule {
  Point from;
  Point to;
  float radius;
};

class Pen {
 public:
  Pen(std::string_view strokes, float radius) : rest_(strokes), radius_(radius) {}

  std::vector<Capsule> draw() && {
    char verb = 'M';
    while (!rest_.empty()) {
      if (rest_.front() == ' ' || rest_.front() >= 'A') {
        verb = rest_.front() == ' ' ? verb : rest_.front();
        rest_.remove_prefix(1);
      } else {
        stroke(verb);
      }
    }
    return std::move(capsules_);
  }

 private:
  void stroke(char verb) {
    const Point first = point();
    if (verb == 'M') {
      at_ = first;
    } else if (verb == 'L') {
      lineTo(first);
    } else if (verb == 'C') {
      curve(first);
    } else if (verb == 'D') {
      capsules_.push_back({first, first, number()});
    } else {
      const float radius = number();
      const Point span = verb == 'A' ? point() : Point{0, 360};
      at_ = first.towards(span.x, radius);
      for (int step = 1; step <= 3 * kCurveSteps; ++step) {
        lineTo(first.towards(std::lerp(span.x, span.y, static_cast<float>(step) / (3 * kCurveSteps)), radius));
      }
    }
  }

  void curve(Point pull) {
    const Point start = at_;
    const Point push = point();
    const Point end = point();
    for (int step = 1; step <= kCurveSteps; ++step) {
      const float t = static_cast<float>(step) / kCurveSteps;
      const float u = 1 - t;
      lineTo(start * (u * u * u) + pull * (3 * u * u * t) + push * (3 * u * t * t) + end * (t * t * t));
    }
  }

  void lineTo(Point end) {
    capsules_.push_back({at_, end, radius_});
    at_ = end;
  }

  Point point() { return {number(), number()}; }

  float number() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    float value = 0;
    rest_ = {std::from_chars(rest_.begin(), rest_.end(), value).ptr, rest_.end()};
    return value;
  }

  std::string_view rest_;
  float radius_;
  Point at_;
  std::vector<Capsule> capsules_;
};

void stamp(const Capsule& capsule, int size_px, std::vector<uint8_t>& coverage) {
  const Point along = capsule.to - capsule.from;
  const float squared_length = std::max(along.x * along.x + along.y * along.y, 1e-6F);
  const auto span = [&](float a, float b) {
    return std::pair{std::max(0, static_cast<int>(std::min(a, b) - capsule.radius - 1)),
                     std::min(size_px, static_cast<int>(std::max(a, b) + capsule.radius + 2))};
  };
  const auto [left, right] = span(capsule.from.x, capsule.to.x);
  const auto [top, bottom] = span(capsule.from.y, capsule.to.y);
  for (int y = top; y < bottom; ++y) {
    for (int x = left; x < right; ++x) {
      const Point offset = Point{static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F} - capsule.from;
      const float share = std::clamp((offset.x * along.x + offset.y * along.y) / squared_length, 0.0F, 1.0F);
      const float cover = std::clamp(capsule.radius + 0.5F - (offset - along * share).length(), 0.0F, 1.0F);
      uint8_t& pixel = coverage[static_cast<size_t>(y) * size_px + x];
      pixel = std::max(pixel, static_cast<uint8_t>(cover * 255));
    }
  }
}

const Family* findFamily(std::string_view category) {
  const auto* family = std::ranges::find(kFamilies, category, &Family::category);
  return family == kFamilies.end() ? nullptr : family;
}

}  // namespace

std::vector<uint8_t> rasterise(Icon icon, int size_px) {
  const float scale = static_cast<float>(size_px) / kIconGrid;
  std::vector<uint8_t> coverage(static_cast<size_t>(size_px) * size_px);
  for (const Capsule& capsule : Pen(icon.strokes, 0.9F).draw()) {
    stamp({capsule.from * scale, capsule.to * scale, capsule.radius * scale}, size_px, coverage);
  }
  return coverage;
}

Colour familyColour(std::string_view category) {
  const Family* family = findFamily(category);
  return family ? family->colour : Colour{0xAAB4C3};
}

Icon effectIcon(std::string_view id, std::string_view category) {
  const Family* family = findFamily(category);
  for (const std::string_view wanted : {id, family ? family->typical_effect : ""}) {
    for (const auto& [effect, drawing] : kEffectIcons) {
      if (effect == wanted) {
        return drawing;
      }
    }
  }
  return icon::kPedal;
}

}  // namespace backline::controller
