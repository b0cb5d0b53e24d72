#include "server/audio/pump.hpp"

#include <array>
#include <chrono>

namespace backline {

void Pump::run(const Buffers& buffers, bool xrun) {
  const auto start = std::chrono::steady_clock::now();
  dsp::Engine* engine = engine_.load(std::memory_order_acquire);
  if (engine) {
    runEngine(*engine, buffers);
    counters_.xruns += xrun ? 1 : 0;
  } else {
    std::fill_n(buffers.output, buffers.frames * buffers.output_channels, 0.0F);
    const Probe* probe = probe_.load(std::memory_order_acquire);
    for (size_t frame = 0; probe && frame < buffers.frames; ++frame) {
      buffers.output[frame * buffers.output_channels] = (*probe)(nextInput(buffers, frame));
    }
  }
  const std::chrono::nanoseconds busy = std::chrono::steady_clock::now() - start;
  const double period_ns = 1e9 * static_cast<double>(std::max<size_t>(buffers.frames, 1)) / rate_.hz();
  const auto load = static_cast<float>(static_cast<double>(busy.count()) / period_ns);
  if (engine) {
    engine->noteLoad(load, buffers.frames);
  }
  counters_.peak_load.note(load);
  counters_.busy_ns += static_cast<uint64_t>(busy.count());
  counters_.buffer_frames = static_cast<uint32_t>(buffers.frames);
  counters_.thread = pthread_self();
  counters_.frames += buffers.frames;
}

void Pump::runEngine(dsp::Engine& engine, const Buffers& buffers) {
  std::array<float, dsp::kMaxBlockFrames> input{};
  std::array<dsp::Frame, dsp::kMaxBlockFrames> output;
  float* next_output = buffers.output;
  for (size_t start = 0; start < buffers.frames; start += input.size()) {
    const size_t frames = std::min(input.size(), buffers.frames - start);
    for (size_t frame = 0; frame < frames; ++frame) {
      input[frame] = nextInput(buffers, start + frame);
    }
    notes_.hear(std::span(input).first(frames));
    engine.process(std::span(input).first(frames), std::span(output).first(frames));
    for (const dsp::Frame& frame : std::span(output).first(frames)) {
      if (buffers.output_channels == 1) {
        *next_output++ = frame.mid();
      } else if (buffers.output_channels == 2) {
        *next_output++ = frame.left;
        *next_output++ = frame.right;
      }
    }
  }
}

float Pump::nextInput(const Buffers& buffers, size_t frame) {
  if (loop_.empty()) {
    return buffers.input ? buffers.input[(frame + 1) * buffers.input_channels - 1] : 0;
  }
  loop_position_ = loop_position_ == loop_.size() ? 0 : loop_position_;
  return loop_[loop_position_++];
}

}  // namespace backline
