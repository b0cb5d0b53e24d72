#include "controller-app/command/options.hpp"

#include <algorithm>
#include <array>

#include "base/names.hpp"
#include "base/text.hpp"

namespace backline::controller {
namespace {

using Value = std::string_view;

struct Flag {
  std::string_view name;
  std::string_view value;  // empty if it takes none
  std::string_view help;
  void (*take)(Options&, Value);
};

void takeSize(Options& options, Value size) {
  const size_t cross = std::min(size.find('x'), size.size());
  options.width = parseInteger(size.substr(0, cross), "the width in --size", 320, 8000);
  options.height = parseInteger(size.substr(std::min(cross + 1, size.size())), "the height in --size", 320, 8000);
}

constexpr auto kFlags = std::to_array<Flag>({
    {"--server", "HOST:PORT", "The rig; by default this machine", [](Options& o, Value v) { o.server = v; }},
    {"--serial", "PATH", "Reach it by a cable or a transparent radio", [](Options& o, Value v) { o.serial = v; }},
    {"--xbee", "PATH", "Reach it by an XBee in API mode", [](Options& o, Value v) { o.xbee = v; }},
    {"--baud", "N", "For --serial and --xbee; 115200",
     [](Options& o, Value v) { o.baud = parseInteger(v, "--baud", 1200, 4000000); }},
    {"--web", "PORT", "Serve browsers in place of opening a window; 0 takes a free port",
     [](Options& o, Value v) { o.web_port = parseInteger(v, "--web", 0, 65535); }},
    {"--listen", "ADDR", "The address for --web; by default all", [](Options& o, Value v) { o.listen = v; }},
    {"--host-name", "NAME", "A further name by which browsers reach this machine; may be repeated",
     [](Options& o, Value v) { o.host_names.emplace_back(v); }},
    {"--invite", "", "Only print a new QR code for the controller on the --web port",
     [](Options& o, Value) { o.invite = true; }},
    {"--window", "", "Open the window as well as --web", [](Options& o, Value) { o.window = true; }},
    {"--full-screen", "", "Fill the screen", [](Options& o, Value) { o.full_screen = true; }},
    {"--size", "WxH", "The window's size; 1180x760", takeSize},
    {"--scale", "PERCENT", "Enlarge the window's controls; 50 to 400",
     [](Options& o, Value v) { o.scale_percent = parseInteger(v, "--scale", 50, 400); }},
    {"--controls", "FILE", "Keep the window's controls listed there, for scripts",
     [](Options& o, Value v) { o.controls_file = v; }},
    {"--version", "", "Print the version", [](Options& o, Value) { o.version = true; }},
    {"--help", "", "Print this", [](Options& o, Value) { o.help = true; }},
});

const Flag& findFlag(std::string_view name) {
  std::vector<std::string_view> known;
  for (const Flag& flag : kFlags) {
    if (flag.name == (name == "-h" ? "--help" : name)) {
      return flag;
    }
    known.push_back(flag.name);
  }
  throw unknownName("option", name, known);
}

void checkTogether(const Options& options) {
  if (std::ranges::count(std::array{options.server.empty(), options.serial.empty(), options.xbee.empty()}, false) > 1) {
    throw Error(Fault::kConflict, "there is one way to the rig; give only one of --server, --serial and --xbee");
  }
  if (options.web_port && !(options.serial + options.xbee).empty()) {
    throw Error(Fault::kConflict,
                "each browser needs a link of its own, and a cable or radio is one; use --web with --server");
  }
  if (!options.web_port && (options.invite || !options.listen.empty() || !options.host_names.empty())) {
    throw Error(Fault::kMalformed, "--invite, --listen and --host-name are for browsers; add --web PORT");
  }
}

}  // namespace

Options parseOptions(std::span<const std::string_view> words) {
  Options options;
  for (size_t index = 0; index < words.size(); ++index) {
    const size_t equals = words[index].find('=');
    const Flag& flag = findFlag(words[index].substr(0, equals));
    Value value = equals == Value::npos ? "" : words[index].substr(equals + 1);
    if (!flag.value.empty() && equals == Value::npos && index + 1 < words.size()) {
      value = words[++index];
    }
    if (value.empty() != flag.value.empty()) {
      throw Error(Fault::kMalformed, "{} takes {}; see --help", flag.name,
                  flag.value.empty() ? "no value" : flag.value);
    }
    flag.take(options, value);
  }
  checkTogether(options);
  return options;
}

std::string usage() {
  std::string text =
      "Backline's touch controller, in a window or for browsers.\nUsage: backline-controller [OPTIONS]\n\n";
  for (const Flag& flag : kFlags) {
    text += fmt::format("  {:<20} {}\n", fmt::format("{} {}", flag.name, flag.value), flag.help);
  }
  return text;
}

}  // namespace backline::controller
