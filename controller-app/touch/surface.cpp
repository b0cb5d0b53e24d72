#include "controller-app/touch/surface.hpp"

#include <utility>

namespace backline::controller {
namespace {

constexpr float kTapSlop = 10;  // more forgives a shaky tap, less starts a drag sooner
constexpr float kCoastSeconds = 0.3F;
constexpr float kRestingSpeed = 25;
constexpr float kCatchingSpeed = 150;  // a touch on a list that is faster than this only stops it
constexpr float kFastestFling = 4000;
constexpr double kStillSeconds = 0.08;  // a finger that has rested this long does not fling
constexpr size_t kMaxFingers = 10;

const std::string& keyOf(const Control& control) { return control.key.empty() ? control.name : control.key; }

float along(Point point, Axis axis) { return axis == Axis::kDown ? point.y : point.x; }

}  // namespace

void Surface::begin(Input input, double now_s) {
  input_ = std::move(input);
  elapsed_s_ = static_cast<float>(std::min(now_s - now_s_, 0.1));
  now_s_ = now_s;
  wake_s_ = now_s + 60;
  enabled_ = true;
  scrolling_ = false;
  const auto grip = grips_.find(input_.finger);
  if (input_.kind == Input::Kind::kDown) {
    land();
  } else if (const Control* list = input_.kind == Input::Kind::kWheel ? controlAt(input_.at, true) : nullptr) {
    scrollBy(list->name, input_.wheel);
  } else if (grip != grips_.end() && input_.kind == Input::Kind::kCancel) {
    grips_.erase(grip);
  } else if (grip != grips_.end() && (input_.kind == Input::Kind::kMove || input_.kind == Input::Kind::kUp)) {
    slide(grip->second);
    grip->second.touch.released = input_.kind == Input::Kind::kUp;
  }
  controls_.clear();
}

void Surface::end() {
  std::erase_if(grips_, [](const auto& entry) {
    const Grip& grip = entry.second;
    return grip.touch.released || (!grip.control.empty() && !grip.seen);
  });
  for (auto& [finger, grip] : grips_) {
    grip.touch.pressed = false;
    grip.touch.step = {};
    grip.seen = false;
  }
}

const Control* Surface::controlAt(Point at, bool list) const {
  const auto found = std::find_if(controls_.rbegin(), controls_.rend(), [&](const Control& control) {
    return control.role != Role::kStatus && (control.role == Role::kList) == list && control.box.contains(at);
  });
  return found == controls_.rend() ? nullptr : &*found;
}

void Surface::land() {
  grips_.erase(input_.finger);
  const Control* control = controlAt(input_.at, false);
  const Control* list = controlAt(input_.at, true);
  Grip grip{.touch = {.pressed = true, .at = input_.at, .origin = input_.at}, .since_s = now_s_};
  const bool catches = list != nullptr && std::abs(std::exchange(scrolls_[list->name].speed, 0)) > kCatchingSpeed;
  if (list) {
    grip.list = list->name;
  }
  const auto holds_it = [&](const auto& entry) { return entry.second.control == keyOf(*control); };
  if (control && control->enabled && !catches && std::ranges::none_of(grips_, holds_it)) {
    grip.control = keyOf(*control);
  }
  if (grips_.size() < kMaxFingers) {
    grips_[input_.finger] = grip;
  }
}

void Surface::slide(Grip& grip) {
  Touch& touch = grip.touch;
  touch.step = input_.at - std::exchange(touch.at, input_.at);
  touch.dragged = touch.dragged || (touch.at - touch.origin).length() > kTapSlop;
  if (!touch.dragged || grip.list.empty()) {
    return;
  }
  grip.control.clear();
  Scroll& scroll = scrolls_[grip.list];
  const float distance = -along(touch.step, scroll.axis);
  const double pause_s = now_s_ - scroll.moved_s;
  scroll.offset += distance;
  if (distance != 0) {
    const float speed = distance / static_cast<float>(std::max(pause_s, 0.008));
    scroll.speed = std::clamp(std::lerp(scroll.speed, speed, 0.5F), -kFastestFling, kFastestFling);
    scroll.moved_s = now_s_;
  } else if (pause_s > kStillSeconds) {
    scroll.speed = 0;
  }
}

Touch Surface::touch(Control control) {
  control.box = control.box.within(canvas_.clip());
  control.enabled = control.enabled && enabled_;
  Touch touch;
  for (auto& [finger, grip] : grips_) {
    if (control.enabled && grip.control == keyOf(control)) {
      grip.seen = true;
      if (control.keeps_drag) {
        grip.list.clear();
      }
      touch = grip.touch;
      touch.held = !touch.released;
      touch.tapped = touch.released && control.box.inset(-kTapSlop).contains(touch.at);
      touch.held_s = now_s_ - grip.since_s;
      touch.memory = &grip.memory;
    }
  }
  if (!control.box.empty()) {
    controls_.push_back(std::move(control));
  }
  return touch;
}

void Surface::status(std::string name, const Box& box, std::string value) {
  controls_.push_back({.name = std::move(name), .box = box, .role = Role::kStatus, .value = std::move(value)});
}

void Surface::cover() {
  std::erase_if(controls_, [](const Control& control) { return control.role != Role::kStatus; });
  for (auto& [finger, grip] : grips_) {
    grip.seen = false;
  }
}

void Surface::coast(const std::string& name, Scroll& scroll) {
  const bool held = std::ranges::any_of(
      grips_, [&](const auto& entry) { return entry.second.list == name && entry.second.touch.dragged; });
  if (!held && std::abs(scroll.speed) > kRestingSpeed) {
    scroll.offset += scroll.speed * elapsed_s_;
    scroll.speed *= std::exp(-elapsed_s_ / kCoastSeconds);
  } else if (!held) {
    scroll.speed = 0;
  }
  const float furthest = std::max(0.0F, scroll.extent - along({scroll.box.w, scroll.box.h}, scroll.axis));
  if (scroll.offset < 0 || scroll.offset > furthest) {
    scroll.offset = std::clamp(scroll.offset, 0.0F, furthest);
    scroll.speed = 0;
  }
  if (held || scroll.speed != 0) {
    scrolling_ = true;
    wakeIn(0);
  }
}

Box Surface::beginScroll(const std::string& name, const Box& box, float extent, Axis axis) {
  Scroll& scroll = scrolls_[name];
  scroll.axis = axis;
  scroll.box = box;
  scroll.extent = extent;
  coast(name, scroll);
  if (extent > along({box.w, box.h}, axis)) {
    controls_.push_back({.name = name, .box = box, .role = Role::kList});
  }
  canvas_.pushClip(box);
  open_scrolls_.push_back(&scroll);
  const float offset = std::round(scroll.offset);
  return axis == Axis::kDown ? Box{box.x, box.y - offset, box.w, extent} : Box{box.x - offset, box.y, extent, box.h};
}

void Surface::endScroll() {
  const Scroll& scroll = *open_scrolls_.back();
  open_scrolls_.pop_back();
  const Box& box = scroll.box;
  const float length = along({box.w, box.h}, scroll.axis);
  if (scroll.extent > length) {  // always shown, since nothing else says that there is more
    const float thumb = std::max(length * length / scroll.extent, 32.0F);
    const float start = (length - thumb) * std::clamp(scroll.offset / (scroll.extent - length), 0.0F, 1.0F);
    canvas_.fill(scroll.axis == Axis::kDown ? Box{box.right() - 3, box.y + start, 3, thumb}
                                            : Box{box.x + start, box.bottom() - 3, thumb, 3},
                 kFaint, 1.5F);
  }
  canvas_.popClip();
}

std::optional<std::string> Surface::take(Input::Kind kind) {
  if (input_.kind != kind || !enabled_) {
    return std::nullopt;
  }
  input_.kind = Input::Kind::kNone;
  return input_.text;
}

}  // namespace backline::controller
