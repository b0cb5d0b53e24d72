// The `backline` command. This file only reads the command line.
#include <google/protobuf/stubs/logging.h>

#include <CLI/CLI.hpp>

#include "base/descriptor.hpp"
#include "base/names.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "server/cli/backup_command.hpp"
#include "server/cli/doctor_command.hpp"
#include "server/cli/latency_command.hpp"
#include "server/cli/list_commands.hpp"
#include "server/cli/pitch_command.hpp"
#include "server/cli/render_command.hpp"
#include "server/cli/serve_command.hpp"
#include "server/cli/transcribe_command.hpp"
#include "server/ctl/ctl.hpp"
#include "server/ctl/effects_listing.hpp"
#include "server/patch/catalogue_message.hpp"

namespace backline {
namespace {

/// Keeps an empty value apart from none, which CLI11 does not do for an optional.
CLI::Option* addOptional(CLI::App& app, const std::string& name, std::optional<std::string>& value,
                         const std::string& help) {
  return app.add_option_function<std::string>(
      name, [&value](const std::string& text) { value = text; }, help);
}

/// A subcommand whose options live as long as it does.
template <typename Options>
std::pair<CLI::App&, Options&> addCommand(CLI::App& app, const std::string& name, const std::string& help,
                                          void (*run)(const Options&)) {
  const auto options = std::make_shared<Options>();
  return {*app.add_subcommand(name, help)->callback([options, run] { run(*options); }), *options};
}

void addDeviceOptions(CLI::App& command, DeviceOptions& options) {
  addOptional(command, "--audio", options.audio, "The audio device; serve remembers it, and also takes \"demo\"")
      ->type_name("DEVICE");
  addOptional(command, "--output", options.output, "Another device for the output, or \"none\"")->type_name("DEVICE");
  addOptional(command, "--channel", options.channel, "The input that the guitar is on, from 1")->type_name("N");
  addOptional(command, "--rate", options.rate, "The sample rate, 44100 to 96000")->type_name("HZ");
  addOptional(command, "--buffer", options.buffer, "The buffer size, 16 to 4096")->type_name("FRAMES");
}

void addServe(CLI::App& app) {
  auto [serve, options] = addCommand(app, "serve", "Run the rig", serveCommand);
  serve.add_option("--db", options.database, "The database; by default in the user's data folder")->type_name("FILE");
  addDeviceOptions(serve, options.device);
  serve.add_flag("--wait", options.wait, "Wait for the device even if it has never been seen");
  serve.add_option("--input", options.input, "Loop a recording in place of the input")->type_name("FILE");
  serve.add_option("--listen", options.listen, "The address to listen on")->type_name("ADDR")->capture_default_str();
  serve.add_option("--port", options.port, "The port for clients; 0 takes a free one")
      ->type_name("PORT")
      ->capture_default_str();
  addOptional(serve, "--hardware-port", options.hardware_port, "The port for hardware, by default 7341, or \"off\"")
      ->type_name("PORT");
  serve.add_option("--serial", options.serial, "A cable or a transparent radio; may be repeated")
      ->type_name("PATH")
      ->allow_extra_args(false);
  serve.add_option("--xbee", options.xbee, "An XBee coordinator in API mode; may be repeated")
      ->type_name("PATH")
      ->allow_extra_args(false);
  serve.add_option("--midi", options.midi, "The MIDI systems to use")
      ->check(CLI::IsMember({"auto", "alsa", "jack", "off"}))
      ->capture_default_str();
  serve.add_option("--baud", options.baud, "For --serial and --xbee")->capture_default_str();
  serve.add_option("--xbee-mode", options.xbee_mode, "API mode 1 or 2; by default the radio is asked")
      ->check(CLI::Range(1, 2));
}

void addCtl(CLI::App& app) {
  const auto options = std::make_shared<CtlOptions>();
  CLI::App& ctl = *app.add_subcommand("ctl", "Control a running rig")->prefix_command()->footer(ctlHelp());
  CLI::Option* server =
      ctl.add_option("--server", options->server, "The rig; by default this machine")->type_name("HOST:PORT");
  CLI::Option* serial = ctl.add_option("--serial", options->serial, "Reach it by a cable or a transparent radio")
                            ->type_name("PATH")
                            ->excludes(server);
  ctl.add_option("--xbee", options->xbee, "Reach it by an XBee in API mode")
      ->type_name("PATH")
      ->excludes(server, serial);
  ctl.add_option("--baud", options->baud, "For --serial and --xbee")->capture_default_str();
  ctl.add_option("--code", options->code, "Pair first, with a code from \"ctl invite\"")->type_name("CODE");
  ctl.callback([&ctl, options] {
    options->words = ctl.remaining();
    ctlCommand(*options);
  });
}

void addRender(CLI::App& app) {
  auto [render, options] =
      addCommand(app, "render", "Play a recording through a chain or a preset, into a file", renderCommand);
  render.add_option("IN", options.input, "Any audio file; its channels are mixed to mono")->required();
  render.add_option("OUT", options.output, "A .wav, .aiff or .flac file")->required();
  addOptional(render, "--chain", options.chain, "Such as \"gate | delay time_ms=350\"");
  addOptional(render, "--preset", options.preset, "A saved preset's name, or an exported file")
      ->type_name("NAME_OR_FILE");
  render.add_option("--db", options.database, "The database to read presets from")->type_name("FILE");
  render.add_option("--block", options.block, "Frames in a block")->type_name("N")->capture_default_str();
  render.add_option("--tail", options.tail, "Silence to add at the end")->type_name("SECONDS");
  render.add_option("--at", options.cues, "A ctl command to give on the way; may be repeated")
      ->type_name("'SECONDS COMMAND'")
      ->allow_extra_args(false);
}

void addPitch(CLI::App& app) {
  auto [pitch, options] = addCommand(app, "pitch", "Print a recording's pitch as CSV", pitchCommand);
  pitch.add_option("IN", options.input, "Any audio file")->required();
  pitch.add_option("--instrument", options.instrument, "guitar, bass or any")->capture_default_str();
  pitch.add_option("--method", options.method, "See docs/pitch.md")->type_name("NAME");
  pitch.add_flag("--onsets", options.onsets, "Print the onsets instead; --method then names an onset method");
}

void addTranscribe(CLI::App& app) {
  auto [transcribe, options] =
      addCommand(app, "transcribe", "Write a recording's notes to a MIDI file or CSV", transcribeCommand);
  transcribe.add_option("IN", options.input, "Any audio file")->required();
  transcribe.add_option("OUT", options.output, "A .mid or .csv file")->required();
  transcribe.add_option("--instrument", options.instrument, "guitar, bass or any")->capture_default_str();
  transcribe.add_option("--method", options.method, "See docs/pitch.md")->type_name("NAME");
  transcribe.add_option("--transpose", options.transpose, "Semitones, or an instrument's key: Bb, A, F or Eb");
  transcribe.add_flag("--bends", options.bends, "Write bends as pitch bend, and not as new notes");
}

void addBackups(CLI::App& app) {
  for (auto [command, options] :
       {addCommand(app, "backup", "Copy the whole rig into one file, even while it runs", backupCommand),
        addCommand(app, "restore", "Replace the rig, which must be stopped, with a backup", restoreCommand)}) {
    command.add_option("FILE", options.file, "The backup")->required();
    command.add_option("--db", options.database, "The database; by default in the user's data folder")
        ->type_name("FILE");
  }
}

void addChecks(CLI::App& app) {
  auto [doctor, checks] =
      addCommand(app, "doctor", "Check that this machine is fit for a show, and say how to fix it", doctorCommand);
  doctor.add_option("--db", checks.database, "The database; by default in the user's data folder")->type_name("FILE");
  auto [latency, options] = addCommand(
      app, "latency", "Measure the round trip through a cable from the left output to the input", latencyCommand);
  addDeviceOptions(latency, options.device);
  latency.add_option("--seconds", options.seconds, "How long to wait for the loop")->capture_default_str();
}

void addListings(CLI::App& app) {
  CLI::App& effects = *app.add_subcommand("effects", "List the effects and their parameters");
  effects.add_flag("--markdown")
      ->description("As the manual's page")
      ->excludes(effects.add_flag("--json")->description("For programs"));
  effects.callback([&effects] {
    effects.count("--markdown") > 0 ? printEffectsPage(catalogueMessage())
                                    : printEffects(catalogueMessage(), effects.count("--json") > 0);
  });
  app.add_subcommand("rigs", "List the rigs on this network")->callback(rigsCommand);
  CLI::App& devices = *app.add_subcommand("devices", "List the audio devices");
  devices.add_flag("--json")->description("For programs");
  devices.callback([&devices] { devicesCommand(devices.count("--json") > 0); });
}

void checkCommandName(const CLI::App& app, std::string_view word) {
  std::vector<std::string_view> known;
  for (const CLI::App* command : app.get_subcommands({})) {
    known.push_back(command->get_name());
  }
  if (!word.starts_with('-') && std::find(known.begin(), known.end(), word) == known.end()) {
    throw unknownName("command", word, known);
  }
}

int run(int argc, char** argv) {
  google::protobuf::SetLogHandler(nullptr);  // a stranger's malformed text must not fill the log
  CLI::App app("Backline, a live guitar rig.", "backline");
  app.set_version_flag("--version", "backline " + std::string(version()));
  app.require_subcommand(1);
  addServe(app);
  addCtl(app);
  addRender(app);
  addPitch(app);
  addTranscribe(app);
  addListings(app);
  addBackups(app);
  addChecks(app);
  try {
    checkCommandName(app, argc > 1 ? argv[1] : "-");
    app.parse(argc, argv);
  } catch (const CLI::Success& help) {
    return app.exit(help);
  } catch (const CLI::ParseError& error) {
    fmt::print(stderr, "backline: {}; see --help\n", printable(error.what()));
    return 2;
  } catch (const std::system_error&) {
    if (std::ferror(stdout) == 0) {
      throw;
    }
  }
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw Error(Fault::kFile, "cannot write the output: {}; check the disk or the pipe that it goes to", systemCause());
  }
  return 0;
}

}  // namespace
}  // namespace backline

int main(int argc, char** argv) {
  try {
    return backline::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "backline: %s\n", backline::printable(error.what()).c_str());
    return 1;
  }
}
