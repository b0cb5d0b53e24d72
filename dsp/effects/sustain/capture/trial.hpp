// A voice tried in silence. It can start in the past and catch up, so a long trial need not mean a late verdict.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "dsp/analysis/signal/history.hpp"
#include "dsp/effects/sustain/hop.hpp"
#include "dsp/effects/sustain/voice/voice.hpp"

namespace backline::dsp::sustain {

class Trial {
 public:
  Trial(Hop hop, Seconds memory) : hop_(hop), history_(hop.rate().frames(memory)), voice_(hop) {}

  /// Takes every hop, whether or not a trial is running. True when one has ended.
  bool hear(std::span<const float> input) {
    history_.push(input);
    if (!running_) {
      return false;
    }
    ++hops_behind_;
    for (size_t left = std::min(hops_behind_, kHopsAtOnce); left > 0; --left) {
      replay(--hops_behind_);
    }
    wait_s_ -= hop_.seconds();
    running_ = hops_behind_ > 0 || wait_s_ > 0;
    return !running_;
  }

  /// `seed` is as it was `hops_ago`, which is within the memory. The trial goes on for at least `wait` from now.
  void start(const Partials& seed, size_t hops_ago, Seconds note_age, Seconds wait = {}) {
    voice_.start(seed, {note_age.value - static_cast<double>(hops_ago) * hop_.seconds()});
    hops_behind_ = hops_ago;
    wait_s_ = wait.value;
    running_ = true;
  }

  void cancel() { running_ = false; }
  void forget() { history_.reset(); }

  [[nodiscard]] bool running() const { return running_; }
  [[nodiscard]] std::span<const float> newestFirst() const { return history_.samples(); }
  [[nodiscard]] Voice& voice() { return voice_; }
  [[nodiscard]] const Voice& voice() const { return voice_; }

 private:
  static constexpr size_t kHopsAtOnce = 8;  // more catches up sooner, and makes the worst block longer

  void replay(size_t hops_ago) {
    const std::span<const float> past = history_.samples().subspan(hops_ago * hop_.frames(), hop_.frames());
    std::array<float, Hop::kMaxFrames> in_order;
    std::reverse_copy(past.begin(), past.end(), in_order.begin());
    voice_.hear(std::span(in_order).first(past.size()));
  }

  Hop hop_;
  History history_;
  Voice voice_;
  size_t hops_behind_ = 0;
  double wait_s_ = 0;
  bool running_ = false;
};

}  // namespace backline::dsp::sustain
