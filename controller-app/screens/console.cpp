#include "controller-app/screens/console.hpp"

#include <utility>

#include "controller-app/screens/desk/files.hpp"
#include "controller-app/screens/shell.hpp"

namespace backline::controller {
namespace {

// Shorter makes a drag smoother; longer saves processor time and bandwidth. A tap never waits for it.
constexpr Clock::duration kShortestFrame = std::chrono::milliseconds(25);

}  // namespace

Console::Console(boost::asio::io_context& io, const Typeface& typeface, Setup setup)
    : setup_(std::move(setup)),
      canvas_(typeface),
      surface_(canvas_),
      timer_(io),
      rig_(io, setup_.link,
           {.on_news = [this] { redraw(); },
            .on_failure = [this](const std::string& text) { warn(text); },
            .on_token =
                [this](const std::string& token) {
                  try {
                    setup_.on_token(token);
                  } catch (const Error& error) {
                    warn(error.what());
                  }
                },
            .before_guess = setup_.before_guess}),
      desk_{surface_, canvas_, rig_, setup_.host},
      shell_(std::make_unique<Shell>()) {}

Console::~Console() = default;

void Console::resize(const Viewport& viewport) {
  viewport_ = viewport;
  redraw();
}

ImDrawData& Console::compose(Input input) {
  for (std::optional<Input> next = std::move(input);;) {
    canvas_.begin(viewport_);
    surface_.begin(*std::exchange(next, std::nullopt), std::chrono::duration<double>(Clock::now() - started_).count());
    next = shell_->draw(desk_);
    surface_.end();
    ImDrawData& frame = canvas_.finish();
    if (!next) {
      return frame;
    }
  }
}

void Console::take(Input input) {
  const bool moves = input.kind == Input::Kind::kMove;
  if (move_.kind != Input::Kind::kNone && !(moves && move_.finger == input.finger)) {
    compose(std::exchange(move_, {}));
  }
  if (moves) {
    move_ = std::move(input);
    redraw();
  } else {
    compose(std::move(input));
    compose({});  // the next finger must land on what this one has brought about
    schedule(Clock::now());
  }
}

void Console::takeFile(const std::string& name, const std::string& bytes) {
  deliverFile(desk_, name, bytes);
  redraw();
}

void Console::warn(const std::string& text) {
  desk_.warn(text);
  redraw();
}

void Console::redraw() { schedule(shown_ + kShortestFrame); }

void Console::schedule(Clock::time_point when) {
  if (when < due_) {
    due_ = when;
    timer_.after(when - Clock::now(), [this] { present(); });
  }
}

void Console::present() {
  due_ = Clock::time_point::max();
  if (!setup_.ready()) {
    if (move_.kind != Input::Kind::kNone) {  // the sound follows the finger even if the picture lags
      compose(std::exchange(move_, {}));
    }
    return;
  }
  shown_ = Clock::now();
  ImDrawData* frame = &compose(std::exchange(move_, {}));
  if (canvas_.atlas().overflowed()) {
    canvas_.atlas().clear();
    frame = &compose({});
  }
  setup_.show(*frame);
  const auto wake = std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(surface_.wakeTime()));
  schedule(std::max(started_ + wake, shown_ + kShortestFrame));
}

std::string Console::memo() const { return shell_->memo(desk_); }

void Console::recall(std::string_view memo) { shell_->recall(desk_, memo); }

}  // namespace backline::controller
