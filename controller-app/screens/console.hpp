// The whole controller for one display: inputs go in, frames come out. It knows neither SDL nor the web.
#pragma once

#include "controller-app/paint/canvas.hpp"
#include "controller-app/screens/desk/desk.hpp"

namespace backline::controller {

class Shell;

class Console {
 public:
  struct Setup {
    Client::Options link;
    Host host;
    std::function<void(const std::string&)> on_token;
    Task before_guess = [] {};

    /// Whether the display can take a frame now. If not, it calls `redraw` when it can.
    std::function<bool()> ready;
    std::function<void(ImDrawData&)> show;
  };

  Console(boost::asio::io_context& io, const Typeface& typeface, Setup setup);
  ~Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  void resize(const Viewport& viewport);

  /// No tap or key is ever dropped, however slow the display is.
  void take(Input input);

  /// The file that the user has picked in the display's own picker.
  void takeFile(const std::string& name, const std::string& bytes);

  void warn(const std::string& text);
  void redraw();

  [[nodiscard]] std::string memo() const;
  void recall(std::string_view memo);

  [[nodiscard]] const RigLink& rig() const { return rig_; }
  [[nodiscard]] const Surface& surface() const { return surface_; }
  [[nodiscard]] bool awaitsFile() const { return desk_.on_file && rig_.may(pb::EDIT); }
  Canvas& canvas() { return canvas_; }

 private:
  ImDrawData& compose(Input input);
  void schedule(Clock::time_point when);
  void present();

  Setup setup_;
  Viewport viewport_;
  Input move_;  // waits for the next frame, and gives way to a later move of the same finger
  Canvas canvas_;
  Surface surface_;
  Timer timer_;
  Clock::time_point started_ = Clock::now();
  Clock::time_point shown_;
  Clock::time_point due_ = Clock::time_point::max();
  RigLink rig_;
  Desk desk_;
  std::unique_ptr<Shell> shell_;
};

}  // namespace backline::controller
