// backline-board: runs the firmware of a footswitch or a pedal in simavr, or writes it out with a key.
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/random.h>

#include <algorithm>
#include <fstream>
#include <map>

#include "base/descriptor.hpp"
#include "base/names.hpp"
#include "footswitch-fw/emulator/console.hpp"
#include "footswitch-fw/emulator/script.hpp"

namespace backline::emulator {
namespace {

constexpr std::string_view kUsage = R"(Runs the firmware of a Backline footswitch or pedal in an emulator.

  backline-board footswitch|pedal --connect HOST:PORT    to the server's --hardware-port
  backline-board footswitch|pedal --pty PATH             for the server's --serial PATH
  backline-board footswitch|pedal --write-image FILE     write firmware with a new key, and print the key

  --key HEX         the board's key, 32 hex digits; needed on TCP from another machine
  --firmware FILE   use this Intel HEX file and not the built-in firmware

It prints "leds 0100" whenever the LEDs change.
)";

constexpr std::array<std::string_view, 5> kOptions{"--connect", "--pty", "--write-image", "--key", "--firmware"};
constexpr size_t kMaxHexBytes = 4 * kFlashBytes;

/// The knob starts in the middle, the expression jack is empty, and the battery is new.
constexpr std::array<double, firmware::kChannelCount> kStartVolts{2.5, 5, 4.5};

struct Arguments {
  frames::Model model{};
  std::map<std::string, std::string> options;
};

Arguments parseArguments(const std::vector<std::string>& words) {
  Arguments arguments;
  for (auto word = words.begin(); word != words.end(); ++word) {
    const size_t equals = word->find('=');
    const std::string name = word->substr(0, equals);
    if (*word == "footswitch" || *word == "pedal") {
      arguments.model = *word == "pedal" ? frames::Model::kPedal : frames::Model::kFootswitch;
    } else if (!word->starts_with('-')) {
      throw unknownName("board", *word, std::array<std::string_view, 2>{"footswitch", "pedal"});
    } else if (std::ranges::find(kOptions, name) == kOptions.end()) {
      throw unknownName("option", name, kOptions);
    } else if (equals != std::string::npos) {
      arguments.options[name] = word->substr(equals + 1);
    } else if (word + 1 != words.end()) {
      arguments.options[name] = *++word;
    } else {
      throw Error(Fault::kMalformed, "{} needs a value; see --help", name);
    }
  }
  const auto& options = arguments.options;
  if (arguments.model == frames::Model{} ||
      options.count("--connect") + options.count("--pty") + options.count("--write-image") != 1) {
    throw Error(Fault::kMalformed,
                "name footswitch or pedal, and one of --connect, --pty and --write-image; see --help");
  }
  return arguments;
}

Image readImage(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    const std::string cause = systemCause();
    throw Error(Fault::kFile, "cannot read {}: {}; check the path", inQuotes(path), cause);
  }
  std::string text(kMaxHexBytes, '\0');
  text.resize(file.read(text.data(), kMaxHexBytes).gcount());
  return parseIntelHex(text);
}

frames::Key keyFrom(const std::string& text) {
  frames::Key key{};
  if (!frames::parseKey(text.data(), text.size(), key)) {
    throw Error(Fault::kMalformed, "a key is 32 hex digits, not all F; --write-image makes one");
  }
  return key;
}

frames::Key newKey() {
  frames::Key key{};
  if (getentropy(key.begin(), sizeof key) != 0) {
    throw Error(Fault::kInternal, "the system gives no random numbers; pass a key with --key");
  }
  return key;
}

/// The file holds a secret, and an older one may hold the only copy of another.
void writeImage(const std::string& path, const Image& image, const frames::Key& key) {
  const std::string text = toIntelHex(withKey(image, key));
  const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
  if (!file || write(file.get(), text.data(), text.size()) != static_cast<ssize_t>(text.size())) {
    const std::string cause = systemCause();
    throw Error(Fault::kFile, "cannot write {} ({}); name a new file in a folder with room", inQuotes(path), cause);
  }
  fmt::print("{:02x}\n", fmt::join(key, ""));
}

bool runBoard(const std::vector<std::string>& words) {
  if (std::ranges::count(words, "--help") + std::ranges::count(words, "-h") > 0) {
    fmt::print("{}\n{}", kUsage, Script::kHelp);
    return true;
  }
  auto [model, options] = parseArguments(words);
  const Image image = options.contains("--firmware") ? readImage(options["--firmware"]) : stockImage(model);
  const auto key = options.contains("--key") ? std::optional(keyFrom(options["--key"])) : std::nullopt;
  if (options.contains("--write-image")) {
    writeImage(options["--write-image"], image, key ? *key : newKey());
    return true;
  }
  Chip chip(image);
  if (key) {
    chip.setKey(*key);
  }
  for (const auto channel : {firmware::kKnobChannel, firmware::kExpressionChannel, firmware::kBatteryChannel}) {
    chip.setVolts(channel, kStartVolts[channel]);
  }
  const auto line = options.contains("--pty") ? ptyLine(options["--pty"]) : tcpLine(options["--connect"]);
  return runConsole(chip, model, *line);
}

}  // namespace
}  // namespace backline::emulator

int main(int argc, char** argv) {
  try {
    return backline::emulator::runBoard({argv + 1, argv + argc}) ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "backline-board: %s\n", error.what());
    return 1;
  }
}
