#include "server/ctl/watching.hpp"

#include <unistd.h>

#include <array>
#include <cmath>
#include <cstdio>

#include "base/names.hpp"
#include "base/text.hpp"
#include "proto/state/changes.hpp"
#include "proto/state/patch_text.hpp"
#include "server/ctl/status.hpp"
#include "server/files/text_file.hpp"

namespace backline {
namespace {

constexpr std::string_view kNotesHeader = "time_s,event,midi,velocity,semitones";
constexpr int kNeedleSteps = 20;  // each way, for 50 cents
constexpr float kInTuneCents = 1;

struct WatchOptions {
  Clock::duration limit = Clock::duration::max();
  pb::Tuner tuner;
  bool just_switch = false;
};

WatchOptions parseWatchOptions(Words words, bool for_tuner) {
  constexpr auto kOptions =
      std::to_array<std::string_view>({"--seconds", "--reference", "--mute", "--no-mute", "on", "off"});
  const auto known = std::span(kOptions).first(for_tuner ? kOptions.size() : 1);
  WatchOptions options;
  for (size_t at = 0; at < words.size(); ++at) {
    const std::string& word = words[at];
    const auto number = [&] { return parseNumber(++at < words.size() ? words[at] : "", word); };
    if (std::find(known.begin(), known.end(), word) == known.end()) {
      throw unknownName("option", word, known);
    }
    if (word == "--seconds") {
      options.limit = std::chrono::milliseconds(std::lround(1000 * std::clamp(number(), 0.0, 1e6)));
    } else if (word == "--reference") {
      options.tuner.set_reference_hz(number());
    } else if (word == "--mute" || word == "--no-mute") {
      options.tuner.set_mutes(word == "--mute");
    } else {
      options.tuner.set_on(word == "on");
      options.just_switch = true;
    }
  }
  return options;
}

bool onTerminal() { return isatty(STDOUT_FILENO) != 0; }

void printLine(const std::string& line) {
  fmt::print("{}\n", line);
  std::fflush(stdout);
}

/// On a terminal each line replaces the last.
void showLine(const std::string& line) {
  if (onTerminal()) {
    fmt::print("\r\x1b[K{}", line);
    std::fflush(stdout);
  } else {
    printLine(line);
  }
}

/// Handlers that say when the link is lost, and give up if the rig has shut this client out.
class Watch {
 public:
  Watch(const Connect& connect, Client::Handlers handlers) {
    handlers.on_lost = [this](const Error& error) {
      refusal_ = error.fault() == Fault::kNotAllowed ? std::optional(error) : std::nullopt;
      if (remote_ && !refusal_ && std::exchange(last_loss_, error.what()) != error.what()) {
        fmt::print(stderr, "\n{}\n", error.what());
      }
    };
    remote_ = connect(std::move(handlers));
  }

  void run(Clock::duration limit) {
    remote_->loop().onInterrupt([this] { interrupted_ = true; });
    remote_->loop().runUntil([this] { return interrupted_ || refusal_; }, limit);
    fmt::print("{}", onTerminal() ? "\n" : "");
    if (refusal_) {
      throw Error(*refusal_);
    }
  }

  Remote& remote() { return *remote_; }

 private:
  std::optional<Error> refusal_;
  std::string last_loss_;
  bool interrupted_ = false;
  std::unique_ptr<Remote> remote_;
};

pb::NoteEvent parseNoteRow(const std::string& row) {
  std::vector<std::string> cells = splitWords(row, ",");
  std::erase(cells, ",");
  constexpr auto kKinds = std::to_array<std::string_view>({"on", "off", "bend"});
  if (cells.size() != 5) {
    throw Error(Fault::kMalformed, "the row {} does not have the five columns {}", inQuotes(row), kNotesHeader);
  }
  pb::NoteEvent event;
  event.set_time_s(parseNumber(cells[0], "time_s"));
  event.set_kind(static_cast<pb::NoteEvent::Kind>(findName("event", cells[1], kKinds)));
  event.set_midi(static_cast<uint32_t>(parseInteger(cells[2], "midi", 0, 127)));
  event.set_velocity(static_cast<uint32_t>(parseInteger(cells[3], "velocity", 0, 127)));
  event.set_semitones(static_cast<float>(parseNumber(cells[4], "semitones")));
  return event;
}

std::string tunerText(const pb::TunerReading& reading) {
  std::string scale(2 * kNeedleSteps + 1, '-');
  scale[kNeedleSteps] = '|';
  if (!reading.heard()) {
    return fmt::format("--  [{}]", scale);
  }
  const long step = std::clamp<long>(std::lround(reading.cents() * kNeedleSteps / 50), -kNeedleSteps, kNeedleSteps);
  scale[static_cast<size_t>(kNeedleSteps + step)] = '#';
  return fmt::format("{:<3} [{}] {:+5.1f} cents {:8.2f} Hz{}", reading.note(), scale, reading.cents(),
                     reading.frequency_hz(), std::abs(reading.cents()) <= kInTuneCents ? "  in tune" : "");
}

}  // namespace

void watchMeters(const Connect& connect, Words arguments) {
  const WatchOptions options = parseWatchOptions(arguments, false);
  Watch watch(connect, {.on_meters = [](const pb::Meters& meters) { showLine(metersText(meters)); }});
  watch.remote().client().subscribe(10, false);
  watch.run(options.limit);
}

void watchChanges(const Connect& connect, Words arguments) {
  const WatchOptions options = parseWatchOptions(arguments, false);
  pb::State state;
  std::string shown;
  const auto show = [&](const pb::State& change) {
    applyChange(state, change);
    const std::string line =
        fmt::format("{}, slot {}: {}{}{}: {}", state.position().bank_name(), state.position().slot(),
                    state.current().name(), state.levels().mute() ? " (muted)" : "",
                    state.current().hold() ? " (hold)" : "", chainText(currentPatch(state)));
    if (std::exchange(shown, line) != line) {
      printLine(fmt::format("#{} {}", state.revision(), line));
    }
  };
  Watch(connect, {.on_change = show}).run(options.limit);
}

void watchNotes(const Connect& connect, Words arguments) {
  const WatchOptions options = parseWatchOptions(arguments, false);
  const auto show = [](const pb::Meters& meters) {
    for (const pb::NoteEvent& event : meters.notes().events()) {
      printLine(fmt::format("{:.3f},{},{},{},{:.3f}", event.time_s(), folded(pb::NoteEvent::Kind_Name(event.kind())),
                            event.midi(), event.velocity(), event.semitones()));
    }
  };
  Watch watch(connect, {.on_meters = show});
  printLine(std::string(kNotesHeader));
  pb::Query::Subscription subscription;
  subscription.set_meters_hz(30);
  subscription.set_notes(true);
  watch.remote().client().subscribe(subscription);
  watch.run(options.limit);
}

void replayNotes(const Connect& connect, Words arguments) {
  const std::vector<std::string> rows = splitWords(readTextFile(arguments[0], size_t{1} << 20U));
  if (rows.empty() || rows[0] != kNotesHeader) {
    throw Error(Fault::kMalformed, R"({} must begin with "{}", as the output of "ctl notes" does)",
                inQuotes(arguments[0]), kNotesHeader);
  }
  pb::Request request;
  pb::Notes& notes = *request.mutable_perform()->mutable_replay();
  for (const std::string& row : Words(rows).subspan(1)) {
    *notes.add_events() = parseNoteRow(row);
  }
  connect({})->ask(request);
}

void watchTuner(const Connect& connect, Words arguments) {
  const WatchOptions options = parseWatchOptions(arguments, true);
  Watch watch(connect, {.on_meters = [](const pb::Meters& meters) { showLine(tunerText(meters.tuner())); }});
  pb::Request request;
  pb::Tuner& tuner = *request.mutable_perform()->mutable_tuner() = options.tuner;
  request.mutable_perform()->set_outlasts_link(options.just_switch);
  if (!options.just_switch && tuner.mutes()) {
    tuner.set_on(true);  // for as long as this program runs
  }
  if (tuner.ByteSizeLong() > 0) {
    watch.remote().ask(request);
  }
  if (!options.just_switch) {
    watch.remote().client().subscribe(15, true);
    watch.run(options.limit);
  }
}

}  // namespace backline
