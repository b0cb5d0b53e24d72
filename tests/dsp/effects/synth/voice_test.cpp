// The oscillator, the filter and the envelopes, each measured through the whole effect against its formula.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <map>
#include <numbers>

#include "dsp/effects/synth/oscillator.hpp"
#include "dsp/effects/synth/synth.hpp"
#include "tests/support/pedal.hpp"

namespace backline::test {
namespace {

using dsp::synth::Wave;

Signal throughSynth(const std::string& settings, const Signal& input, dsp::SampleRate rate = kTestRate) {
  return leftOf(Pedal(dsp::Synth::kType, settings, rate).play(input));
}

/// The phasor of the component at `hz`, of which `signal` holds whole cycles.
std::complex<double> phasorAt(const Signal& signal, double hz, dsp::SampleRate rate) {
  const std::complex<double> turn = std::polar(1.0, -2 * std::numbers::pi * hz / rate.hz());
  std::complex<double> probe = 2.0 / static_cast<double>(signal.size());
  std::complex<double> sum;
  for (const float sample : signal) {
    sum += probe * double{sample};
    probe *= turn;
  }
  return sum;
}

Signal oscillation(Wave wave, double hz, double seconds) {
  dsp::synth::Oscillator oscillator;
  oscillator.setWave(wave, {});
  Signal signal = silence(seconds);
  std::generate(signal.begin(), signal.end(), [&] { return oscillator.next(static_cast<float>(hz / kTestRate.hz())); });
  return signal;
}

TEST(SynthOscillator, HasTheHarmonicsOfEachWaveAndOneLoudness) {
  for (const Wave wave : {Wave::kSaw, Wave::kSquare, Wave::kSine}) {
    const Signal signal = oscillation(wave, 220, 0.1);
    EXPECT_NEAR(levelDb(signal), -3.01, 0.1);
    const double fundamental = amplitudeAt(signal, 220);
    for (const int k : {2, 3, 4, 5, 20, 71}) {
      const bool present = wave == Wave::kSaw || (wave == Wave::kSquare && k % 2 == 1);
      EXPECT_NEAR(amplitudeAt(signal, 220 * k) / fundamental, present ? 1.0 / k : 0, 3e-4) << k;
    }
  }
}

TEST(SynthOscillator, FoldsNothingBackIntoHearingAtAnyPitch) {
  for (const Wave wave : {Wave::kSaw, Wave::kSquare}) {
    for (const double hz : {1318.51, 3135.96, 7902.13}) {
      const Signal signal = oscillation(wave, hz, 0.25);
      for (int k = 1; k * hz < 3 * kTestRate.hz(); ++k) {
        const double alias_hz = std::abs(std::remainder(k * hz, kTestRate.hz()));
        if (k * hz > kTestRate.hz() / 2 && alias_hz < 20000) {
          EXPECT_LT(dsp::Decibels::ofGain(amplitudeAt(signal, alias_hz)).value, -80) << hz << " x " << k;
        }
      }
    }
  }
}

/// Zölzer's canonical second-order filters, with K = tan(pi cutoff / rate).
std::complex<double> canonical(std::string_view kind, double k, double q, double cycles_per_sample) {
  const double kkq = k * k * q;
  const std::array<double, 3> poles{kkq + k + q, 2 * (kkq - q), kkq - k + q};
  const std::map<std::string_view, std::array<double, 3>> zeros{{"lowpass", {kkq, 2 * kkq, kkq}},
                                                                {"highpass", {q, -2 * q, q}},
                                                                {"bandpass", {k, 0, -k}},
                                                                {"bandreject", {kkq + q, poles[1], kkq + q}},
                                                                {"allpass", {poles[2], poles[1], poles[0]}}};
  const std::complex<double> delay = std::polar(1.0, -2 * std::numbers::pi * cycles_per_sample);
  const auto at = [&](const std::array<double, 3>& terms) { return terms[0] + delay * (terms[1] + delay * terms[2]); };
  return at(zeros.at(kind)) / at(poles);
}

TEST(SynthFilter, HasTheGainAndPhaseOfTheCanonicalFilters) {
  constexpr std::array kProbesHz{100.0, 700.0, 1000.0, 1500.0, 9000.0};
  for (const dsp::SampleRate rate : {dsp::SampleRate(44100), dsp::SampleRate(96000)}) {
    Signal input;
    for (const double hz : kProbesHz) {
      input = mixed(std::move(input), sine(hz, 0.25, 0.05F, rate));
    }
    for (const std::string_view kind : dsp::Synth::kFilters) {
      for (const double q : {0.707, 6.0}) {
        const std::string settings = fmt::format("source=guitar filter={} cutoff_hz=1000 q={} sweep_oct=0", kind, q);
        const Signal output = cut(throughSynth(settings, input, rate), 0.15, 0.25, rate);
        for (const double hz : kProbesHz) {
          const auto measured = phasorAt(output, hz, rate) / phasorAt(cut(input, 0.15, 0.25, rate), hz, rate);
          const auto formula = canonical(kind, std::tan(std::numbers::pi * 1000 / rate.hz()), q, hz / rate.hz());
          EXPECT_LT(std::abs(measured - formula), 1e-3) << settings << " at " << hz << " of " << rate.hz();
        }
      }
    }
  }
}

/// Times in seconds, with the key pressed at 0.
struct Contour {
  double attack;
  double decay;
  double sustain;
  double release;

  [[nodiscard]] std::string settings(std::string_view prefix) const {
    return fmt::format("{0}attack_ms={1} {0}decay_ms={2} {0}sustain={3} {0}release_ms={4}", prefix, 1000 * attack,
                       1000 * decay, sustain, 1000 * release);
  }

  [[nodiscard]] double at(double time, double let_go) const {
    const auto fall = [](double share) { return std::max(0.0, (std::pow(100, -share) - 0.01) / 0.99); };
    const double held_for = std::min(time, let_go);
    const double held =
        held_for < attack ? held_for / attack : sustain + (1 - sustain) * fall((held_for - attack) / decay);
    return held * fall((time - held_for) / release);
  }
};

constexpr double kProbeHz = 2000;
constexpr double kLoudS = 0.5;

/// Opens the gate at once, and after kLoudS is too soft to hold it, though still there to show the release.
Signal probeTone(dsp::SampleRate rate) {
  Signal tone = silence(0.9, rate);
  for (size_t frame = 0; frame < tone.size(); ++frame) {
    const double time = static_cast<double>(frame) / rate.hz();
    tone[frame] = static_cast<float>((time < kLoudS ? 0.2 : 0.02) * std::sin(2 * std::numbers::pi * kProbeHz * time));
  }
  return tone;
}

/// Calls `check(gain, envelope)` every 20 ms, with the gain as measured and the envelope from its formula. The gate is
/// judged every 1.3 ms, on the peak of the last 10 ms.
template <typename Check>
void followContour(const Contour& contour, const std::string& settings, dsp::SampleRate rate, Check check) {
  constexpr double kOpensS = 0.0013;
  constexpr double kClosesS = 0.0107;
  const Signal input = probeTone(rate);
  const Signal output = throughSynth("source=guitar open_db=-20 close_db=-26 " + settings, input, rate);
  for (int step = 0; step < 44; ++step) {
    const double time = 0.008 + 0.02 * step;
    const auto level = [&](const Signal& signal) { return levelDb(cut(signal, time - 0.001, time + 0.001, rate)); };
    SCOPED_TRACE(fmt::format("{} at {} s of {} Hz", settings, time, rate.hz()));
    check(dsp::Decibels{level(output) - level(input)}.gain(), contour.at(time - kOpensS, kLoudS + kClosesS - kOpensS));
  }
}

TEST(SynthEnvelope, TheAmplifierFollowsItsFormulaThroughEveryStage) {
  for (const dsp::SampleRate rate : {kTestRate, dsp::SampleRate(192000)}) {
    for (const Contour contour : {Contour{0.1, 0.2, 0.4, 0.3}, Contour{0.9, 1, 1, 0.2}, Contour{0.05, 3, 0, 2}}) {
      followContour(contour, "filter=allpass cutoff_hz=20 sweep_oct=0 " + contour.settings(""), rate,
                    [](double gain, double envelope) { EXPECT_NEAR(gain, envelope, 0.01); });
    }
  }
}

TEST(SynthEnvelope, TheCutoffFollowsItsOwnEnvelopeInOctaves) {
  const Contour contour{0.15, 0.25, 0.5, 0.3};
  const std::string settings =
      "cutoff_hz=250 q=0.707 sweep_oct=2 attack_ms=1 release_ms=10000 " + contour.settings("filter_");
  followContour(contour, settings, kTestRate, [step = 0](double gain, double envelope) mutable {
    const double amplifier = Contour{0.001, 1, 1, 10}.at(0.008 + 0.02 * step++, kLoudS + 0.01);
    const double k = std::tan(std::numbers::pi * 250 * std::exp2(2 * envelope) / kTestRate.hz());
    const double formula = amplifier * std::abs(canonical("lowpass", k, 0.707, kProbeHz / kTestRate.hz()));
    if (step > 1) {  // the filter is still ringing from the tone's start
      EXPECT_NEAR(dsp::Decibels::ofGain(gain / formula).value, 0, 0.5);
    }
  });
}

TEST(SynthEnvelope, EveryStageEndsOnTime) {
  dsp::synth::Adsr envelope(dsp::kHighestRate);
  envelope.setAttack({0.5});
  envelope.setDecay({10});
  envelope.setSustain(0, {});
  envelope.setRelease({2});
  const auto seconds_until = [&](float level) {
    double frames = 1;
    while (envelope.next() != level) {
      ++frames;
    }
    return frames / dsp::kHighestRate.hz();
  };
  envelope.press();
  EXPECT_NEAR(seconds_until(1), 0.5, 1e-4);
  EXPECT_NEAR(seconds_until(0), 10, 1e-4);
  envelope.press();
  seconds_until(1);
  envelope.letGo();
  EXPECT_NEAR(seconds_until(0), 2, 1e-4);
}

}  // namespace
}  // namespace backline::test
