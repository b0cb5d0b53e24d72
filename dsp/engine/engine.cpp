#include "dsp/engine/engine.hpp"

#include "dsp/core/denormals.hpp"
#include "dsp/engine/peak.hpp"
#include "dsp/engine/timing.hpp"

namespace backline::dsp {
namespace {

/// Presets that may ring out at once. Beyond it the oldest is faded out, which bounds the CPU that switching can take.
constexpr size_t kMaxChainTails = 8;

/// One slow buffer says more about the system than about the chains, so the load is averaged over several.
constexpr float kSheddingLoad = 0.75F;
constexpr float kLoadPerBuffer = 0.2F;

constexpr float kLoudestInput = 100;  // +40 dBFS; only a float file or a faulty driver gets here

}  // namespace

Engine::Engine(SampleRate rate, Use use, Boundary& boundary)
    : rate_(rate), use_(use), boundary_(boundary), guard_(rate) {}

void Engine::process(std::span<const float> input, std::span<Frame> output) {
  const FlushDenormals flush;
  obeyCommands();
  std::array<Frame, kMaxBlockFrames> dry;
  for (size_t start = 0; start < input.size(); start += kMaxBlockFrames) {
    const size_t frames = std::min(kMaxBlockFrames, input.size() - start);
    takeInput(input.subspan(start, frames), std::span(dry).first(frames));
    mixChains(std::span(dry).first(frames), output.subspan(start, frames));
    giveOutput(output.subspan(start, frames));
  }
  handBack();
}

void Engine::noteLoad(float share, size_t frames) {
  load_ = std::lerp(load_, std::min(share, 1.0F), kLoadPerBuffer);
  frames_since_shed_ += frames;
  if (load_ < kSheddingLoad || frames_since_shed_ < rate_.frames(kCrossfade)) {  // the last cut has yet to tell
    return;
  }
  Chain* oldest = nullptr;
  for (Chain& chain : chains_) {
    oldest = chain.hasTails() ? &chain : oldest;
  }
  if (oldest) {
    oldest->cutShort();
    frames_since_shed_ = 0;
    boundary_.meters.tails_shed.fetch_add(1, std::memory_order_relaxed);
  }
}

void Engine::obeyCommands() {
  for (Command next; boundary_.commands.try_dequeue(next);) {
    std::visit([&](const auto& command) { this->obey(command); }, next);
  }
  if (!std::exchange(started_, true)) {
    for (Chain& chain : chains_) {
      chain.finishFades();
    }
  }
}

void Engine::obey(const command::AddChain& command) { chains_.insert(*command.chain, nullptr); }

void Engine::obey(const command::Play& command) {
  chains_.removeIf([&](const Chain& chain) { return &chain == command.chain; });
  size_t tails = 0;
  for (Chain& chain : chains_) {
    chain.setPlaying(false);
    if (chain.sounding() && ++tails > kMaxChainTails) {
      chain.cutShort();
    }
  }
  chains_.insert(*command.chain, nullptr);
  command.chain->setPlaying(true);
}

void Engine::obey(const command::Strike& command) { command.chain->strike(); }

void Engine::obey(const command::Insert& command) { command.chain->insert(*command.block, command.after); }

void Engine::obey(const command::Remove& command) { command.chain->remove(*command.block); }

void Engine::obey(const command::Bypass& command) { command.chain->setBypassed(*command.block, command.bypassed); }

void Engine::obey(const command::Set& command) { command.block->set(command.param, command.value, knobRamp()); }

void Engine::obey(const command::SetGains& command) {
  input_gain_.set(command.input, knobRamp());
  output_gain_.set(command.output, knobRamp());
}

Ramp Engine::knobRamp() const { return {started_ ? rate_.frames(kKnobRamp) : 0}; }

void Engine::takeInput(std::span<const float> input, StereoBlock dry) {
  for (size_t index = 0; index < input.size(); ++index) {
    const float sample = input[index];
    dry[index] = Frame::both(std::isfinite(sample) ? std::clamp(sample, -kLoudestInput, kLoudestInput) : 0);
  }
  boundary_.meters.converter.note(peakOf(dry));
  for (Frame& frame : dry) {
    frame *= input_gain_.next();
  }
  boundary_.meters.input.note(peakOf(dry));
  if (boundary_.tapping.load(std::memory_order_relaxed)) {
    for (const Frame& frame : dry) {
      tap(frame.left);
    }
  }
}

void Engine::tap(float sample) {
  tapped_[tapped_count_++] = sample;
  if (tapped_count_ == tapped_.size()) {
    boundary_.tapped.try_enqueue(tapped_);  // dropped if nobody keeps up
    tapped_count_ = 0;
  }
}

void Engine::mixChains(std::span<const Frame> dry, StereoBlock output) {
  std::fill(output.begin(), output.end(), Frame{});
  std::array<Frame, kMaxBlockFrames> share;
  uint32_t sounding = 0;
  for (Chain& chain : chains_) {
    if (!chain.sounding()) {
      continue;
    }
    ++sounding;
    std::copy(dry.begin(), dry.end(), share.begin());
    if (const unsigned blown = chain.process(std::span(share).first(dry.size())); blown > 0) {
      boundary_.meters.block_resets.fetch_add(blown, std::memory_order_relaxed);
    }
    std::transform(output.begin(), output.end(), share.begin(), output.begin(), std::plus{});
  }
  boundary_.meters.chains_sounding.store(sounding, std::memory_order_relaxed);
}

void Engine::giveOutput(StereoBlock output) {
  Frame peak;
  for (Frame& frame : output) {
    frame *= output_gain_.next();
    peak = {std::max(peak.left, std::abs(frame.left)), std::max(peak.right, std::abs(frame.right))};
  }
  boundary_.meters.left.note(peak.left);
  boundary_.meters.right.note(peak.right);
  if (use_ == Use::kLive) {
    guard_.process(output);
  }
}

// What a full queue cannot take stays linked, and is offered again after the next block.
void Engine::handBack() {
  chains_.removeIf([&](Chain& chain) {
    chain.releaseBlocks([&](Block& block) { return boundary_.returned.try_enqueue({&chain, &block}); });
    return chain.finished() && boundary_.returned.try_enqueue({&chain, nullptr});
  });
}

}  // namespace backline::dsp
