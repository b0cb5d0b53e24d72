// Simulated USB interfaces, which the real server reaches through PortAudio and ALSA's library.
#pragma once

#include "tests/alsa/card_state.hpp"
#include "tests/stage/process.hpp"

namespace backline::test {

/// Sets the environment, so that this process's children find these cards and no other, and no JACK server.
class SoundCards {
 public:
  explicit SoundCards(const Arguments& names);
  ~SoundCards();
  SoundCards(const SoundCards&) = delete;
  SoundCards& operator=(const SoundCards&) = delete;

  [[nodiscard]] std::shared_ptr<CardState> state(const std::string& name) const {
    return mapCardState(scratch_ / name);
  }

  /// kFrozen is an interface that has gone without the driver's noticing.
  void unplug(const std::string& name, CardState::Condition how = CardState::Condition::kUnplugged) const;
  void plugIn(const std::string& name) const;

  /// Has its "capture" or "playback" open, as another program would, for as long as the result lives.
  [[nodiscard]] Descriptor occupy(const std::string& name, const std::string& direction) const;

 private:
  Scratch scratch_;
};

}  // namespace backline::test
