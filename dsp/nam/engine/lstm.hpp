// Plays an LSTM.
#pragma once

#include <algorithm>
#include <span>

#include "dsp/nam/engine/lstm_kernel.hpp"
#include "dsp/nam/engine/network.hpp"
#include "dsp/nam/engine/rows.hpp"
#include "dsp/nam/model.hpp"

namespace backline::dsp::nam {

class Lstm final : public Network {
 public:
  Lstm(const LstmModel& model, size_t warm_up_frames);

  void process(std::span<float> samples) override { playLstm(stack_, samples); }
  void reset() override { std::copy(warm_state_.begin(), warm_state_.end(), state_.begin()); }

 private:
  Floats weights_;
  Floats gates_;
  Floats state_;
  Floats warm_state_;
  LstmStack stack_;
};

}  // namespace backline::dsp::nam
