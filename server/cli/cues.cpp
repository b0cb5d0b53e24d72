#include "server/cli/cues.hpp"

#include "base/names.hpp"
#include "base/text.hpp"

namespace backline {
namespace {

/// Removes the first word from `text` and returns it.
std::string_view takeWord(std::string_view& text) {
  text = trimmed(text);
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text = trimmed(text.substr(word.size()));
  return word;
}

Error inCue(const std::string& text, const Error& error) {
  return {error.fault(), "--at {}: {}", inQuotes(text), error.what()};
}

}  // namespace

Cue::Cue(std::string text) : text_(std::move(text)) {
  try {
    parse();
  } catch (const Error& error) {
    throw inCue(text_, error);
  }
}

void Cue::parse() {
  std::string_view rest = text_;
  time_ = {parseNumber(takeWord(rest), "the time")};
  if (time_.value < 0 || time_.value > kLatestCueS) {
    throw Error(Fault::kOutOfRange, "the time must be from 0 to {} seconds", kLatestCueS);
  }
  const std::string_view name = takeWord(rest);
  command_ = findCommand(liveCommands(), name);
  if (!command_) {
    std::vector<std::string_view> known;
    for (const Command& command : liveCommands()) {
      known.push_back(command.usage.name);
    }
    throw unknownName("command", name, known);
  }
  // Chain text and names keep their own quotes and spaces, unless quotes go round the whole.
  const bool verbatim = (name == "chain" || name == "preset") && !rest.starts_with('"') && !rest.starts_with('\'');
  arguments_ = verbatim ? std::vector{std::string(rest)} : splitWords(rest);
}

bool Cue::usesLibrary() const {
  const std::string_view name = command_->usage.name;
  return name == "preset" || name == "slot" || name == "bank" || name == "place" || name == "setlist";
}

void Cue::giveTo(Rig& rig) const {
  try {
    const pb::Request request = command_->request(arguments_, rig.state());
    if (request.has_perform()) {
      rig.perform(request.perform());
    } else if (request.has_edit()) {
      rig.edit(request.edit());
    } else {
      rig.setLevels(request.configure().levels());
    }
  } catch (const Error& error) {
    throw inCue(text_, error);
  }
}

std::vector<Cue> parseCues(const std::vector<std::string>& texts) {
  std::vector<Cue> cues(texts.begin(), texts.end());
  std::stable_sort(cues.begin(), cues.end(),
                   [](const Cue& a, const Cue& b) { return a.time().value < b.time().value; });
  return cues;
}

}  // namespace backline
