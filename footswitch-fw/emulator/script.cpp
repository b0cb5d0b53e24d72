#include "footswitch-fw/emulator/script.hpp"

#include <algorithm>
#include <utility>

#include "base/names.hpp"
#include "base/text.hpp"

namespace backline::emulator {
namespace {

constexpr double kTapSeconds = 0.06;
constexpr double kLongPressSeconds = 0.8;
constexpr double kBetweenMovesSeconds = 0.04;
constexpr double kLastConfirmSeconds = 0.5;
constexpr double kMaxWaitSeconds = 3600;
constexpr std::chrono::seconds kPatience{10};

constexpr double kSupplyVolts = 5;
constexpr double kMaxBatteryVolts = firmware::kBatteryFullScaleMv / 1000.0;

constexpr std::array<std::string_view, 12> kCommands{"press",      "long",    "hold",   "release", "save", "knob",
                                                     "expression", "battery", "reboot", "wait",    "quit", "help"};

void requireWords(const std::vector<std::string>& words, size_t least, size_t most, std::string_view usage) {
  if (words.size() < least || words.size() > most) {
    throw Error(Fault::kMalformed, "write it as: {} {}", words[0], usage);
  }
}

double numberUpTo(const std::vector<std::string>& words, double most) {
  requireWords(words, 2, 2, fmt::format("NUMBER, from 0 to {}", most));
  const double number = parseNumber(words[1], words[0]);
  if (number < 0 || number > most) {
    throw Error(Fault::kOutOfRange, "{} takes a number from 0 to {}, not {}", words[0], most, number);
  }
  return number;
}

}  // namespace

const char* const Script::kHelp = R"(Commands, one a line:
  press N [M]       tap a button, or two together; a bare N does the same
  long N            hold a button for 0.8 s
  hold N [M]        put buttons down, and
  release N [M]     let them go
  save              tap the save button
  knob X            move the pedal's knob, from 0 to 1
  expression X      move its expression pedal, from 0 to 1
  battery VOLTS     from 0 (none) to 10
  reboot            switch the board off and on
  wait SECONDS      pause
  wait link         wait up to 10 s for the server
  wait leds 0100    wait up to 10 s for these LEDs
  quit              stop, as does the end of a script
)";

std::string ledText(uint8_t leds, frames::Model model) {
  std::string text;
  for (unsigned led = 0; led < firmware::buttonCountOf(model); ++led) {
    text += (leds >> led & 1U) != 0 ? '1' : '0';
  }
  return text;
}

void Script::add(std::string_view line) {
  Words words = splitWords(folded(line.substr(0, line.find('#'))));
  if (words.empty()) {
    return;
  }
  if (words[0].find_first_not_of("0123456789") == std::string::npos) {
    words.insert(words.begin(), "press");
  }
  const std::string& command = words[0];
  if (command == "press" || command == "long") {
    addPress(words, command == "long" ? kLongPressSeconds : kTapSeconds);
  } else if (command == "hold" || command == "release") {
    thenMove(buttonsIn(words), command == "hold", kBetweenMovesSeconds);
  } else if (command == "knob" || command == "expression" || command == "battery") {
    addAnalog(words);
  } else if (command == "wait") {
    addWait(words);
  } else if (std::ranges::find(kCommands, command) == kCommands.end()) {
    throw unknownName("command", command, kCommands);
  } else {
    addBare(words);
  }
}

void Script::addBare(const Words& words) {
  requireWords(words, 1, 1, "alone");
  if (words[0] == "save") {
    thenMove({firmware::kSaveContact}, true, kTapSeconds);
    thenMove({firmware::kSaveContact}, false, kBetweenMovesSeconds);
  } else if (words[0] == "reboot") {
    then([this] { chip_.reboot(); });
    awaits_link_ = true;
  } else if (words[0] == "quit") {
    finish();
    then([this] { quit_ = true; });
  } else {
    fmt::print(stderr, "{}", kHelp);
  }
}

void Script::addPress(const Words& words, double seconds) {
  const std::vector<int> buttons = buttonsIn(words);
  thenMove(buttons, true, seconds);
  thenMove(buttons, false, kBetweenMovesSeconds);
}

void Script::addWait(const Words& words) {
  requireWords(words, 2, 3, "SECONDS, wait link or wait leds 0100");
  if (words[1] == "link" && words.size() == 2) {
    thenAwaitLink();
  } else if (words[1] == "leds") {
    const std::string example = ledText(1, model_);
    const std::string& wanted = words.back();
    if (wanted.size() != example.size() || wanted.find_first_not_of("01") != std::string::npos) {
      throw Error(Fault::kMalformed, "write it as: wait leds {}", example);
    }
    thenAwait([this, wanted] { return chip_.linkLed() && ledText(chip_.leds(), model_) == wanted; },
              fmt::format("the LEDs have not shown {} within {} s; check the server", wanted, kPatience.count()));
  } else {
    thenPause(numberUpTo(words, kMaxWaitSeconds));
  }
}

void Script::addAnalog(const Words& words) {
  const bool battery = words[0] == "battery";
  if (!battery && model_ != frames::Model::kPedal) {
    throw Error(Fault::kUnsupported, "a footswitch has no {}; run backline-board pedal", words[0]);
  }
  const double range = battery ? kMaxBatteryVolts : 1;
  const double volts = numberUpTo(words, range) / range * kSupplyVolts;
  const auto input = words[0] == "knob" ? firmware::kKnobChannel : firmware::kExpressionChannel;
  thenAwaitFirstLink();
  then([this, channel = battery ? firmware::kBatteryChannel : input, volts] { chip_.setVolts(channel, volts); });
}

std::vector<int> Script::buttonsIn(const Words& words) const {
  requireWords(words, 2, 3, "N, or with two buttons N M");
  std::vector<int> buttons;
  for (size_t index = 1; index < words.size(); ++index) {
    buttons.push_back(parseInteger(words[index], "the button", 1, firmware::buttonCountOf(model_)) - 1);
  }
  return buttons;
}

void Script::then(std::function<void()> action) {
  steps_.emplace_back([action = std::move(action)](Cycles /*elapsed*/) {
    action();
    return true;
  });
}

void Script::thenPause(double seconds) {
  steps_.emplace_back([seconds](Cycles elapsed) { return elapsed >= std::chrono::duration<double>(seconds); });
}

void Script::thenAwait(std::function<bool()> condition, std::string complaint) {
  steps_.emplace_back([condition = std::move(condition), complaint = std::move(complaint)](Cycles elapsed) {
    if (elapsed > kPatience) {
      throw Error(Fault::kLink, "{}", complaint);
    }
    return condition();
  });
}

void Script::thenAwaitLink() {
  thenAwait([this] { return chip_.linkLed(); },
            fmt::format("no server has admitted the board within {} s; check that it runs, and the address or the key",
                        kPatience.count()));
}

void Script::thenAwaitFirstLink() {
  if (std::exchange(awaits_link_, false)) {
    thenAwaitLink();
    thenPause(kTapSeconds);  // For the board to tell the server where everything stands.
  }
}

void Script::thenMove(const std::vector<int>& contacts, bool closed, double seconds) {
  thenAwaitFirstLink();
  then([this, contacts, closed] {
    for (const int contact : contacts) {
      chip_.setContact(contact, closed);
    }
  });
  thenPause(seconds);
}

void Script::finish() { thenPause(kLastConfirmSeconds); }

void Script::advance() {
  while (!steps_.empty() && !quit_) {
    const Cycles due_since = due_since_.value_or(chip_.now());
    due_since_.reset();
    Step step = std::move(steps_.front());
    steps_.pop_front();
    if (!step(chip_.now() - due_since)) {
      steps_.push_front(std::move(step));
      due_since_ = due_since;
      return;
    }
  }
}

}  // namespace backline::emulator
