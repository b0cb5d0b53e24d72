#include "tests/dsp/effects/reverb/room_measures.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>

#include "dsp/fft/real_fft.hpp"

namespace backline::test {
namespace {

/// Two resonators in series, run backwards so that their own ringing does not lengthen the decay.
void addBandPower(Signal side, double hz, dsp::SampleRate rate, std::vector<double>& power) {
  const double radius = std::exp(-std::numbers::pi * rate.cyclesPerSample({hz}));
  const double pull = (1 + radius * radius) * std::cos(2 * std::numbers::pi * rate.cyclesPerSample({hz}));
  for (int pass = 0; pass < 2; ++pass) {
    double last = 0;
    double before = 0;
    for (size_t frame = side.size(); frame-- > 0;) {
      const double now = side[frame] + pull * last - radius * radius * before;
      side[frame] = static_cast<float>(now - before);
      before = last;
      last = now;
    }
  }
  for (size_t frame = 0; frame < side.size(); ++frame) {
    power[frame] += static_cast<double>(side[frame]) * side[frame];
  }
}

}  // namespace

double decaySeconds(const StereoSignal& response, double hz, dsp::SampleRate rate) {
  std::vector<double> to_come(response.size());
  addBandPower(leftOf(response), hz, rate, to_come);
  addBandPower(rightOf(response), hz, rate, to_come);
  std::partial_sum(to_come.rbegin(), to_come.rend(), to_come.rbegin());
  const auto fallen_by = [&](double db) {
    return std::lower_bound(to_come.begin(), to_come.end(), to_come[0] * std::pow(10, -db / 10), std::greater{});
  };
  return 3 * static_cast<double>(fallen_by(25) - fallen_by(5)) / rate.hz();
}

double echoDensity(const Signal& response) {
  const float deviation = dsp::Decibels{levelDb(response)}.gain();
  const auto beyond = std::count_if(response.begin(), response.end(), [&](float x) { return std::abs(x) > deviation; });
  return static_cast<double>(beyond) / static_cast<double>(response.size()) / std::erfc(1 / std::numbers::sqrt2);
}

double spectralSpreadDb(const Signal& tail) {
  constexpr size_t kSize = 16384;
  dsp::RealFft fft(kSize);
  std::vector<double> power(kSize / 2);
  for (size_t start = 0; start + kSize <= tail.size(); start += kSize / 2) {
    const auto part = std::span(tail).subspan(start, kSize);
    const double undo_decay = dsp::Decibels{-levelDb(part)}.gain();
    for (size_t frame = 0; frame < kSize; ++frame) {
      const double window = std::pow(std::sin(std::numbers::pi * static_cast<double>(frame) / kSize), 2);
      fft.signal()[frame] = static_cast<float>(part[frame] * window * undo_decay);
    }
    fft.forward();
    for (size_t bin = 0; bin < power.size(); ++bin) {
      power[bin] += std::norm(fft.spectrum()[bin]);
    }
  }

  constexpr size_t kNeighbours = 50;
  const auto bin_of = [](double hz) { return static_cast<size_t>(kTestRate.cyclesPerSample({hz}) * kSize); };
  Signal offsets_db;
  for (size_t bin = bin_of(200); bin < bin_of(4000); ++bin) {
    const double around =
        std::accumulate(&power[bin - kNeighbours], &power[bin + kNeighbours], 0.0) / (2 * kNeighbours);
    offsets_db.push_back(static_cast<float>(10 * std::log10(power[bin] / around)));
  }
  const double mean =
      std::accumulate(offsets_db.begin(), offsets_db.end(), 0.0) / static_cast<double>(offsets_db.size());
  return std::sqrt(std::pow(10, levelDb(offsets_db) / 10) - mean * mean);
}

}  // namespace backline::test
