#include "dsp/effects/sustain/classic/pedal.hpp"

#include <algorithm>

namespace backline::dsp::classic {
namespace {

constexpr int32_t kCrossfadesPerSecond = 200;  // 5 ms: no click, and little of the next pluck lost

}  // namespace

Pedal::Pedal(int32_t rate_hz) : rate_hz_(rate_hz), plucks_(rate_hz), meter_(rate_hz) {}

Q15 Pedal::process(Q15 input) {
  const int32_t step = kQ15One * kCrossfadesPerSecond / rate_hz_;
  loop_share_ = std::clamp(loop_share_ + (looping_ ? step : -step), 0, kQ15One);
  const Q15 output = loop_share_ > 0 ? crossfade(input, loop_.next(), loop_share_) : input;

  const News news = hear(input);
  if (news.pluck) {
    looping_ = false;
    startMeasuring();
  } else if (news.period) {
    capture(*news.period);
    looping_ = true;
  }
  return output;
}

Pedal::News Pedal::hear(Q15 input) {
  input_.push(input);
  News news{.pluck = plucks_.hear(input)};
  if (measuring()) {
    --measuring_left_;
    news.period = meter_.hear(input);
  }
  return news;
}

void Pedal::startMeasuring() {
  meter_.restart();
  measuring_left_ = rate_hz_;
}

const PeriodLoop& Pedal::capture(Q16Samples period) {
  stopMeasuring();
  loop_.capture(input_.samples(), period);
  return loop_;
}

void Pedal::reset() {
  plucks_.reset();
  input_ = {};
  stopMeasuring();
  looping_ = false;
  loop_share_ = 0;
}

}  // namespace backline::dsp::classic
