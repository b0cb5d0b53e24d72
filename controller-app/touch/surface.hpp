// Turns fingers into taps, drags and scrolling. ImGui knows one mouse and drops quick taps, so its input is not used.
//
// A frame takes one input. A finger lands on what the last frame showed, and keeps hold of that control until it lifts,
// the control goes, or the list around it takes the drag over.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "controller-app/paint/canvas.hpp"
#include "controller-app/touch/input.hpp"

namespace backline::controller {

/// What a control keeps for as long as one touch lasts.
struct Memory {
  double number = 0;
  bool begun = false;
  bool acted = false;
};

struct Touch {
  bool pressed = false;  ///< In this frame.
  bool held = false;
  bool released = false;  ///< In this frame, by lifting the finger.
  bool tapped = false;    ///< Released over the control.
  bool dragged = false;   ///< It has moved further than a tap does.
  Point at;
  Point origin;
  Point step;  ///< Since the last frame.
  double held_s = 0;
  Memory* memory = nullptr;  ///< Null unless it is held or released.
};

enum class Axis { kDown, kAcross };

class Surface {
 public:
  explicit Surface(Canvas& canvas) : canvas_(canvas) {}

  void begin(Input input, double now_s);
  void end();

  /// Declares a control of this frame. Later ones lie on top.
  Touch touch(Control control);

  /// Names a piece of text.
  void status(std::string name, const Box& box, std::string value);

  /// Takes all that has been declared so far out of reach.
  void cover();

  /// Controls declared while this is false are shown but do nothing.
  void enable(bool enabled) { enabled_ = enabled; }
  [[nodiscard]] bool enabled() const { return enabled_; }

  /// Clips to `box`, and returns where the content, which is `extent` long, now lies.
  Box beginScroll(const std::string& name, const Box& box, float extent, Axis axis = Axis::kDown);
  void endScroll();
  void scrollBy(const std::string& name, float distance) { scrolls_[name].offset += distance; }
  void rewind(const std::string& name) { scrolls_.erase(name); }

  /// Asks for another frame, no later than this.
  void wakeIn(double seconds) { wake_s_ = std::min(wake_s_, now_s_ + seconds); }
  [[nodiscard]] double wakeTime() const { return wake_s_; }

  /// A list is moving, so the controls' boxes are not worth reporting yet.
  [[nodiscard]] bool scrolling() const { return scrolling_; }

  /// Hands this frame's key to the first that asks for its kind.
  std::optional<std::string> take(Input::Kind kind);

  [[nodiscard]] const std::vector<Control>& controls() const { return controls_; }
  [[nodiscard]] double now() const { return now_s_; }
  [[nodiscard]] Canvas& canvas() const { return canvas_; }

  /// The name of the text field that has the keyboard.
  std::string focus;

 private:
  struct Grip {
    std::string control;  // empty once a list has taken the drag
    std::string list;
    Touch touch;
    double since_s = 0;
    Memory memory;
    bool seen = false;
  };

  struct Scroll {
    float offset = 0;
    float speed = 0;  // in points a second
    double moved_s = 0;
    Axis axis = Axis::kDown;
    Box box;
    float extent = 0;
  };

  [[nodiscard]] const Control* controlAt(Point at, bool list) const;
  void land();
  void slide(Grip& grip);
  void coast(const std::string& name, Scroll& scroll);

  Canvas& canvas_;
  Input input_;
  double now_s_ = 0;
  float elapsed_s_ = 0;
  double wake_s_ = 0;
  bool enabled_ = true;
  bool scrolling_ = false;
  std::vector<Control> controls_;
  std::map<int, Grip> grips_;
  std::map<std::string, Scroll> scrolls_;
  std::vector<const Scroll*> open_scrolls_;
};

}  // namespace backline::controller
