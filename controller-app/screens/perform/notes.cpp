#include "controller-app/screens/perform/notes.hpp"

#include "controller-app/screens/desk/files.hpp"

#include "base/midi.hpp"

namespace backline::controller {
namespace {

constexpr double kPointsPerSecond = 80;
constexpr int kLowString = 40;
constexpr int kUsualTop = 76;

using midi::noteName;

bool isBlackKey(int midi) { return noteName(midi).find('#') != std::string::npos; }

/// Whole points, so that the roll moves as one piece and a browser is sent next to nothing.
float distanceOf(double time_s) { return static_cast<float>(std::round(time_s * kPointsPerSecond)); }

}  // namespace

Box NotesScreen::lane(const Box& box, int midi) const {
  const auto edge = [&](int above) {
    return std::round(box.y + box.h * static_cast<float>(above) / static_cast<float>(highest_ - lowest_ + 1));
  };
  return {box.x, edge(highest_ - midi), box.w, edge(highest_ - midi + 1) - edge(highest_ - midi)};
}

void NotesScreen::drawKeys(Canvas& canvas, const Box& keys, const Box& roll, int sounding) const {
  canvas.fill(keys, {0xC9D0DA});
  for (int midi = lowest_; midi <= highest_; ++midi) {
    Box key = lane(keys, midi);
    canvas.fill(lane(roll, midi), isBlackKey(midi) ? kFloor : kPanel);
    if (isBlackKey(midi)) {
      canvas.fill({key.x, key.centre().y, key.w, 1}, kDim);
      canvas.fill(Box(key).cutLeft(key.w * 0.6F), kPanel);
    } else if (midi % 12 == 0 || midi % 12 == 5) {
      canvas.fill({key.x, key.bottom() - 1, key.w, 1}, kDim);
      canvas.fill({roll.x, key.bottom() - 1, roll.w, 1}, midi % 12 == 0 ? kEdge : kRaised);
    }
    if (midi == sounding) {
      canvas.fill(key, familyColour("synth"));
    }
    if (midi % 12 == 0) {
      canvas.text(key.inset(3, 0), noteName(midi),
                  {std::min(11.0F, key.h + 1), kFloor, Weight::kSemibold, Align::kRight});
    }
  }
}

void NotesScreen::drawNote(Canvas& canvas, const Box& roll, const PlayedNote& note, float origin) const {
  Box bar = lane(roll, note.midi);
  bar.x = std::max(origin + distanceOf(note.onset_s), roll.x - 64);
  bar.w = std::max(std::min(origin + distanceOf(note.offset_s), roll.right()) - bar.x - 1, 3.0F);
  const Colour colour = familyColour("reverb").towards(familyColour("synth"), static_cast<float>(note.velocity) / 127);
  canvas.fill(bar, colour);
  canvas.fill({bar.x, bar.y, 2, bar.h}, kWhite);
  if (bar.w > 34 && bar.h >= 12) {
    canvas.text(bar.inset(5, 0), noteName(note.midi), {11, kFloor, Weight::kSemibold});
  }
  for (const midi::TimedBend& bend : note.bends) {
    const float y = std::round(bar.centre().y - static_cast<float>(bend.semitones) * bar.h);
    canvas.fill({origin + distanceOf(bend.time_s), y - 1, 2, 2}, kWhite);
  }
}

void NotesScreen::replay(Desk& desk, double span_s) {
  const NoteLog& log = desk.rig.played();
  const bool stops = desk.state().midi().replaying();
  const pb::Notes notes =
      stops ? pb::Notes{}
            : log.eventsFrom(paused_s_ ? std::min(*paused_s_ - span_s, log.notes().back().onset_s) : log.lastPhrase());
  replay_lead_s_.reset();
  desk.rig.send(performing([&](pb::Perform& perform) { *perform.mutable_replay() = notes; }),
                [this, &desk, start_s = notes.events().empty() ? 0 : notes.events(0).time_s()](const pb::Reply&) {
                  replay_lead_s_ = start_s - desk.ui.now();
                });
}

void NotesScreen::tools(Desk& desk, Box box, double span_s) {
  NoteLog& log = desk.rig.played();
  const bool any = !log.notes().empty();
  const bool replaying = desk.state().midi().replaying();
  const Box buttons = box.cutRight(std::min(box.w, 520.0F), kGap);
  const auto place = [&](int index) { return buttons.cell(index, 4, 1, 6); };
  if (latch(desk.ui, place(0), {.name = "Pause", .icon = icon::kPause}, paused_s_.has_value(), kInk)) {
    paused_s_ = paused_s_ ? std::nullopt : std::optional(log.now());
    replay_lead_s_.reset();
  }
  if (latch(desk.ui, place(1),
            {.name = "Replay", .icon = icon::kPlay, .enabled = (any || replaying) && desk.rig.may(pb::PERFORM)},
            replaying, kGood)) {
    replay(desk, span_s);
  }
  if (button(desk.ui, place(2), {.name = "Export", .icon = icon::kExport, .enabled = any})) {
    saveFile(desk, "Backline notes", ".mid", log.midiFile());
  }
  if (button(desk.ui, place(3), {.name = "Clear", .icon = icon::kBin, .enabled = any})) {
    log.clear();
    paused_s_.reset();
  }
  const std::string count = counted(log.notes().size(), "note");
  desk.ui.status("Played", box.w > 0 ? box : buttons, count);
  if (box.w > 100) {
    desk.canvas.text(box.cutLeft(100).moved(4, 0), log.notes().empty() ? "Notes" : noteName(log.notes().back().midi),
                     {32, kInk, Weight::kDisplay});
    desk.canvas.text(box, count, {15, kDim});
  }
}

void NotesScreen::draw(Desk& desk, Box room) {
  Canvas& canvas = desk.canvas;
  const NoteLog& log = desk.rig.played();
  const Box top = room.cutTop(kButtonHeight, desk.narrow() ? 8 : kGap);
  panel(canvas, room);
  Box roll = room.inset(10);
  const Box keys = roll.cutRight(52);
  const double span_s = roll.w / kPointsPerSecond;
  tools(desk, top, span_s);
  const Touch touch = desk.ui.touch({.name = "Piano roll", .box = roll, .role = Role::kSlider});
  if (touch.dragged) {
    paused_s_ = std::clamp(paused_s_.value_or(log.now()) - touch.step.x / kPointsPerSecond,
                           log.now() - NoteLog::kKeptSeconds, log.now());
    replay_lead_s_.reset();
  }
  const bool follows_replay = replay_lead_s_ && desk.state().midi().replaying();
  if (follows_replay) {
    paused_s_ = *replay_lead_s_ + desk.ui.now() + span_s / 2;
  }
  const double end_s = paused_s_.value_or(log.now());
  lowest_ = kLowString;
  highest_ = kUsualTop;
  for (const PlayedNote& note : log.notes()) {
    lowest_ = std::min(lowest_, note.midi);
    highest_ = std::max(highest_, note.midi);
  }
  const bool sounding = !paused_s_ && !log.notes().empty() && log.notes().back().offset_s >= log.now();
  drawKeys(canvas, keys, roll, sounding ? log.notes().back().midi : -1);
  canvas.pushClip(roll);
  const float origin = roll.right() - distanceOf(end_s);
  for (int back = 0; back <= static_cast<int>(span_s); ++back) {
    canvas.fill({origin + distanceOf(std::floor(end_s) - back), roll.y, 1, roll.h}, kWhite.faded(0.05F));
  }
  for (const PlayedNote& note : log.notes()) {
    if (note.offset_s > end_s - span_s && note.onset_s < end_s) {
      drawNote(canvas, roll, note, origin);
    }
  }
  if (follows_replay) {
    canvas.fill(roll.middle(2, roll.h), kInk);
  }
  canvas.popClip();
  if (log.notes().empty()) {
    emptyNote(canvas, roll, icon::kNotes, "Play one note at a time, and it appears here.");
  }
}

}  // namespace backline::controller
