// The controller in an SDL2 window, for a Linux touch screen or a laptop.
#pragma once

#include <filesystem>

#include "controller-app/screens/console.hpp"

struct SDL_Window;
union SDL_Event;

namespace backline::controller {

class Window {
 public:
  struct Options {
    Client::Options link;
    std::string rig;  ///< Names the file that keeps the token.
    std::string web_address;
    bool full_screen = false;
    int width = 1180;
    int height = 760;
    float scale = 1;                      ///< For a screen whose pixels are too small to touch.
    std::filesystem::path controls_file;  ///< Kept up to date with the named controls, as JSON. Empty for none.
  };

  /// Throws if there is no display.
  Window(boost::asio::io_context& io, const Typeface& typeface, Options options);
  ~Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  [[nodiscard]] bool closed() const { return closed_; }

  /// The address of another rig, once the user has picked one of those that were found.
  [[nodiscard]] const std::string& chosenRig() const { return chosen_rig_; }

 private:
  void open();
  void measure();
  void poll();
  [[nodiscard]] Input inputOf(const SDL_Event& event) const;
  void show(ImDrawData& frame);
  void paint(ImDrawData& frame);
  void listControls();

  Options options_;
  SDL_Window* window_ = nullptr;
  void* gl_ = nullptr;
  unsigned texture_ = 0;
  Viewport viewport_;
  std::string painted_;
  std::vector<Control> listed_;
  bool closed_ = false;
  RigFinder finder_;
  std::string chosen_rig_;
  Timer poll_;
  Console console_;
};

}  // namespace backline::controller
