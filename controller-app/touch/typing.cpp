#include "controller-app/touch/typing.hpp"

#include <utility>

#include "controller-app/touch/widgets.hpp"

namespace backline::controller {
namespace {

constexpr size_t kMaxKeypadLetters = 10;

constexpr std::array<std::array<std::string_view, 3>, 3> kKeyRows{{
    {"qwertyuiop", "asdfghjkl'", "zxcvbnm-"},
    {"QWERTYUIOP", "ASDFGHJKL&", "ZXCVBNM."},
    {"1234567890", "éèàäöüñçßø", "#+/()!?,"},
}};

void typeNumber(Typed& typed, char key, bool fractions) {
  const bool digit = key >= '0' && key <= '9';
  if (typed.selected && (digit || key == '.' || key == '-')) {
    typed = {};
  }
  if (key == '-' && fractions) {
    typed.text = typed.text.starts_with('-') ? typed.text.substr(1) : '-' + typed.text;
  } else if (typed.text.size() < kMaxKeypadLetters &&
             (digit || (key == '.' && fractions && typed.text.find('.') == std::string::npos))) {
    typed.text += key;
  }
}

}  // namespace

void Typed::type(std::string_view letters) {
  if (std::exchange(selected, false)) {
    text.clear();
  }
  if (text.size() + letters.size() <= kMaxFieldBytes) {
    text += letters;
  }
}

void Typed::erase() {
  type({});
  size_t last = 0;
  for (std::string_view rest = text; !rest.empty(); takeLetter(rest)) {
    last = text.size() - rest.size();
  }
  text.resize(last);
}

bool field(Surface& ui, const Box& box, const std::string& name, Typed& typed, Icon icon) {
  if (const auto whole = ui.take(Input::Kind::kFieldText)) {
    typed.selected = true;
    typed.type(*whole);
    ui.focus = name;
  }
  const bool focused = ui.focus == name;
  if (const auto letters = focused ? ui.take(Input::Kind::kType) : std::nullopt) {
    typed.type(*letters);
  } else if (focused && ui.take(Input::Kind::kErase)) {
    typed.erase();
  }
  Canvas& canvas = ui.canvas();
  canvas.fill(box, kFloor, kCorner);
  canvas.outline(box, focused ? kAccent : kEdge, kCorner, 1.5F);
  Box inner = box.inset(14, 2);
  if (!icon.strokes.empty()) {
    canvas.icon(icon, inner.cutLeft(20, 8).centre(), 20, kDim);
  }
  const Errand errand = focused ? Errand::kKeyboard : Errand::kNone;
  if (ui.touch({.name = name, .box = inner, .role = Role::kField, .value = typed.text, .errand = errand}).tapped) {
    ui.focus = name;
    typed.selected = false;
  }
  const Lettering lettering{17, typed.text.empty() ? kFaint : kInk};
  std::string_view shown = typed.text;
  while (!shown.empty() && canvas.width(shown, lettering) > inner.w - 3) {
    takeLetter(shown);
  }
  const Box written{inner.x, inner.centre().y - 12, canvas.width(shown, lettering), 24};
  if (focused) {
    canvas.fill(typed.selected ? written : Box{written.right(), written.y, 2, written.h},
                kAccent.faded(typed.selected ? 0.35F : 1));
  }
  canvas.text(inner, typed.text.empty() ? name : shown, lettering);
  return focused && ui.take(Input::Kind::kEnter).has_value();
}

void keypad(Surface& ui, const Box& box, Typed& typed, bool fractions) {
  constexpr std::string_view kKeys = "123456789.0";
  std::string pressed = ui.take(Input::Kind::kType).value_or("");
  for (int index = 0; index < static_cast<int>(kKeys.size()); ++index) {
    const char key = kKeys[index];
    if ((key != '.' || fractions) && button(ui, box.cell(index, 3, 4, 6), {.name = {key}})) {
      pressed += key;
    }
  }
  for (const char key : pressed) {
    typeNumber(typed, key == ',' ? '.' : key, fractions);
  }
  Box last = box.cell(11, 3, 4, 6);
  if (fractions && button(ui, last.cutLeft(last.w / 2 - 3, 6), {.name = "Minus", .caption = "±"})) {
    typeNumber(typed, '-', true);
  }
  if (button(ui, last, {.name = "Erase", .icon = icon::kErase, .captioned = false}) || ui.take(Input::Kind::kErase)) {
    typed.erase();
  }
}

std::optional<Input> Keyboard::draw(Surface& ui, const Box& box) {
  ui.touch({.name = "Keyboard", .box = box, .role = Role::kBackdrop});
  ui.canvas().fill(box, kPanel);
  const Box keys = box.middle(std::min(box.w - 12, 860.0F), box.h - 20);
  const auto key = [&](int index) { return keys.cell(index, 10, 4, 6); };
  std::optional<Input> input;
  int index = 0;
  for (std::string_view letters : kKeyRows.at(layer_)) {
    for (index += index == 20 ? 1 : 0; !letters.empty(); ++index) {
      const char* start = letters.data();
      takeLetter(letters);
      if (const std::string letter(start, letters.data()); button(ui, key(index), {.name = letter})) {
        input = {.kind = Input::Kind::kType, .text = letter};
      }
    }
  }
  if (input && layer_ == kCapital) {
    layer_ = kSmall;
  }
  if (latch(ui, key(20), {.name = "Shift", .icon = icon::kUp, .captioned = false}, layer_ == kCapital, kInk)) {
    layer_ = layer_ == kCapital ? kSmall : kCapital;
  }
  if (repeater(ui, key(29), {.name = "Erase", .icon = icon::kErase, .captioned = false})) {
    input = {.kind = Input::Kind::kErase};
  }
  Box bottom{keys.x, key(30).y, keys.w, key(30).h};
  if (latch(ui, bottom.cutLeft(keys.w / 5, 6), {.name = "123 é"}, layer_ == kSigns, kInk)) {
    layer_ = layer_ == kSigns ? kSmall : kSigns;
  }
  if (button(ui, bottom.cutRight(keys.w / 5, 6), {.name = "Done", .lit = kAccent})) {
    input = {.kind = Input::Kind::kEnter};
  }
  if (button(ui, bottom, {.name = "Space"})) {
    input = {.kind = Input::Kind::kType, .text = " "};
  }
  return input;
}

}  // namespace backline::controller
