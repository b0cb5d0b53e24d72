// Requests in the words of `backline ctl`, and a small library that does not change with the factory presets.
#pragma once

#include <random>
#include <string>

#include "proto/client/remote.hpp"
#include "storage/records.hpp"

namespace backline::test {

/// `line` is split as a shell would.
pb::Request requestOf(const std::string& line, const pb::State& state = {});

pb::Reply tell(Remote& remote, const std::string& line);

/// Bank "First" has "Wire", "Silent", "Echo" and "Held"; bank "Second" has "Trem" and three empty slots.
storage::Writes smallLibrary();

/// A switch or an edit that may well be refused.
pb::Request randomRequest(std::mt19937& random, const pb::State& state);

/// A WAV file of one sample.
std::string impulseFile(float gain);

}  // namespace backline::test
