// The audio interface: how it is doing, how it is set up, and the rig's levels.
#include "controller-app/screens/desk/readouts.hpp"
#include "controller-app/screens/desk/sheets.hpp"
#include "controller-app/screens/stage/stage.hpp"

namespace backline::controller {
namespace {

constexpr float kGaugeHeight = 104;
constexpr float kLevelsHeight = 200;
constexpr float kMetersHeight = 120;
constexpr size_t kSetupRows = 6;

using NumberField = void (pb::AudioSetup::*)(uint32_t);

void gauge(Desk& desk, const Box& box, const char* name, const std::string& reading, Colour colour, float share = -1) {
  panel(desk.canvas, box);
  Box inner = box.inset(16, 14);
  legend(desk.canvas, inner.cutTop(16), name);
  const Box bar = inner.cutBottom(5);
  if (share >= 0) {
    desk.canvas.fill(bar, kEdge);
    desk.canvas.fill({bar.x, bar.y, bar.w * std::min(share, 1.0F), bar.h}, colour);
  }
  desk.canvas.text(inner, reading, {34, share >= 0 ? kInk : colour, Weight::kDisplay});
  desk.ui.status(name, box, reading);
}

void gauges(Desk& desk, const Box& box, int columns) {
  const pb::Meters& meters = desk.rig.meters();
  const auto cell = [&](int index) { return box.cell(index, columns, 4 / columns, kGap); };
  const auto load = [&](int index, const char* name, float share) {
    gauge(desk, cell(index), name, fmt::format("{:.0f}%", 100 * share), loadColour(share), share);
  };
  load(0, "Load", meters.load());
  load(1, "Worst buffer", desk.rig.levels().worst_load);
  gauge(desk, cell(2), "Dropouts", std::to_string(meters.xruns()), meters.xruns() > 0 ? kAlarm : kGood);
  if (meters.tails_shed() > 0) {
    desk.canvas.text(cell(2).inset(16, 8).cutBottom(18), counted(meters.tails_shed(), "tail") + " cut short",
                     {13, kCaution});
  }
  const double latency_ms = desk.state().audio().latency_ms();
  gauge(desk, cell(3), "Latency",
        latency_ms > 0 ? fmt::format("{:.1f} ms", latency_ms + meters.loads().latency_ms()) : "–", kInk);
}

Task settingAudio(Desk& desk, const pb::AudioSetup& setup) {
  return [&desk, setup] {
    desk.rig.send(configuring([&](pb::Configure& configure) { *configure.mutable_audio() = setup; }));
  };
}

void offerDevices(Desk& desk, const pb::AudioDevices& devices, bool input) {
  std::vector<Choice> choices;
  const auto offer = [&](const std::string& name, const std::string& title, const std::string& detail) {
    const pb::AudioSetup& now = desk.state().audio().setup();
    pb::AudioSetup setup;
    input ? setup.set_device(name) : setup.set_output_device(name);
    choices.push_back(
        {{.title = title, .detail = detail, .selected = name == (input ? now.device() : now.output_device())},
         settingAudio(desk, setup)});
  };
  for (const pb::AudioDevices::Entry& device : devices.devices()) {
    if ((input ? device.inputs() : device.outputs()) > 0) {
      offer(device.name(), device.name(),
            fmt::format("{}, {} in, {} out", device.system(), device.inputs(), device.outputs()));
    }
  }
  if (input) {
    offer("demo", "Demo phrase", "Plays in place of a guitar");
  } else {
    offer("", "Same as the input", "");
    offer("none", "No output", "");
  }
  desk.open(menuSheet(input ? "Input device" : "Output device", std::move(choices)));
}

void deviceRow(Desk& desk, const Box& box, bool input) {
  const pb::AudioSetup& setup = desk.state().audio().setup();
  if (row(desk.ui, box,
          {.title = input ? "Input device" : "Output device",
           .value = input ? setup.device() : setup.output_device(),
           .opens = true})) {
    desk.rig.send(querying([](pb::Query& query) { query.mutable_audio_devices(); }),
                  [&desk, input](const pb::Reply& reply) { offerDevices(desk, reply.audio_devices(), input); });
  }
}

void numberRow(Desk& desk, const Box& box, const char* title, const char* unit, uint32_t now, NumberField field,
               std::initializer_list<uint32_t> values) {
  const auto text = [&](uint32_t value) { return value == 0 ? "Automatic" : fmt::format("{}{}", value, unit); };
  if (!row(desk.ui, box, {.title = title, .value = text(now), .opens = true})) {
    return;
  }
  std::vector<Choice> choices;
  for (const uint32_t value : values) {
    pb::AudioSetup setup;
    (setup.*field)(value);
    choices.push_back({{.title = text(value), .selected = value == now}, settingAudio(desk, setup)});
  }
  desk.open(menuSheet(title, std::move(choices)));
}

void setupCard(Desk& desk, const Box& box) {
  panel(desk.canvas, box);
  Box rest = box.inset(8);
  const pb::AudioSetup& setup = desk.state().audio().setup();
  deviceRow(desk, rest.cutTop(kRowHeight), true);
  numberRow(desk, rest.cutTop(kRowHeight), "Guitar input", "", setup.input_channel(),
            &pb::AudioSetup::set_input_channel, {1, 2, 3, 4, 5, 6, 7, 8});
  deviceRow(desk, rest.cutTop(kRowHeight), false);
  numberRow(desk, rest.cutTop(kRowHeight), "Sample rate", " Hz", setup.rate_hz(), &pb::AudioSetup::set_rate_hz,
            {0, 44100, 48000, 88200, 96000});
  numberRow(desk, rest.cutTop(kRowHeight), "Buffer", " frames", setup.buffer_frames(),
            &pb::AudioSetup::set_buffer_frames, {0, 16, 32, 64, 128, 256, 512, 1024});
  if (row(desk.ui, rest.cutTop(kRowHeight), {.title = "Look for new interfaces", .opens = true})) {
    desk.open(confirmSheet("Look for new interfaces?", "The sound stops for a moment.", "Look", [&desk] {
      desk.rig.send(configuring([](pb::Configure& configure) { configure.mutable_rescan_audio(); }));
    }));
  }
}

void levelsCard(Desk& desk, const Box& box) {
  panel(desk.canvas, box);
  Box inner = box.inset(16);
  const pb::Levels& levels = desk.state().levels();
  for (const bool input : {true, false}) {
    const std::string name = input ? "Input gain" : "Output level";
    const Range range = input ? Range{-24, 24, 0, "dB"} : Range{-60, 12, 0, "dB"};
    const double level_db = desk.rig.shown(name, input ? levels.input_db() : levels.output_db());
    const auto set = [&desk, name, input](double db) {
      desk.rig.set(name, db, configuring([&](pb::Configure& configure) {
                     input ? configure.mutable_levels()->set_input_db(db)
                           : configure.mutable_levels()->set_output_db(db);
                   }));
    };
    const Turn turn =
        knob(desk.ui,
             inner.cell(input ? 0 : 1, 2, 1, 0).middle(std::min(inner.w / 2 - 24, 176.0F), std::min(inner.h, 210.0F)),
             {.name = name, .range = range, .value = level_db});
    if (turn.value) {
      set(*turn.value);
    } else if (turn.tapped) {
      desk.open(numberSheet(name, range, level_db, set));
    }
  }
}

void metersCard(Desk& desk, const Box& box) {
  panel(desk.canvas, box);
  Box inner = box.inset(20, 0).middle(box.w - 40, 84);
  Box scale = inner.cutBottom(20);
  meterBridge(desk, inner);
  scale.cutLeft(kMeterLabelWidth);
  for (int step = 0; step <= 5; ++step) {
    const float x = std::clamp(scale.x + scale.w * static_cast<float>(step) / 5, scale.x + 10, scale.right() - 14);
    desk.canvas.text(Box::around({x, scale.centre().y}, 40, 20), step == 5 ? "0 dB" : std::to_string(12 * step - 60),
                     {12, kFaint, Weight::kRegular, Align::kCentre});
  }
}

}  // namespace

void audioPage(Desk& desk, Box room) {
  const bool wide = room.w > 800;
  const float setup_height = kSetupRows * kRowHeight + 16;
  const float gauges_height = desk.narrow() ? 2 * kGaugeHeight + kGap : kGaugeHeight;
  const float extent = gauges_height + kGap + setup_height + kGap + kMetersHeight + (wide ? 0 : kLevelsHeight + kGap);
  Box page = desk.ui.beginScroll("Audio setup", room, std::max(extent, room.h));
  page.w -= extent > room.h ? 8 : 0;
  gauges(desk, page.cutTop(gauges_height, kGap), desk.narrow() ? 2 : 4);
  metersCard(desk, page.cutTop(kMetersHeight + std::clamp(room.h - extent, 0.0F, 40.0F), kGap));
  {
    const EnabledIf allowed(desk.ui, desk.rig.may(pb::EDIT));
    setupCard(desk, wide ? page.cutLeft((page.w - kGap) / 2, kGap) : page.cutTop(setup_height, kGap));
    levelsCard(desk, page);
  }
  desk.ui.endScroll();
}

}  // namespace backline::controller
