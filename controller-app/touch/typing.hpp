// Entering text: a field, and the keys for screens that have none of their own.
#pragma once

#include "controller-app/touch/surface.hpp"

namespace backline::controller {

constexpr size_t kMaxFieldBytes = 256;

struct Typed {
  std::string text;
  bool selected = false;  ///< The next key replaces all of it.

  void type(std::string_view letters);
  void erase();
};

/// A browser lays a field of its own over this one. Returns true when Enter is pressed.
bool field(Surface& ui, const Box& box, const std::string& name, Typed& typed, Icon icon = {});

/// Digits and an erase key in four rows, with a point and a sign if `fractions`. A real keyboard works too.
void keypad(Surface& ui, const Box& box, Typed& typed, bool fractions);

/// Letters, for a Linux touch screen. What is pressed comes back as an input for the next frame.
class Keyboard {
 public:
  static constexpr float kHeight = 4 * (kFinger + 6) + 14;

  std::optional<Input> draw(Surface& ui, const Box& box);

 private:
  enum Layer { kSmall, kCapital, kSigns };

  Layer layer_ = kSmall;
};

}  // namespace backline::controller
