#include "controller-app/screens/edit/chain_row.hpp"

#include <utility>

#include "controller-app/screens/desk/readouts.hpp"
#include "controller-app/screens/edit/gallery.hpp"

namespace backline::controller {
namespace {

constexpr float kPedalGap = 14;
constexpr float kJackRoom = 34;
constexpr double kLiftSeconds = 0.35;  // a press this long picks a pedal up, where a drag would scroll
constexpr float kEdgeScrollStep = 9;
constexpr int kLongestChain = 32;

std::string moveKey(uint32_t block) { return fmt::format("position {}", block); }

std::string bypassKey(const Desk& desk, uint32_t block) {
  return fmt::format("engaged {} {}", desk.state().current().preset(), block);
}

Box stompOf(Box pedal) { return pedal.cutBottom(std::max(kFinger, pedal.h * 0.34F)); }

void drawPedal(Desk& desk, const Box& box, uint32_t id, bool chosen) {
  Canvas& canvas = desk.canvas;
  const pb::Block& block = entryOf(desk.state().blocks(), id);
  const pb::EffectInfo& effect = desk.rig.effect(block.effect());
  const Colour colour = effectColour(effect);
  const bool on = engaged(desk, id);
  if (chosen) {
    canvas.outline(box.inset(-5), kInk, kCorner + 5, 2);
  }
  canvas.gradient(box, on ? colour.towards(kWhite, 0.12F) : kRaised.towards(colour, 0.06F),
                  on ? colour.towards(kBlack, 0.3F) : kPanel, kCorner);
  canvas.outline(box, on ? kWhite.faded(0.22F) : colour.faded(0.35F), kCorner);
  const Box stomp = stompOf(box);
  Box face{box.x + 4, box.y + 6, box.w - 8, box.h - stomp.h - 10};
  const std::string& name = effect.name().empty() ? block.effect() : effect.name();
  Lettering lettering{box.w > 90 ? 15.0F : 13.0F, on ? kFloor : kDim, Weight::kSemibold, Align::kCentre};
  lettering.size -= canvas.width(name, lettering) > face.w ? 2.0F : 0.0F;
  canvas.text(face.cutBottom(20), name, lettering);
  canvas.icon(effectIcon(effect), face.centre(), std::min(std::round(face.h * 0.78F), 52.0F),
              on ? kFloor : colour.faded(0.6F));
  const Box plate = stomp.inset(5);
  canvas.gradient(plate, kFloor.faded(0.9F), kPanel.faded(0.9F), kCorner - 4);
  const Point centre = plate.centre() + Point{plate.w * 0.14F, 0};
  const float radius = std::min(plate.h / 2 - 5, 15.0F);
  canvas.dome(centre, radius, {0xD5DAE2}, {0x565E6B});
  canvas.dome(centre, radius * 0.7F, {0x7D8694}, {0xE4E8EE});
  lamp(canvas, plate.centre() - Point{plate.w * 0.26F, 0}, 4, colour, on);
}

void costTag(Desk& desk, const Box& pedal, uint32_t id, const std::string& name) {
  const auto& costs = desk.rig.meters().loads().blocks();
  if (const auto cost = costs.find(id); cost != costs.end()) {
    const Box tag{pedal.x, pedal.bottom() + 7, pedal.w, 14};
    const std::string text = fmt::format("{:.1f}%", 100 * cost->second);
    desk.canvas.text(tag, text, {12, engaged(desk, id) ? kDim : kFaint, Weight::kRegular, Align::kCentre});
    desk.ui.status("Cost of " + name, tag, text);
  }
}

void drawJack(Canvas& canvas, Point centre, const char* name, float level_db) {
  canvas.dome(centre, 10, kFaint, kEdge);
  canvas.disc(centre, 6.5F, kFloor);
  canvas.disc(centre, 4, level_db > -50 ? kGood : kEdge);
  legend(canvas, Box::around(centre + Point{0, 24}, kJackRoom + 8, 16), name, Align::kCentre, kFaint);
}

}  // namespace

bool engaged(const Desk& desk, uint32_t block) {
  return desk.rig.shownOn(bypassKey(desk, block), !entryOf(desk.state().blocks(), block).bypassed());
}

void setEngaged(Desk& desk, uint32_t block, bool on) {
  desk.rig.set(bypassKey(desk, block), on ? 1 : 0, editing(desk.state().current().preset(), [&](pb::Edit& edit) {
                 edit.mutable_bypass()->mutable_block()->set_id(block);
                 edit.mutable_bypass()->set_bypassed(!on);
               }));
}

void ChainRow::keepChoiceValid(const pb::State& state) {
  const auto& blocks = state.current().blocks();
  const auto found = std::find(blocks.begin(), blocks.end(), chosen_);
  chosen_index_ = found != blocks.end() ? static_cast<int>(found - blocks.begin())
                                        : std::max(0, std::min(chosen_index_, blocks.size() - 1));
  chosen_ = blocks.empty() ? 0 : blocks[chosen_index_];
}

// As the rig has it, but with the chosen pedal where the finger has it, or has just left it.
std::vector<uint32_t> ChainRow::order(const Desk& desk) const {
  const auto& blocks = desk.state().current().blocks();
  std::vector<uint32_t> ids(blocks.begin(), blocks.end());
  if (std::erase(ids, chosen_) > 0) {
    const int index =
        lift_.block == chosen_ ? lift_.index : static_cast<int>(desk.rig.shown(moveKey(chosen_), chosen_index_));
    ids.insert(ids.begin() + std::min(index, static_cast<int>(ids.size())), chosen_);
  }
  return ids;
}

std::optional<ChainRow::Lift> ChainRow::pedal(Desk& desk, const Box& box, uint32_t id, bool scrolls) {
  const pb::State& state = desk.state();
  const auto& blocks = state.current().blocks();
  const std::string name = fmt::format("{}: {}", std::find(blocks.begin(), blocks.end(), id) - blocks.begin() + 1,
                                       desk.rig.effect(entryOf(state.blocks(), id).effect()).name());
  const std::string key = fmt::format("pedal {} {}", state.current().preset(), id);
  const bool lifted = lift_.block == id;
  const bool movable = desk.rig.may(pb::EDIT);
  const Touch touch = desk.ui.touch({.name = "Pedal " + name,
                                     .box = {box.x, box.y, box.w, stompOf(box).y - box.y},
                                     .role = Role::kTab,
                                     .value = id == chosen_ ? "on" : "off",
                                     .key = key,
                                     .keeps_drag = movable && (!scrolls || id == chosen_)});
  const bool on = engaged(desk, id);
  if (desk.ui
          .touch({.name = "Stomp " + name,
                  .box = stompOf(box),
                  .role = Role::kSwitch,
                  .value = on ? "on" : "off",
                  .key = key + " stomp",
                  .enabled = movable})
          .tapped) {
    setEngaged(desk, id, !on);
  }
  if (touch.pressed) {
    touch.memory->number = touch.at.x - box.x;
  }
  if (touch.held && touch.held_s < kLiftSeconds) {
    desk.ui.wakeIn(kLiftSeconds - touch.held_s);
  }
  const bool lifts = movable && touch.held && (touch.dragged || touch.held_s >= kLiftSeconds);
  if (touch.tapped || lifts) {
    chosen_ = revealed_ = id;
  }
  if (lifted && touch.released && lift_.index != chosen_index_) {
    desk.rig.set(moveKey(id), lift_.index, editing(state.current().preset(), [&](pb::Edit& edit) {
                   edit.mutable_move()->mutable_block()->set_id(id);
                   edit.mutable_move()->set_position(static_cast<uint32_t>(lift_.index) + 1);
                 }));
  }
  if (!lifts) {
    drawPedal(desk, box, id, id == chosen_);
    costTag(desk, box, id, name);
    return std::nullopt;
  }
  desk.canvas.outline(box, kFaint, kCorner, 1.5F);
  return Lift{id, std::round(touch.at.x - static_cast<float>(touch.memory->number))};
}

void ChainRow::carry(Desk& desk, Lift lift, const Box& view, const Box& first) {
  lift.index = std::clamp(static_cast<int>(std::lround((lift.left - first.x) / (first.w + kPedalGap))), 0,
                          desk.state().current().blocks_size() - 1);
  lift_ = lift;
  drawPedal(desk, {lift.left, first.y - 5, first.w, first.h}, lift.block, true);
  if (lift.left < view.x || lift.left + first.w > view.right()) {
    desk.ui.scrollBy("Chain", lift.left < view.x ? -kEdgeScrollStep : kEdgeScrollStep);
    desk.ui.wakeIn(0);
  }
}

void ChainRow::offerEffects(Desk& desk) {
  desk.open(gallerySheet([this, &desk, preset = desk.state().current().preset()](const std::string& effect) {
    desk.rig.send(editing(preset, [&](pb::Edit& edit) { edit.mutable_insert()->mutable_block()->set_effect(effect); }),
                  [this](const pb::Reply&) {
                    chosen_ = 0;
                    chosen_index_ = kLongestChain;  // the last, which is the new one
                  });
  }));
}

void ChainRow::draw(Desk& desk, const Box& box) {
  keepChoiceValid(desk.state());
  const std::vector<uint32_t> ids = order(desk);
  const float width = std::clamp(std::round(box.h * 0.56F), 84.0F, 112.0F);
  const float pitch = width + kPedalGap;
  Box view = box;
  const Box add = view.cutRight(desk.narrow() ? kButtonHeight : 64, 8).inset(0, 18).moved(0, -8);
  const float extent = static_cast<float>(ids.size()) * pitch + kPedalGap + 2 * kJackRoom;
  const Box content = desk.ui.beginScroll("Chain", view, std::max(extent, view.w), Axis::kAcross);
  const Box first{content.x + (content.w - extent) / 2 + kJackRoom + kPedalGap, box.y + 10, width, box.h - 36};
  const Point in{content.x + kJackRoom / 2, first.centre().y};
  const Point out{content.right() - kJackRoom / 2, in.y};
  desk.canvas.fill(Box{in.x, in.y - 2, out.x - in.x, 4}.within(view), kEdge);
  drawJack(desk.canvas, in, "In", desk.rig.levels().input_db);
  drawJack(desk.canvas, out, "Out", desk.rig.levels().left_db);
  std::optional<Lift> lift;
  for (size_t index = 0; index < ids.size(); ++index) {
    const Box place = first.moved(static_cast<float>(index) * pitch, 0);
    if (const auto lifted = pedal(desk, place, ids[index], extent > view.w)) {
      lift = lifted;
    }
    if (ids[index] == chosen_ && std::exchange(revealed_, chosen_) != chosen_) {
      desk.ui.scrollBy("Chain", place.centre().x - view.centre().x);
      desk.ui.wakeIn(0);
    }
  }
  lift_ = {};
  if (lift) {
    carry(desk, *lift, view, first);
  }
  desk.ui.endScroll();
  if (button(desk.ui, add,
             {.name = "Add effect",
              .icon = icon::kPlus,
              .captioned = false,
              .enabled = desk.rig.may(pb::EDIT) && ids.size() < kLongestChain})) {
    offerEffects(desk);
  }
}

}  // namespace backline::controller
