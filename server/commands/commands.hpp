// The words that change the rig, for `backline ctl` and for `backline render --at`.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "proto/schema/control.pb.h"

namespace backline {

using Words = std::span<const std::string>;

/// How a command is typed.
struct Usage {
  std::string_view name;
  std::string_view arguments;
  size_t least = 0;
  size_t most = 0;
  std::string_view help;

  /// Throws if `given` has too few or too many words.
  void check(Words given) const;
};

constexpr size_t kManyWords = 10000;

/// A command that is one request.
struct Command {
  Usage usage;
  void (*fill)(pb::Request& request, Words arguments, const pb::State& state);

  /// `state` is for commands that are relative to it, such as `bank up`.
  [[nodiscard]] pb::Request request(Words arguments, const pb::State& state) const;
};

/// Those that play and edit the current preset. They need no database, so `render` takes them too.
std::span<const Command> liveCommands();

/// Those that change the library or the rig's set-up.
std::span<const Command> setupCommands();

/// Null if there is none of that name.
const Command* findCommand(std::span<const Command> commands, std::string_view name);

/// So that a name with spaces needs no quotes where it is the last argument.
std::string joinedWords(Words words);

/// KEY=VALUE. The value is empty if there is no "=".
std::pair<std::string, std::string> splitSetting(const std::string& word);

/// A binding with no control yet, and with no job if there are no words.
pb::Binding parseJob(Words arguments, const pb::State& state);

/// CONTROL JOB, as `map` and `map-preset` take them; with CONTROL alone, the binding has no job.
pb::Binding parseBinding(Words arguments, const pb::State& state);

}  // namespace backline
