#include "server/ctl/ctl.hpp"

#include <array>
#include <fstream>

#include "base/folders.hpp"
#include "base/names.hpp"
#include "base/text.hpp"
#include "proto/client/tokens.hpp"
#include "proto/link/tcp.hpp"
#include "proto/state/patch_text.hpp"
#include "proto/tunnel/dialers.hpp"
#include "server/ctl/effects_listing.hpp"
#include "server/ctl/listings.hpp"
#include "server/ctl/local_files.hpp"
#include "server/ctl/status.hpp"
#include "server/ctl/watching.hpp"
#include "server/files/text_file.hpp"

namespace backline {
namespace {

/// A command that shows something, or that takes more than one request.
struct View {
  Usage usage;
  void (*run)(const Connect& connect, Words arguments);
  bool needs_library = false;
};

bool wantsJson(Words words) {
  if (!words.empty() && words[0] != "--json") {
    throw unknownName("option", words[0], std::array<std::string_view, 1>{"--json"});
  }
  return !words.empty();
}

template <void (*kPrint)(const pb::State&, bool)>
void showState(const Connect& connect, Words words) {
  const bool json = wantsJson(words);
  kPrint(connect({})->state(), json);
}

void showStatus(const Connect& connect, Words words) {
  const bool json = wantsJson(words);
  const auto remote = connect({});
  pb::Request request;
  request.mutable_query()->mutable_meters();
  const pb::Meters meters = remote->ask(request).meters();
  printStatus(remote->state(), meters, json);
}

void showPreset(const Connect& connect, Words words) {
  pb::Request request;
  request.mutable_query()->mutable_preset()->set_name(joinedWords(words));
  fmt::print("{}\n", chainText(connect({})->ask(request).preset().patch()));
}

void showEffects(const Connect& connect, Words words) {
  const bool json = wantsJson(words);
  printEffects(connect({})->catalogue(), json);
}

void showAudioDevices(const Connect& connect, Words words) {
  const bool json = wantsJson(words);
  pb::Request request;
  request.mutable_query()->mutable_audio_devices();
  printAudioDevices(connect({})->ask(request).audio_devices(), json);
}

void showPing(const Connect& connect, Words /*words*/) {
  const auto remote = connect({});
  pb::Request request;
  request.mutable_query()->mutable_ping();
  const Clock::time_point start = Clock::now();
  remote->ask(request);
  const std::chrono::duration<double, std::milli> taken = Clock::now() - start;
  const pb::Welcome& welcome = remote->client().welcome();
  fmt::print("Backline {} answered in {:.2f} ms; this device may {}\n", welcome.server_version(), taken.count(),
             roleName(welcome.role()));
}

/// A slip in the name must not cost a database or a recording.
void requirePresetOrNothing(const std::string& path) {
  std::error_code absent;
  if (std::filesystem::is_regular_file(path, absent) && !path.starts_with("/dev/") &&
      std::filesystem::file_size(path) > 0 && !folded(path).ends_with(".json") && std::ifstream(path).get() != '{') {
    throw Error(Fault::kFile, "{} exists and is not a preset; name another file", inQuotes(path));
  }
}

void exportPreset(const Connect& connect, Words words) {
  requirePresetOrNothing(words[1]);
  const auto remote = connect({});
  pb::Request request;
  request.mutable_query()->mutable_export_preset()->set_name(words[0]);
  writeTextFile(words[1] == "-" ? "/dev/stdout" : words[1], remote->ask(request).document().json());
  if (sameName(remote->state().current().name(), words[0]) && remote->state().current().edited()) {
    fmt::print(stderr, "exported {} as it was saved; it also has unsaved edits\n", inQuotes(words[0]));
  }
}

void importPresetFile(const Connect& connect, Words words) {
  pb::Request request;
  request.mutable_arrange()->mutable_import_preset()->set_json(
      readTextFile(words[0] == "-" ? "/dev/stdin" : words[0], kMaxPartedBytes));
  const auto remote = connect({});
  try {
    fmt::print("{}\n", remote->ask(request).made().name());
  } catch (const Error& error) {
    throw Error(error.fault(), "cannot import {}: {}", inQuotes(words[0]), error.what());
  }
}

void uploadFiles(const Connect& connect, Words words) {
  const auto remote = connect({});
  for (const std::string& path : words) {
    fmt::print("{}\n", uploadFile(*remote, path));
  }
}

constexpr auto kViews = std::to_array<View>({
    {{"status", "[--json]", 0, 1, "Show the preset, its chain, the levels and the audio"}, showStatus},
    {{"presets", "[--json]", 0, 1, "List the presets"}, showState<printPresets>, true},
    {{"banks", "[--json]", 0, 1, "List the banks"}, showState<printBanks>, true},
    {{"setlists", "[--json]", 0, 1, "List the setlists"}, showState<printSetlists>, true},
    {{"assets", "[--json]", 0, 1, "List the amp models and cabinet responses"}, showState<printAssets>, true},
    {{"midi-ports", "[--json]", 0, 1, "Show the MIDI settings and ports"}, showState<printMidi>},
    {{"mappings", "[--json]", 0, 1, "List what each button and pedal does"}, showState<printBindings>},
    {{"devices", "[--json]", 0, 1, "List clients and hardware, with link quality and battery"},
     showState<printDevices>},
    {{"audio-devices", "[--json]", 0, 1, "List the rig's audio devices"}, showAudioDevices},
    {{"effects", "[--json]", 0, 1, "List the rig's effects"}, showEffects},
    {{"show", "NAME", 1, kManyWords, "Print a preset's saved chain"}, showPreset},
    {{"export", "NAME FILE", 2, 2, "Write a preset, as it was saved, to a JSON file"}, exportPreset},
    {{"import", "FILE", 1, 1, "Add a preset from a JSON file, and print its name"}, importPresetFile},
    {{"upload", "FILE...", 1, kManyWords, "Add amp models or cabinet responses, and print their names"}, uploadFiles},
    {{"ping", "", 0, 0, "Time one request"}, showPing},
    {{"meters", "[--seconds N]", 0, 2, "Watch the levels, the load and the sustain"}, watchMeters},
    {{"notes", "[--seconds N]", 0, 2, "Print the notes as they are played, as CSV"}, watchNotes},
    {{"replay", "FILE", 1, 1, "Play what `notes` printed to the MIDI output"}, replayNotes},
    {{"watch", "[--seconds N]", 0, 2, "Print a line whenever the sound changes"}, watchChanges},
    {{"tuner", "[on|off] [--[no-]mute] [--reference HZ] [--seconds N]", 0, 6, "Watch the tuner, or switch it"},
     watchTuner},
});

std::vector<Usage> allUsages() {
  std::vector<Usage> usages;
  std::transform(kViews.begin(), kViews.end(), std::back_inserter(usages), std::mem_fn(&View::usage));
  for (const auto commands : {liveCommands(), setupCommands()}) {
    std::transform(commands.begin(), commands.end(), std::back_inserter(usages), std::mem_fn(&Command::usage));
  }
  return usages;
}

Connect connector(const CtlOptions& options, bool with_library) {
  Client::Options client{.cache_folder = cacheFolder()};
  std::string rig = options.serial + options.xbee;
  if (rig.empty()) {
    const HostPort server = HostPort::parse(options.server, kDefaultPort);
    client.dialer = tcpDialer(server);
    rig = server.text();
  } else {
    client.dialer = options.xbee.empty() ? serialDialer(rig, options.baud) : xbeeDialer(rig, options.baud);
  }
  client.hello.set_client_name("backline ctl");
  client.hello.set_without_library(!with_library);
  client.hello.set_pairing_code(printable(options.code));
  client.hello.set_token(options.code.empty() ? printable(loadToken(rig)) : "");
  return [client, rig](Client::Handlers handlers) {
    handlers.on_paired = [rig](const std::string& token) { storeToken(rig, token); };
    return std::make_unique<Remote>(client, std::move(handlers));
  };
}

void runRequest(const Command& command, const Connect& connect, Words arguments) {
  command.usage.check(arguments);
  const auto remote = connect({});
  pb::Request request = command.request(arguments, remote->state());
  uploadLocalFiles(*remote, request);
  const pb::Reply reply = remote->ask(request);
  if (reply.has_invitation()) {
    fmt::print("{}\n", reply.invitation().code());
    fmt::print(stderr, "this code pairs one device, within {} minutes\n", reply.invitation().valid_s() / 60);
  }
}

}  // namespace

void ctlCommand(const CtlOptions& options) {
  if (options.words.empty()) {
    throw Error(Fault::kMalformed, R"(ctl needs a command, such as "status"; "backline ctl --help" lists them)");
  }
  if (const auto bad = std::find_if_not(options.words.begin(), options.words.end(), isUtf8);
      bad != options.words.end()) {
    throw Error(Fault::kMalformed, "{} is not UTF-8; set the terminal to UTF-8", inQuotes(*bad));
  }
  const std::string& name = options.words[0];
  const Words arguments = Words(options.words).subspan(1);
  for (const View& view : kViews) {
    if (view.usage.name == name) {
      view.usage.check(arguments);
      return view.run(connector(options, view.needs_library), arguments);
    }
  }
  for (const auto commands : {liveCommands(), setupCommands()}) {
    if (const Command* command = findCommand(commands, name)) {
      return runRequest(*command, connector(options, false), arguments);
    }
  }
  std::vector<std::string_view> known;
  for (const Usage& usage : allUsages()) {
    known.push_back(usage.name);
  }
  throw unknownName("command", name, known);
}

std::string ctlHelp() {
  std::string help = "Commands:\n";
  for (const Usage& usage : allUsages()) {
    help += fmt::format("  {:<40} {}\n", fmt::format("{} {}", usage.name, usage.arguments), usage.help);
  }
  return help;
}

}  // namespace backline
