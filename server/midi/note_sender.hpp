// Sends notes one at a time, and knows which is sounding, so that none can stick.
#pragma once

#include <functional>
#include <optional>

#include "base/midi.hpp"
#include "proto/schema/state.pb.h"

namespace backline {

class NoteSender {
 public:
  explicit NoteSender(std::function<void(const midi::Message&)> send) : send_(std::move(send)) {}

  /// A note on ends the note before it. An off or a bend for a note that is not sounding is dropped.
  void play(const pb::NoteEvent& event);

  /// Ends the sounding note and its bend.
  void silence();

  /// Puts a receiver that may have missed anything into a known state. `channel` counts from 0.
  void greet(int channel, bool bends);

 private:
  std::function<void(const midi::Message&)> send_;
  int channel_ = 0;
  std::optional<int> sounding_;
  bool bent_ = false;
};

}  // namespace backline
