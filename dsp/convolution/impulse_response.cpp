#include "dsp/convolution/impulse_response.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "dsp/analysis/signal/fir.hpp"
#include "dsp/blocks/biquad.hpp"

namespace backline::dsp {
namespace {

/// The shares of a response's energy that may be cut from its ends. The start also holds the noise of the measurement.
constexpr double kNegligibleStart = 1e-6;
constexpr double kNegligibleEnd = 1e-8;

/// A broad band-pass that stands for where a guitar's loudness lies, between a clean and a driven one.
constexpr Hertz kGuitarCentre{450};
constexpr float kGuitarQ = 0.4F;
constexpr Seconds kGuitarBandRings = milliseconds(10);

/// Half the length of the interpolating filter, in samples of the lower rate. More is flat nearer to half that rate,
/// and can add more latency.
constexpr size_t kSincReach = 12;
constexpr size_t kSincSteps = 128;  // in its table, for each sample
constexpr double kSincStopBandDb = 70;

std::vector<double> energyByFrame(const ImpulseResponse& response) {
  std::vector<double> energies(response.frames());
  for (const std::vector<float>& taps : response.channels) {
    std::transform(taps.begin(), taps.end(), energies.begin(), energies.begin(),
                   [](double tap, double sum) { return sum + tap * tap; });
  }
  return energies;
}

/// How many of the energies, from `first` on, hold no more than `share` of them all.
template <typename Iterator>
size_t countNegligible(Iterator first, Iterator last, double share) {
  double allowance = share * std::accumulate(first, last, 0.0);
  return static_cast<size_t>(std::find_if(first, last, [&](double energy) { return (allowance -= energy) < 0; }) -
                             first);
}

void cutEnds(ImpulseResponse& response, size_t from_start, size_t from_end) {
  for (std::vector<float>& taps : response.channels) {
    taps.resize(taps.size() - from_end);
    taps.erase(taps.begin(), taps.begin() + static_cast<ptrdiff_t>(from_start));
  }
}

double energyInGuitarBand(std::span<const float> taps, SampleRate rate) {
  const BiquadTuning band(BiquadShape::bandPass(Corner::at(kGuitarCentre, rate), kGuitarQ));
  Biquad<float> filter;
  double energy = 0;
  for (size_t frame = 0, end = taps.size() + rate.frames(kGuitarBandRings); frame < end; ++frame) {
    const double passed = filter.next(frame < taps.size() ? taps[frame] : 0, band);
    energy += passed * passed;
  }
  return energy;
}

/// It ends in a zero, so that the last entry too has a neighbour to slide to.
std::vector<float> sincTable() {
  std::vector<float> sinc = lowPassTaps(2 * kSincReach * kSincSteps + 1, 0.5 / kSincSteps, kSincStopBandDb);
  sinc.push_back(0);
  return sinc;
}

/// `count` taps, `step` old taps apart, the first of which lies `lead` new taps before the old ones start.
std::vector<float> interpolated(std::span<const float> taps, double step, size_t lead, size_t count) {
  static const std::vector<float> sinc = sincTable();
  const double reach = kSincReach * std::max(step, 1.0);
  const double entries_a_tap = kSincSteps / std::max(step, 1.0);

  std::vector<float> result(count);
  for (size_t frame = 0; frame < count; ++frame) {
    const double start = (static_cast<double>(frame) - static_cast<double>(lead)) * step - reach;
    double sum = 0;
    for (auto tap = static_cast<size_t>(std::max(std::ceil(start), 0.0));
         tap < taps.size() && static_cast<double>(tap) <= start + 2 * reach; ++tap) {
      const double place = (static_cast<double>(tap) - start) * entries_a_tap;
      const auto entry = static_cast<size_t>(place);
      sum += taps[tap] * (sinc[entry] + (sinc[entry + 1] - sinc[entry]) * (place - static_cast<double>(entry)));
    }
    result[frame] = static_cast<float>(sum * entries_a_tap * step);  // more taps share the same gain
  }
  return result;
}

}  // namespace

ImpulseResponse trimmed(ImpulseResponse response) {
  const std::vector<double> energies = energyByFrame(response);
  cutEnds(response, countNegligible(energies.begin(), energies.end(), kNegligibleStart),
          countNegligible(energies.rbegin(), energies.rend(), kNegligibleEnd));
  return response;
}

ImpulseResponse levelled(ImpulseResponse response) {
  double energy = 0;
  for (const std::vector<float>& taps : response.channels) {
    energy += energyInGuitarBand(taps, response.rate) / static_cast<double>(response.channels.size());
  }
  const auto gain = static_cast<float>(std::sqrt(energyInGuitarBand(std::array{1.0F}, response.rate) / energy));
  for (std::vector<float>& taps : response.channels) {
    std::transform(taps.begin(), taps.end(), taps.begin(), [gain](float tap) { return tap * gain; });
  }
  return response;
}

ImpulseResponse resampled(ImpulseResponse response, SampleRate rate) {
  if (rate == response.rate) {
    return response;
  }
  const double step = response.rate.hz() / rate.hz();
  const auto lead = static_cast<size_t>(kSincReach / std::min(step, 1.0));
  const size_t count = rate.frames(response.length()) + 2 * lead;
  for (std::vector<float>& taps : response.channels) {
    taps = interpolated(taps, step, lead, count);
  }
  response.rate = rate;

  const std::vector<double> energies = energyByFrame(response);
  const size_t unused = std::min(lead, countNegligible(energies.begin(), energies.end(), kNegligibleStart));
  cutEnds(response, unused, 0);
  response.latency.value += static_cast<double>(lead - unused) / rate.hz();
  return response;
}

}  // namespace backline::dsp
