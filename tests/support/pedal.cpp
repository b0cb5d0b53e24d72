#include "tests/support/pedal.hpp"

#include "base/text.hpp"
#include "dsp/core/denormals.hpp"
#include "dsp/effect/values.hpp"

namespace backline::test {

Pedal::Pedal(const dsp::EffectType& type, std::string_view settings, dsp::SampleRate rate, dsp::AssetPtr asset)
    : type_(type), rate_(rate) {
  std::vector<double> values = dsp::defaultValues(type);
  for (const std::string& setting : splitWords(settings)) {
    const size_t equals = setting.find('=');
    const size_t param = dsp::findParam(type, setting.substr(0, equals));
    values[param] = dsp::parseValue(type, param, setting.substr(equals + 1));
  }
  effect_ = dsp::makeEffect(type, {rate, values, std::move(asset)});
}

void Pedal::set(std::string_view param, std::string_view value) {
  const size_t index = dsp::findParam(type_, param);
  effect_->set(index, static_cast<float>(dsp::parseValue(type_, index, value)), {rate_.frames(dsp::milliseconds(20))});
}

StereoSignal Pedal::play(std::span<const float> input, size_t block_frames) {
  const dsp::FlushDenormals flush;
  StereoSignal frames(input.size());
  std::transform(input.begin(), input.end(), frames.begin(), dsp::Frame::both);
  for (size_t start = 0; start < frames.size(); start += block_frames) {
    effect_->process(std::span(frames).subspan(start, std::min(block_frames, frames.size() - start)));
  }
  return frames;
}

}  // namespace backline::test
