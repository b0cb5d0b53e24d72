// MIDI in and out, and the tempo.
#include "controller-app/screens/desk/sheets.hpp"
#include "controller-app/screens/stage/stage.hpp"

namespace backline::controller {
namespace {

constexpr size_t kMidiRows = 9;
constexpr uint32_t kMidiChannels = 16;

void setMidi(Desk& desk, const pb::MidiSetup& setup) {
  desk.rig.send(configuring([&](pb::Configure& configure) { *configure.mutable_midi() = setup; }));
}

template <typename Value>
void menuRow(Desk& desk, const Box& box, const char* title, const Value& now, const std::vector<Value>& values,
             std::string (*text)(const Value&), void (*put)(pb::MidiSetup&, const Value&)) {
  if (row(desk.ui, box, {.title = title, .value = text(now), .opens = true})) {
    std::vector<Choice> choices;
    for (const Value& value : values) {
      pb::MidiSetup setup;
      put(setup, value);
      choices.push_back({{.title = text(value), .selected = value == now}, [&desk, setup] { setMidi(desk, setup); }});
    }
    desk.open(menuSheet(title, std::move(choices)));
  }
}

void switchRow(Desk& desk, Box box, const Row& look, bool on, void (pb::MidiSetup::*put)(bool)) {
  if (toggle(desk.ui, box.cutRight(76), look.title, on, kGood)) {
    pb::MidiSetup setup;
    (setup.*put)(!on);
    setMidi(desk, setup);
  }
  rowFace(desk.canvas, box, look);
}

std::vector<uint32_t> channelsFrom(uint32_t first) {
  std::vector<uint32_t> channels;
  for (uint32_t channel = first; channel <= kMidiChannels; ++channel) {
    channels.push_back(channel);
  }
  return channels;
}

std::string channelText(const uint32_t& channel) { return channel == 0 ? "All" : std::to_string(channel); }

std::string nameText(const std::string& name) { return name.empty() ? "The rig's own" : capitalised(name); }

void inputRows(Desk& desk, Box& rest) {
  const pb::Midi& midi = desk.state().midi();
  std::string heard;
  for (const std::string& port : midi.inputs()) {
    heard += (heard.empty() ? "Listening to " : ", ") + port;
  }
  const Row status{.title = midi.systems().empty() ? "No MIDI system" : "MIDI is running",
                   .detail = midi.systems().empty() ? "Load ALSA's sequencer, or run JACK." : heard,
                   .icon = icon::kMidi,
                   .colour = midi.systems().empty() ? kCaution : kGood};
  const Box top = rest.cutTop(kRowHeight);
  rowFace(desk.canvas, top, status);
  desk.ui.status("MIDI", top, status.title);
  const double bpm = desk.state().tempo().bpm();
  if (row(desk.ui, rest.cutTop(kRowHeight),
          {.title = "Tempo",
           .detail = midi.clocked() ? "Following a MIDI clock" : "",
           .value = fmt::format("{:.1f} BPM", bpm),
           .opens = true})) {
    desk.open(numberSheet("Tempo", {30, 300, 120, "BPM"}, bpm, [&desk](double typed) {
      desk.rig.send(performing([&](pb::Perform& perform) { perform.set_tempo_bpm(typed); }));
    }));
  }
  menuRow<uint32_t>(desk, rest.cutTop(kRowHeight), "Input channel", midi.setup().input_channel(), channelsFrom(0),
                    channelText,
                    [](pb::MidiSetup& setup, const uint32_t& channel) { setup.set_input_channel(channel); });
}

void outputRows(Desk& desk, Box& rest) {
  const pb::Midi& midi = desk.state().midi();
  const pb::MidiSetup& now = midi.setup();
  switchRow(desk, rest.cutTop(kRowHeight), {.title = "Send notes", .detail = "What is played goes out as MIDI"},
            now.send_notes(), &pb::MidiSetup::set_send_notes);
  std::vector<std::string> ports{""};
  ports.insert(ports.end(), midi.outputs().begin(), midi.outputs().end());
  menuRow<std::string>(desk, rest.cutTop(kRowHeight), "Output port", now.output_port(), ports, nameText,
                       [](pb::MidiSetup& setup, const std::string& port) { setup.set_output_port(port); });
  menuRow<uint32_t>(desk, rest.cutTop(kRowHeight), "Output channel", now.output_channel(), channelsFrom(1), channelText,
                    [](pb::MidiSetup& setup, const uint32_t& channel) { setup.set_output_channel(channel); });
  menuRow<std::string>(desk, rest.cutTop(kRowHeight), "Instrument", now.instrument(), {"guitar", "bass", "any"},
                       nameText, [](pb::MidiSetup& setup, const std::string& name) { setup.set_instrument(name); });
  switchRow(desk, rest.cutTop(kRowHeight), {.title = "Pitch bend", .detail = "A bend is not a new note"}, now.bends(),
            &pb::MidiSetup::set_bends);
  const Range range{-24, 24, 0, "semitones", false, true};
  if (row(desk.ui, rest.cutTop(kRowHeight),
          {.title = "Transpose", .value = range.text(now.transpose()), .opens = true})) {
    desk.open(numberSheet("Transpose", range, now.transpose(), [&desk](double typed) {
      pb::MidiSetup setup;
      setup.set_transpose(static_cast<int32_t>(std::lround(typed)));
      setMidi(desk, setup);
    }));
  }
}

}  // namespace

void midiPage(Desk& desk, Box room) {
  const EnabledIf allowed(desk.ui, desk.rig.may(pb::EDIT));
  panel(desk.canvas, room);
  Box rest = desk.ui.beginScroll("MIDI setup", room.inset(kGap), kMidiRows * kRowHeight);
  inputRows(desk, rest);
  outputRows(desk, rest);
  desk.ui.endScroll();
}

}  // namespace backline::controller
