// Asks ALSA and JACK whether a connection stands. RtMidi only knows that it once asked for one.
#pragma once

#include <jack/types.h>

#include <atomic>
#include <string>

namespace backline {

/// Whether `device`, as RtMidi names it, is connected with a port of any client that is named `own_port`. True if the
/// sequencer cannot be asked.
bool wiredOnAlsa(const std::string& device, const std::string& own_port);

/// Also tells whether JACK is there, which RtMidi does not: it prints complaints, or spins.
class JackWatch {
 public:
  JackWatch();
  ~JackWatch();
  JackWatch(const JackWatch&) = delete;
  JackWatch& operator=(const JackWatch&) = delete;

  [[nodiscard]] bool alive() const { return alive_; }

  /// As `wiredOnAlsa`. True once JACK has gone, because a dead server's clients must not be closed.
  [[nodiscard]] bool wired(const std::string& device, const std::string& own_port) const;

  /// Returns once what has been sent has gone round JACK's graph, or JACK seems to have stalled.
  void awaitDelivery() const;

 private:
  jack_client_t* client_ = nullptr;
  std::atomic<bool> alive_ = false;
};

}  // namespace backline
