// Plays a WaveNet, a pass of frames at a time.
#pragma once

#include <algorithm>
#include <span>

#include "dsp/nam/engine/layout.hpp"
#include "dsp/nam/engine/network.hpp"
#include "dsp/nam/engine/wavenet_kernel.hpp"
#include "dsp/nam/model.hpp"

namespace backline::dsp::nam {

class WaveNet final : public Network {
 public:
  explicit WaveNet(const WaveNetModel& model) : layout_(model) { WaveNet::reset(); }

  void process(std::span<float> samples) override {
    for (size_t done = 0; done < samples.size(); done += kPassFrames) {
      const std::span<float> pass = samples.subspan(done, std::min(kPassFrames, samples.size() - done));
      std::copy(pass.begin(), pass.end(), sound());
      playPass(layout_, pass.size(), Past::kAsPlayed);
      std::copy_n(sound(), pass.size(), pass.begin());
    }
  }

  /// After long silence every signal in the network is constant, so one frame finds them all.
  void reset() override {
    *sound() = 0;
    playPass(layout_, 1, Past::kLikeFirstFrame);
  }

 private:
  float* sound() { return layout_.sound.now().first; }

  Layout layout_;
};

}  // namespace backline::dsp::nam
