// The `ctl` commands that keep running and show what the rig is doing, until Ctrl-C or `--seconds`.
#pragma once

#include "proto/client/remote.hpp"
#include "server/commands/commands.hpp"

namespace backline {

/// Opens the link to the rig, with these handlers.
using Connect = std::function<std::unique_ptr<Remote>(Client::Handlers)>;

void watchMeters(const Connect& connect, Words arguments);
void watchChanges(const Connect& connect, Words arguments);
void watchNotes(const Connect& connect, Words arguments);
void watchTuner(const Connect& connect, Words arguments);

/// Sends a file that `watchNotes` printed.
void replayNotes(const Connect& connect, Words arguments);

}  // namespace backline
