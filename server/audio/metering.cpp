#include "server/audio/metering.hpp"

#include <array>

#include "base/error.hpp"
#include "base/midi.hpp"

namespace backline {
namespace {

constexpr Clock::duration kClipLightTime = std::chrono::seconds(2);
constexpr float kConverterFullScale = 0.999F;  // a converter that clips stops just short of 1
constexpr double kLoadSmoothing = 0.2;

static_assert(static_cast<int>(dsp::EffectStatus::Activity::kHolding) == pb::BlockStatus::HOLDING);

float toDb(float peak) { return static_cast<float>(dsp::Decibels::ofGain(peak).value); }

pb::BlockStatus describeStatus(const dsp::Patchbay::BlockStatus& block) {
  pb::BlockStatus status;
  status.set_block(block.id);
  status.set_activity(static_cast<pb::BlockStatus::Activity>(block.status.activity));
  status.set_layers(block.status.layers);
  status.set_pitch_hz(block.status.pitch_hz);
  if (block.status.pitch_hz > 0) {
    status.set_note(midi::noteName(std::lround(dsp::midiNumber({block.status.pitch_hz}))));
  }
  return status;
}

pb::Loads describeLoads(const dsp::Patchbay& patchbay) {
  pb::Loads loads;
  for (const dsp::Patchbay::BlockStatus& block : patchbay.statuses()) {
    (*loads.mutable_blocks())[block.id] = block.cost;
    loads.set_latency_ms(loads.latency_ms() + (block.bypassed ? 0 : static_cast<float>(1000 * block.latency.value)));
  }
  const auto [playing, dearest_other] = patchbay.costs();
  loads.set_preset(playing);
  loads.set_change(playing + dearest_other);
  loads.set_warning(loadWarning(loads));
  return loads;
}

}  // namespace

std::string loadWarning(const pb::Loads& loads) {
  if (loads.preset() > kSafeLoad) {
    return fmt::format("this preset takes {:.0f}% of the time there is; remove a block or use a smaller model",
                       100 * loads.preset());
  }
  if (loads.change() > kSafeLoad) {
    return fmt::format(
        "a change of preset in this bank takes {:.0f}% of the time there is, and may drop out; use smaller models",
        100 * loads.change());
  }
  return {};
}

pb::Meters Metering::read(Clock::time_point now, std::optional<dsp::Hertz> tuner_reference) {
  dsp::Meters& peaks = patchbay_.meters();
  const float input = peaks.input.take();
  const float left = peaks.left.take();
  const float right = peaks.right.take();
  if (peaks.converter.take() >= kConverterFullScale || input > 1) {
    input_lit_until_ = now + kClipLightTime;
  }
  if (std::max(left, right) > 1) {
    output_lit_until_ = now + kClipLightTime;
  }

  pb::Meters meters;
  meters.set_input_db(toDb(input));
  meters.set_left_db(toDb(left));
  meters.set_right_db(toDb(right));
  meters.set_input_clip(now < input_lit_until_);
  meters.set_output_clip(now < output_lit_until_);
  meters.set_block_resets(peaks.block_resets);
  readLoad(meters);
  for (const dsp::Patchbay::BlockStatus& block : patchbay_.statuses()) {
    if (block.status.activity != dsp::EffectStatus::Activity::kNone) {
      *meters.add_blocks() = describeStatus(block);
    }
  }
  *meters.mutable_loads() = describeLoads(patchbay_);
  meters.set_tails_shed(peaks.tails_shed);

  patchbay_.setTapping(tuner_reference.has_value());
  if (tuner_reference) {
    *meters.mutable_tuner() = readTuner(*tuner_reference);
  }
  tuning_ = tuner_reference.has_value();
  return meters;
}

void Metering::readLoad(pb::Meters& meters) {
  Pump::Counters& counters = pump_.counters();
  const uint64_t frames = counters.frames;
  const uint64_t busy_ns = counters.busy_ns;
  if (frames > last_frames_) {
    const double elapsed_ns = 1e9 * static_cast<double>(frames - last_frames_) / pump_.rate().hz();
    load_ = std::lerp(load_, static_cast<double>(busy_ns - last_busy_ns_) / elapsed_ns,
                      last_frames_ == 0 ? 1 : kLoadSmoothing);
    last_frames_ = frames;
    last_busy_ns_ = busy_ns;
  }
  meters.set_load(static_cast<float>(load_));
  meters.set_peak_load(counters.peak_load.take());
  meters.set_xruns(counters.xruns);
}

pb::TunerReading Metering::readTuner(dsp::Hertz reference) {
  tuner_.setReference(reference);
  for (dsp::Tapped samples; patchbay_.takeTapped(samples);) {
    tuner_.listen(samples);
  }
  if (!tuning_) {
    tuner_.reset();  // what was queued is from when it was last used
  }
  pb::TunerReading message;
  if (const dsp::TunerReading reading = tuner_.reading(); reading.heard) {
    message.set_heard(true);
    message.set_midi(static_cast<uint32_t>(reading.midi));
    message.set_note(midi::noteName(reading.midi));
    message.set_cents(static_cast<float>(reading.cents));
    message.set_frequency_hz(reading.frequency_hz);
  }
  return message;
}

}  // namespace backline
