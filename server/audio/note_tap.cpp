#include "server/audio/note_tap.hpp"

#include "dsp/core/denormals.hpp"

namespace backline {

NoteTap::NoteTap(dsp::SampleRate rate)
    : rate_(rate),
      followers_{dsp::NoteFollower(rate, dsp::rangeOf(dsp::Instrument::kAny)),
                 dsp::NoteFollower(rate, dsp::rangeOf(dsp::Instrument::kGuitar)),
                 dsp::NoteFollower(rate, dsp::rangeOf(dsp::Instrument::kBass))} {}

void NoteTap::hear(std::span<const float> input) {
  const Setup setup = setup_.load(std::memory_order_relaxed);
  const auto pass_on = [this](const dsp::NoteEvent& event) { events_.try_enqueue(event); };
  dsp::NoteFollower* const wanted = setup.on ? &followers_[setup.instrument] : nullptr;
  if (dsp::NoteFollower* const old = std::exchange(listening_, wanted); old && old != wanted) {
    old->endNote(pass_on);
    old->reset();
  }
  if (!listening_) {
    return;
  }
  const dsp::FlushDenormals flush;
  std::array<float, dsp::kMaxBlockFrames> samples{};
  std::transform(input.begin(), input.end(), samples.begin(),
                 [&](float sample) { return std::isfinite(sample) ? sample * setup.gain : 0; });
  listening_->setBends(setup.bends);
  listening_->setTransposition(setup.transpose);
  listening_->hear(std::span(samples).first(input.size()), pass_on);
}

}  // namespace backline
