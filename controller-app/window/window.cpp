#include "controller-app/window/window.hpp"

#include <SDL.h>
#include <SDL_opengl.h>
#include <backends/imgui_impl_opengl2.h>
#include <imgui.h>

#include <fstream>

#include "base/folders.hpp"
#include "base/names.hpp"
#include "proto/client/tokens.hpp"

namespace backline::controller {
namespace {

constexpr auto kPollPeriod = std::chrono::milliseconds(5);
constexpr float kWheelStep = 60;
constexpr int kMouseFinger = -1;

/// Into Downloads, or else the home folder. Never over another file.
std::string saveInHome(const std::string& name, const std::string& bytes) {
  std::filesystem::path folder = environment("HOME");
  std::error_code ignored;
  folder /= std::filesystem::is_directory(folder / "Downloads", ignored) ? "Downloads" : "";
  const std::filesystem::path wanted = name;
  std::filesystem::path path = folder / wanted;
  for (int number = 2; std::filesystem::exists(path, ignored); ++number) {
    path = folder / fmt::format("{} {}{}", wanted.stem().string(), number, wanted.extension().string());
  }
  if (!(std::ofstream(path, std::ios::binary) << bytes << std::flush)) {
    throw Error(Fault::kFile, "cannot write {}; check the folder and the free space", inQuotes(path.string()));
  }
  return "Saved as " + path.string();
}

Input::Kind keyKind(SDL_Keycode key) {
  switch (key) {
    case SDLK_BACKSPACE:
      return Input::Kind::kErase;
    case SDLK_RETURN:
    case SDLK_KP_ENTER:
      return Input::Kind::kEnter;
    case SDLK_ESCAPE:
      return Input::Kind::kEscape;
    default:
      return Input::Kind::kNone;
  }
}

}  // namespace

Window::Window(boost::asio::io_context& io, const Typeface& typeface, Options options)
    : options_(std::move(options)),
      poll_(io),
      console_(io, typeface,
               {.link = options_.link,
                .host = {.web_address = options_.web_address,
                         .save_file = saveInHome,
                         .found_rigs = [this] { return finder_.rigs(); },
                         .go_to = [this](const FoundRig& rig) { chosen_rig_ = rig.address; }},
                .on_token = [this](const std::string& token) { storeToken(options_.rig, token); },
                .ready = [] { return true; },
                .show = [this](ImDrawData& frame) { show(frame); }}) {
  open();
  glGenTextures(1, &texture_);
  glBindTexture(GL_TEXTURE_2D, texture_);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_ALPHA, kAtlasPx, kAtlasPx, 0, GL_ALPHA, GL_UNSIGNED_BYTE, nullptr);
  console_.canvas().makeCurrent();
  // NOLINTNEXTLINE(performance-no-int-to-ptr): ImGui keeps a texture's number in a pointer
  ImGui::GetIO().Fonts->SetTexID(reinterpret_cast<ImTextureID>(uintptr_t{texture_}));
  measure();
  poll_.every(kPollPeriod, [this] { poll(); });
}

Window::~Window() {
  SDL_GL_DeleteContext(gl_);
  SDL_DestroyWindow(window_);
  SDL_Quit();
}

void Window::open() {
  SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
  SDL_SetHint(SDL_HINT_TOUCH_MOUSE_EVENTS, "0");
  SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
  // With no display, SDL would fall back on a window that nobody can see.
  if (SDL_Init(SDL_INIT_VIDEO) == 0 && !sameName(SDL_GetCurrentVideoDriver(), "offscreen")) {
    const unsigned flags = SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI;
    window_ = SDL_CreateWindow("Backline", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, options_.width,
                               options_.height, options_.full_screen ? flags | SDL_WINDOW_FULLSCREEN_DESKTOP : flags);
    gl_ = window_ ? SDL_GL_CreateContext(window_) : nullptr;
  }
  if (!gl_) {
    const std::string cause = window_ ? SDL_GetError() : "there is no display";
    SDL_Quit();
    throw Error(Fault::kUnsupported, "cannot open a window ({}); use --web 7342 and a browser instead", cause);
  }
  SDL_SetWindowMinimumSize(window_, 320, 320);
  SDL_GL_SetSwapInterval(0);  // the console paces its frames, and this thread also keeps the link alive
}

void Window::measure() {
  int width = 0;
  int height = 0;
  int width_px = 0;
  SDL_GetWindowSize(window_, &width, &height);
  SDL_GL_GetDrawableSize(window_, &width_px, nullptr);
  const float points = static_cast<float>(width) / options_.scale;
  viewport_ = {points, static_cast<float>(height) / options_.scale, static_cast<float>(width_px) / points};
  painted_.clear();
  console_.resize(viewport_);
}

Input Window::inputOf(const SDL_Event& event) const {
  using Kind = Input::Kind;
  const auto mouse = [&](Kind kind, int x, int y) {
    return Input{kind, kMouseFinger, Point{static_cast<float>(x), static_cast<float>(y)} * (1 / options_.scale)};
  };
  const auto finger = [&](Kind kind) {
    return Input{kind,
                 static_cast<int>(event.tfinger.fingerId),
                 {event.tfinger.x * viewport_.width, event.tfinger.y * viewport_.height}};
  };
  switch (event.type) {
    case SDL_FINGERDOWN:
      return finger(Kind::kDown);
    case SDL_FINGERMOTION:
      return finger(Kind::kMove);
    case SDL_FINGERUP:
      return finger(Kind::kUp);
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
      return event.button.button != SDL_BUTTON_LEFT
                 ? Input{}
                 : mouse(event.button.state == SDL_PRESSED ? Kind::kDown : Kind::kUp, event.button.x, event.button.y);
    case SDL_MOUSEMOTION:
      return event.motion.state == 0 ? Input{} : mouse(Kind::kMove, event.motion.x, event.motion.y);
    case SDL_MOUSEWHEEL: {
      Input input = mouse(Kind::kWheel, event.wheel.mouseX, event.wheel.mouseY);
      input.wheel = kWheelStep * (event.wheel.preciseX - event.wheel.preciseY);
      return input;
    }
    case SDL_TEXTINPUT:
      return {.kind = Kind::kType, .text = event.text.text};
    case SDL_KEYDOWN:
      return {.kind = keyKind(event.key.keysym.sym)};
    default:
      return {};
  }
}

void Window::poll() {
  for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
    closed_ = closed_ || event.type == SDL_QUIT;
    if (event.type == SDL_WINDOWEVENT) {
      measure();
    } else if (Input input = inputOf(event); input.kind != Input::Kind::kNone) {
      console_.take(std::move(input));
    }
  }
}

void Window::show(ImDrawData& frame) {
  std::string vertices;
  for (const ImDrawList* list : std::span(frame.CmdLists, static_cast<size_t>(frame.CmdListsCount))) {
    vertices.append(reinterpret_cast<const char*>(list->VtxBuffer.Data),
                    static_cast<size_t>(list->VtxBuffer.size_in_bytes()));
  }
  if (vertices != painted_) {  // the meters bring 30 frames a second, also to screens that do not show them
    painted_ = std::move(vertices);
    paint(frame);
  }
  if (!options_.controls_file.empty() && !console_.surface().scrolling() && console_.surface().controls() != listed_) {
    listControls();
  }
}

void Window::paint(ImDrawData& frame) {
  glBindTexture(GL_TEXTURE_2D, texture_);
  for (const auto& [place, coverage] : console_.canvas().atlas().takePatches()) {
    glTexSubImage2D(GL_TEXTURE_2D, 0, place.x_px, place.y_px, place.width_px, place.height_px, GL_ALPHA,
                    GL_UNSIGNED_BYTE, coverage.data());
  }
  ImGui_ImplOpenGL2_RenderDrawData(&frame);
  SDL_GL_SwapWindow(window_);
}

void Window::listControls() {
  listed_ = console_.surface().controls();
  std::string json;
  for (const Control& control : listed_) {
    json += (json.empty() ? "" : ",\n") + controlJson(control);
  }
  const std::filesystem::path draft = options_.controls_file.string() + ".new";
  std::ofstream(draft) << '[' << json << "]\n";
  std::error_code failure;
  std::filesystem::rename(draft, options_.controls_file, failure);
  if (failure) {
    console_.warn(fmt::format("cannot write {}; check --controls", inQuotes(options_.controls_file.string())));
  }
}

}  // namespace backline::controller
