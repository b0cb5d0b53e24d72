// Turns a foot controller's messages into the same requests that any client makes.
#pragma once

#include <map>

#include "base/midi.hpp"
#include "proto/link/event_loop.hpp"
#include "server/controls/jobs.hpp"

namespace backline {

constexpr std::chrono::seconds kLearningTime{30};

class MidiControls {
 public:
  /// What to do about a message that arrived at `now`: nothing, for one that is not mapped.
  Requests hear(const midi::Message& message, Clock::time_point now, const pb::State& state);

  /// The binding must have been checked.
  void learn(const pb::Configure::Learn& request, Clock::time_point now, const pb::State& state);
  [[nodiscard]] bool learning(Clock::time_point now) const {
    return lesson_ && !lesson_->taught && now < lesson_->until;
  }

  /// For when a device has gone: ends whatever its switches were holding, and lets go of its pedals.
  Requests releaseAll();

 private:
  struct Lesson {
    pb::Configure::Learn request;
    uint32_t preset = 0;
    Clock::time_point until;
    bool taught = false;  // and waiting to see whether the switch springs back
  };
  struct Switch {
    int value = 0;
    Clock::time_point pressed;
    Requests on_release;
  };

  [[nodiscard]] Requests changeProgram(uint32_t program, const pb::State& state) const;
  Requests changeControl(int controller, int value, Clock::time_point now, const pb::State& state);
  std::optional<Requests> takeLesson(const std::string& control, int value, Clock::time_point now);
  Requests flip(const pb::Binding& binding, int value, Clock::time_point now, const pb::State& state);

  uint32_t bank_high_ = 0;
  uint32_t bank_low_ = 0;
  std::optional<Lesson> lesson_;
  std::map<std::string, Switch> switches_;
};

}  // namespace backline
