#include "footswitch-fw/emulator/console.hpp"

#include <poll.h>
#include <unistd.h>

#include <csignal>
#include <thread>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "footswitch-fw/emulator/script.hpp"

namespace backline::emulator {
namespace {

using WallClock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kSlice{1};
/// After a longer stall, the board's time is not caught up, since it would see the server as silent meanwhile.
constexpr std::chrono::milliseconds kMaxCatchUp{50};
constexpr size_t kMaxLineBytes = 1024;

volatile std::sig_atomic_t stop_requested = 0;

class Console {
 public:
  Console(Chip& chip, frames::Model model, Line& line)
      : chip_(chip), model_(model), line_(line), script_(chip, model) {}

  bool run() {
    auto reached = WallClock::now();
    while (stop_requested == 0 && !script_.quit() && !(input_ended_ && commanded_ && script_.idle())) {
      readCommands();
      attempt([this] { script_.advance(); });
      exchangeBytes();
      show();
      reached = std::max(reached + kSlice, WallClock::now() - kMaxCatchUp);
      std::this_thread::sleep_until(reached);
    }
    return !failed_;
  }

 private:
  void attempt(const std::function<void()>& action) {
    try {
      action();
    } catch (const Error& error) {
      fmt::print(stderr, "backline-board: {}\n", error.what());
      failed_ = true;
    }
  }

  /// Reads only while the script has nothing to do, so that an endless one takes no more memory than a short one.
  void readCommands() {
    pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
    if (input_ended_ || !script_.idle() || poll(&input, 1, 0) <= 0) {
      return;
    }
    std::array<char, kMaxLineBytes> buffer{};
    const ssize_t size = read(STDIN_FILENO, buffer.data(), buffer.size());
    input_ended_ = size <= 0;
    for (const char letter : input_ended_ ? "\n" : std::string_view(buffer.data(), size)) {
      if (letter == '\n') {
        commanded_ = commanded_ || !trimmed(typed_).empty();
        attempt([this] { script_.add(typed_); });
        typed_.clear();
      } else if (typed_.size() < kMaxLineBytes) {
        typed_ += letter;
      }
    }
    if (input_ended_) {
      script_.finish();
    }
  }

  void exchangeBytes() {
    chip_.receive(line_.read());
    chip_.run(kSlice);
    // Like a serial module, send what has come when the line pauses: one packet a frame.
    const auto sent = chip_.takeSent();
    for (const Chip::SentByte& byte : sent) {
      packet_.push_back(byte.value);
    }
    if (!packet_.empty() && (sent.empty() || packet_.size() >= frames::kMaxWireBytes)) {
      line_.write(packet_);
      packet_.clear();
    }
  }

  void show() {
    if (std::exchange(linked_, chip_.linkLed()) != chip_.linkLed()) {
      fmt::print(stderr, "{}\n", linked_ ? "link up" : "link lost");
    }
    if (std::exchange(leds_, chip_.leds()) != chip_.leds()) {
      fmt::print("leds {}\n", ledText(leds_, model_));
      std::fflush(stdout);
    }
  }

  Chip& chip_;
  frames::Model model_;
  Line& line_;
  Script script_;
  std::string typed_;
  std::vector<uint8_t> packet_;
  uint8_t leds_ = 0;
  bool linked_ = false;
  bool commanded_ = false;
  bool input_ended_ = false;
  bool failed_ = false;
};

}  // namespace

bool runConsole(Chip& chip, frames::Model model, Line& line) {
  // Stopping in good order takes a pty's link away again.
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    std::signal(number, [](int /*number*/) { stop_requested = 1; });
  }
  std::signal(SIGTTIN, SIG_IGN);  // In the background, run on without the keyboard.
  if (isatty(STDIN_FILENO) != 0) {
    fmt::print(stderr, "Type \"press 1\", or \"help\" for the other commands.\n");
  }
  return Console(chip, model, line).run();
}

}  // namespace backline::emulator
