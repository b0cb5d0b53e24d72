// The whole server, put together: the database, the rig, the audio and every link.
#pragma once

#include <filesystem>
#include <memory>

#include "proto/link/event_loop.hpp"
#include "proto/schema/state.pb.h"
#include "server/audio/audio_host.hpp"
#include "server/hardware/hub.hpp"
#include "server/midi/midi_ports.hpp"
#include "server/serve/handover.hpp"

namespace backline {

struct ServerOptions {
  std::filesystem::path database;
  AudioHost::Options audio;
  std::string listen = "127.0.0.1";
  uint16_t port = 0;  ///< 0 takes any free one.
  MidiSystems midi;
  hardware::HubOptions hardware;
  bool hardware_port_is_optional = false;  ///< If it is taken, say so and carry on without it.
  std::optional<Handover> handover;
};

/// Lives on the thread that runs `io`.
class Server {
 public:
  /// Throws if anything that was asked for cannot be had.
  Server(boost::asio::io_context& io, const ServerOptions& options);

  /// Closes the audio device last, since a driver may never return.
  ~Server();
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;

  /// Closes the links and puts everything on disk. Nothing but destruction may follow.
  void close();

  /// Closes, and returns what a new server needs to carry on.
  Handover handOver();

  [[nodiscard]] uint16_t port() const;
  [[nodiscard]] uint16_t hardwarePort() const;
  [[nodiscard]] const pb::State& state() const;

 private:
  class Parts;

  std::unique_ptr<Parts> parts_;
};

}  // namespace backline
