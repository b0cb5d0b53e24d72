#include "dsp/nam/engine/network.hpp"

#include "dsp/nam/engine/linear.hpp"
#include "dsp/nam/engine/lstm.hpp"
#include "dsp/nam/engine/wavenet.hpp"

namespace backline::dsp::nam {

std::unique_ptr<Network> makeNetwork(const Architecture& architecture, size_t warm_up_frames) {
  if (const auto* wavenet = std::get_if<WaveNetModel>(&architecture)) {
    return std::make_unique<WaveNet>(*wavenet);
  }
  if (const auto* lstm = std::get_if<LstmModel>(&architecture)) {
    return std::make_unique<Lstm>(*lstm, warm_up_frames);
  }
  return std::make_unique<Linear>(std::get<LinearModel>(architecture));
}

}  // namespace backline::dsp::nam
