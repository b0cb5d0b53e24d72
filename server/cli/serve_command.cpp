#include "server/cli/serve_command.hpp"

#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

#include <atomic>
#include <csignal>
#include <thread>

#include "base/text.hpp"
#include "proto/discovery/discovery.hpp"
#include "proto/link/tcp.hpp"
#include "server/audio/realtime.hpp"
#include "server/cli/database_path.hpp"
#include "server/serve/server.hpp"

namespace backline {
namespace {

constexpr uint16_t kDefaultHardwarePort = 7341;

constexpr auto kLongestGoodbye = std::chrono::milliseconds(1000);

/// Set by the signal itself. One that waited its turn in the event loop would be lost in a restart.
std::atomic<bool> interrupted = false;

void handleInterrupts(void (*handler)(int)) {
  std::signal(SIGINT, handler);
  std::signal(SIGTERM, handler);
}

/// The stream cannot be closed, so this process ends in a fresh one, or at once.
[[noreturn]] void restart(Server& server) {
  const Handover handover = server.handOver();
  handleInterrupts(SIG_DFL);
  try {
    if (!interrupted) {
      restartWith(handover);
    }
  } catch (const Error& error) {
    spdlog::critical("{}", error.what());
  }
  std::_Exit(interrupted ? 0 : 1);
}

ServerOptions serverOptionsOf(const ServeOptions& options) {
  const auto port = [](const std::string& text, const char* what) {
    return static_cast<uint16_t>(parseInteger(text, what, 0, UINT16_MAX));
  };
  ServerOptions server{.database = databasePath(options.database),
                       .audio = {audioSetupOf(options.device), options.input, options.wait},
                       .listen = options.listen,
                       .port = port(options.port, "--port"),
                       .hardware_port_is_optional = !options.hardware_port,
                       .handover = receivedHandover()};
  server.midi = {.alsa = options.midi == "auto" || options.midi == "alsa",
                 .jack = options.midi == "auto" || options.midi == "jack"};
  if (options.hardware_port != "off") {
    server.hardware.port =
        options.hardware_port ? port(*options.hardware_port, "--hardware-port") : kDefaultHardwarePort;
  }
  for (const std::string& path : options.serial) {
    server.hardware.serial.push_back({path, options.baud});
  }
  for (const std::string& path : options.xbee) {
    server.hardware.xbee.push_back({path, options.baud, options.xbee_mode});
  }
  return server;
}

void logStart(const Server& server, const ServerOptions& options) {
  if (server.state().audio().source() == kDemoDevice && !options.audio.chosen.has_device()) {
    spdlog::warn("there is no audio input, so the built-in demo phrase plays in its place");
  }
  spdlog::info("playing \"{}\" from {}", server.state().current().name(), options.database.string());
  if (server.hardwarePort() != 0) {
    spdlog::info("hardware port {}", server.hardwarePort());
  }
  spdlog::info("listening on {}", HostPort{options.listen, server.port()}.text());
}

}  // namespace

void serveCommand(const ServeOptions& options) {
  spdlog::set_default_logger(spdlog::stderr_color_mt("backline"));
  spdlog::set_pattern("%H:%M:%S %^%v%$");
  std::signal(SIGPIPE, SIG_IGN);  // a closed terminal must not stop the show
  std::signal(SIGXFSZ, SIG_IGN);  // nor a limit on the size of files
  const ServerOptions server_options = serverOptionsOf(options);

  EventLoop loop;
  Server server(loop.io(), server_options);  // a driver may hang in here, so until now a signal simply ends the process
  handleInterrupts([](int /*signal*/) { interrupted = true; });
  if (!lockMemory()) {
    spdlog::warn("memory is not locked, so swapping could cause a dropout; see docs/audio.md");
  }
  logStart(server, server_options);
  Background announcing(loop.io());  // a busy Avahi can take its time
  const auto announcement = std::make_shared<std::optional<Announcement>>();
  if (!options.listen.starts_with("127.") && options.listen != "::1" && options.listen != "localhost") {
    announcing.run([announcement, port = server.port()] { announcement->emplace(port); });
  }
  const auto over = [&] { return interrupted || server.state().audio().condition() == pb::Audio::LOST; };
  while (!over()) {
    try {
      loop.runUntil(over);
    } catch (const std::exception& error) {  // out of memory, say: the audio thread needs none, so the show goes on
      spdlog::error("{}", error.what());
    }
  }
  if (!interrupted) {
    restart(server);
  }
  server.close();
  // Everything is on disk. A driver whose device has gone can take minutes to close.
  std::thread([] {
    std::this_thread::sleep_for(kLongestGoodbye);
    std::_Exit(0);
  }).detach();
}

}  // namespace backline
