// The real server, as a process on free loopback ports.
#pragma once

#include <memory>

#include "tests/stage/process.hpp"
#include "tests/stage/requests.hpp"

namespace backline::test {

class ServedRig {
 public:
  /// Plays the demo into no device.
  static Arguments silently() { return {"--audio", "demo", "--output", "none", "--midi", "off"}; }

  /// Starts on a database with `library` in it.
  explicit ServedRig(Arguments given = silently(), const storage::Writes& library = smallLibrary());

  /// Starts it again after it has stopped, on the same port and database.
  void start();

  [[nodiscard]] std::string address() const { return "127.0.0.1:" + std::to_string(port); }
  [[nodiscard]] std::string database() const { return scratch / "rig.db"; }
  [[nodiscard]] std::unique_ptr<Remote> connect(Client::Handlers handlers = {}) const;
  [[nodiscard]] Ran ctl(const Arguments& words) const;

  /// The peak so far. It leaves out JACK's table of ports, which every JACK client maps and all of them share.
  [[nodiscard]] double ownMegabytes() const { return process->megabytes("VmHWM") - process->megabytes("RssShmem"); }

  Scratch scratch;
  Arguments options;
  std::optional<Process> process;
  uint16_t port = 0;
  uint16_t hardware_port = 0;
};

/// Keeps the client going until `condition` holds.
bool until(Remote& remote, const std::function<bool()>& condition);

}  // namespace backline::test
