#include "dsp/effects/drive/clip.hpp"

#include <cmath>

namespace backline::dsp {

void clipScalar(const ClipCurve& curve, const float* input, std::span<float> output) {
  const auto mean_between = [&](float from, float to) {
    from = from * curve.gain + curve.bias;
    to = to * curve.gain + curve.bias;
    return (from + to) * (1 / (std::sqrt(1 + from * from) + std::sqrt(1 + to * to)) + curve.bleed / 2);
  };
  for (size_t index = 0; index < output.size(); ++index) {
    output[index] = mean_between(input[index], input[index + 1]) - mean_between(0, 0);
  }
}

}  // namespace backline::dsp
