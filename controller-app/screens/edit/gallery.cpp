#include "controller-app/screens/edit/gallery.hpp"

#include "controller-app/screens/desk/readouts.hpp"
#include "controller-app/screens/desk/sheets.hpp"

namespace backline::controller {
namespace {

constexpr float kCardHeight = 86;
constexpr float kCardGap = 8;
constexpr float kNarrowestCard = 280;

/// In the catalogue's order, but with each family together.
std::vector<const pb::EffectInfo*> byFamily(const pb::Catalogue& catalogue) {
  std::vector<const pb::EffectInfo*> effects;
  for (const pb::EffectInfo& effect : catalogue.effects()) {
    const auto relative = std::find_if(effects.rbegin(), effects.rend(),
                                       [&](const pb::EffectInfo* one) { return one->category() == effect.category(); });
    effects.insert(relative == effects.rend() ? effects.end() : relative.base(), &effect);
  }
  return effects;
}

bool effectCard(Desk& desk, const Box& box, const pb::EffectInfo& effect) {
  const Touch touch = desk.ui.touch({.name = effect.name(), .box = box, .value = effect.category()});
  Canvas& canvas = desk.canvas;
  const Colour colour = effectColour(effect);
  canvas.fill(box, touch.held ? kEdge : kRaised, kCorner);
  Box inner = box.inset(10);
  const Box badge = inner.cutLeft(52, 12);
  canvas.gradient(badge, colour.towards(kWhite, 0.12F), colour.towards(kBlack, 0.25F), 8);
  canvas.icon(effectIcon(effect), badge.centre(), 32, kFloor);
  const Box title = inner.cutTop(26, 2);
  canvas.text(title, effect.name(), {17, kInk, Weight::kSemibold});
  canvas.text(title, capitalised(effect.category()), {12, colour, Weight::kSemibold, Align::kRight});
  canvas.paragraph(inner, effect.help(), {13, kDim});
  return touch.tapped;
}

}  // namespace

Sheet gallerySheet(std::function<void(const std::string& effect)> picked) {
  return [picked = std::move(picked)](Desk& desk) {
    const auto effects = byFamily(desk.rig.catalogue());
    const auto count = static_cast<int>(effects.size());
    const int columns = std::clamp(static_cast<int>((desk.canvas.screen().w - 60) / kNarrowestCard), 1, 3);
    const int rows = (count + columns - 1) / columns;
    const float extent = static_cast<float>(rows) * (kCardHeight + kCardGap) - kCardGap;
    const auto room = sheetCard(desk, "Add an effect", static_cast<float>(columns) * 340, extent);
    if (!room) {
      return false;
    }
    Box content = desk.ui.beginScroll("Effects", *room, extent);
    content.w -= extent > room->h ? 8 : 0;
    bool open = true;
    for (int index = 0; index < count; ++index) {
      if (effectCard(desk, content.cell(index, columns, rows, kCardGap), *effects[index])) {
        picked(effects[index]->id());
        open = false;
      }
    }
    desk.ui.endScroll();
    return open;
  };
}

}  // namespace backline::controller
