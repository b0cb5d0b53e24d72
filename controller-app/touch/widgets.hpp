// Buttons, switches, rows and meters in the stage theme. Each draws itself and says whether it was used.
#pragma once

#include <functional>
#include <span>

#include "controller-app/touch/surface.hpp"

namespace backline::controller {

struct Button {
  std::string name;
  Icon icon;
  bool captioned = true;  ///< In a narrow button the name goes under the icon.
  bool enabled = true;
  std::optional<Colour> lit;
  Colour ink = kInk;
  Errand errand = Errand::kNone;
  std::string caption;  ///< In place of the name.
};

struct Row {
  std::string title;
  std::string detail;  ///< Under the title.
  std::string value;   ///< On the right.
  Icon icon;
  Colour colour = kDim;
  bool selected = false;
  bool opens = false;  ///< Shows a chevron.
  Errand errand = Errand::kNone;
  std::string key;
};

/// Disables the controls that are declared in its scope, unless `enabled`.
class EnabledIf {
 public:
  EnabledIf(Surface& ui, bool enabled) : ui_(ui), before_(ui.enabled()) { ui.enable(before_ && enabled); }
  ~EnabledIf() { ui_.enable(before_); }
  EnabledIf(const EnabledIf&) = delete;
  EnabledIf& operator=(const EnabledIf&) = delete;

 private:
  Surface& ui_;
  bool before_;
};

void panel(Canvas& canvas, const Box& box);
void buttonFace(Canvas& canvas, const Box& box, Colour colour, bool held);

/// Small spaced capitals over a reading.
void legend(Canvas& canvas, const Box& box, std::string_view text, Align align = Align::kLeft, Colour colour = kDim);

/// An icon over a sentence, for a place with nothing in it.
void emptyNote(Canvas& canvas, const Box& box, Icon icon, std::string_view text);

void lamp(Canvas& canvas, Point centre, float radius, Colour colour, bool lit);

/// A row of LEDs from -60 dBFS to full scale.
void levelMeter(Canvas& canvas, const Box& box, float level_db, bool clipped);

Touch pressable(Surface& ui, const Box& box, const Button& look);
inline bool button(Surface& ui, const Box& box, const Button& look) { return pressable(ui, box, look).tapped; }

/// A button that acts as it goes down, and again and again while it is held.
bool repeater(Surface& ui, const Box& box, const Button& look);

/// A button that is lit in `colour` while it is on.
bool latch(Surface& ui, const Box& box, Button look, bool on, Colour colour);

/// A sliding switch in the middle of `box`.
bool toggle(Surface& ui, const Box& box, const std::string& name, bool on, Colour colour);

/// Returns the segment that is now chosen.
int segments(Surface& ui, const Box& box, std::span<const char* const> names, int chosen);

/// A row that is only to be read.
void rowFace(Canvas& canvas, const Box& box, const Row& look);

bool row(Surface& ui, const Box& box, const Row& look);

/// A scrolling list that draws only the rows in view.
void list(Surface& ui, const std::string& name, const Box& box, size_t rows,
          const std::function<void(size_t, Box)>& draw_row);

}  // namespace backline::controller
