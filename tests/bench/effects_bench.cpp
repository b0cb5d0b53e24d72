// Each effect beside its LV2 peer, at 48 kHz and 64 frames; then what a chain of them and a reset cost.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <memory>
#include <numbers>

#include "dsp/core/denormals.hpp"
#include "dsp/effects/catalogue.hpp"
#include "tests/bench/figures.hpp"
#include "tests/bench/lv2_plugin.hpp"
#include "tests/support/pedal.hpp"

namespace backline::bench {
namespace {

constexpr size_t kEffectBlockFrames = 64;
constexpr int kEffectRounds = 25;

/// A peer whose output is nearer than this to a scaled copy of its input is not at work, and its time means nothing.
constexpr double kInertDb = -35;

struct Match {
  std::string effect;
  std::string peer;
  std::string uri;
  Lv2Plugin::Controls controls;
};

/// Where an effect has two peers, the cheaper one counts. Guitarix's ports named BYPASS are on at their default of 1.
/// Neither package has a delay-line vibrato: the one by that name models a valve circuit, so a flanger stands in too.
std::vector<Match> matches() {
  const std::string guitarix = "http://guitarix.sourceforge.net/plugins/";
  const std::string calf = "http://calf.sourceforge.net/plugins/";
  return {
      {"gate", "Calf Gate", calf + "Gate", {{"threshold", 0.02F}, {"ratio", 10}, {"release", 50}}},
      {"tremolo", "gx_tremolo", guitarix + "gx_tremolo#_tremolo", {{"dry_wet", 100}}},
      {"chorus", "gx_chorus_stereo", guitarix + "gx_chorus_stereo#_chorus_stereo", {{"freq", 0.8F}, {"depth", 0.1F}}},
      {"flanger", "gx_flanger", guitarix + "gx_flanger#_flanger", {{"mix", 0.7F}, {"feedback", 0.5F}}},
      {"vibrato", "gxtubevibrato", guitarix + "gxtubevibrato#tubevibrato", {{"speed", 5}}},
      {"vibrato",
       "Calf Flanger, wet only",
       calf + "Flanger",
       {{"dry", 0}, {"amount", 1}, {"feedback", 0}, {"mod_rate", 5}}},
      {"delay", "gx_delay_stereo", guitarix + "gx_delay_stereo#_delay_stereo", {{"timt_l", 380}, {"timt_r", 380}}},
      {"reverb", "gx_zita_rev1_stereo", guitarix + "gx_zita_rev1_stereo#_zita_rev1_stereo", {}},
      {"reverb", "Calf Reverb", calf + "Reverb", {{"decay_time", 2}}},
  };
}

/// Two seconds of plucked notes over hiss, with rests in which a gate closes.
test::Signal pluckedPhrase() {
  test::Signal phrase;
  for (const double hz : {82.4, 196.0, 146.8, 329.6}) {
    test::Signal note = test::silence(0.5);
    for (size_t frame = 0; frame < test::kTestRate.frames({0.35}); ++frame) {
      const double time = static_cast<double>(frame) / test::kTestRate.hz();
      for (int partial = 1; partial <= 8; ++partial) {
        const double level = 0.2 / partial * std::exp(-time * (6 + 2 * partial));
        note[frame] += static_cast<float>(level * std::sin(2 * std::numbers::pi * hz * partial * time));
      }
    }
    phrase = test::joined(std::move(phrase), note);
  }
  return test::mixed(phrase, test::noise(2, 1e-4F));
}

/// Both sides pay for copying the input into their buffers, as they would in a host.
void playThrough(std::span<test::Pedal> chain, std::span<const float> input) {
  std::array<dsp::Frame, kEffectBlockFrames> block;
  for (size_t start = 0; start < input.size(); start += block.size()) {
    std::transform(&input[start], &input[start] + block.size(), block.begin(), dsp::Frame::both);
    for (test::Pedal& pedal : chain) {
      pedal.effect().process(block);
    }
    benchmark::DoNotOptimize(block);
  }
}

void playThrough(Lv2Plugin& peer, std::span<const float> input) {
  for (size_t start = 0; start < input.size(); start += kEffectBlockFrames) {
    peer.process(input.subspan(start, kEffectBlockFrames));
  }
}

bool altersTheSignal(Lv2Plugin& peer, const test::Signal& input) {
  playThrough(peer, input);  // its controls glide in
  test::Signal output;
  for (size_t start = 0; start < input.size(); start += kEffectBlockFrames) {
    output = test::joined(std::move(output), peer.process(std::span(input).subspan(start, kEffectBlockFrames)));
  }
  const dsp::Decibels change{test::levelDb(output) - test::levelDb(input)};
  const double altered_db = test::levelDb(test::mixed(output, input, -change.gain())) - test::levelDb(output);
  return change.value > -20 && altered_db > kInertDb;
}

void effectsBesidePeers(benchmark::State& state) {
  const dsp::FlushDenormals flush;
  const test::Signal phrase = pluckedPhrase();
  std::vector<Match> found;
  std::vector<std::unique_ptr<Lv2Plugin>> peers;
  std::vector<std::function<void()>> contenders;
  for (const Match& match : matches()) {
    if (!Lv2Plugin::isInstalled(match.uri)) {
      fmt::print(stderr, "Skipping {}: install guitarix-lv2 and calf-plugins to compare with it\n", match.peer);
      continue;
    }
    Lv2Plugin& peer = *peers.emplace_back(std::make_unique<Lv2Plugin>(match.uri, match.controls, test::kTestRate));
    if (!altersTheSignal(peer, phrase)) {
      reportAtLeast(fmt::format("{} alters the signal", match.peer), 0, 1);
    }
    const auto pedal = std::make_shared<test::Pedal>(dsp::findEffect(match.effect));
    contenders.emplace_back([pedal, &phrase] { playThrough({pedal.get(), 1}, phrase); });
    contenders.emplace_back([&peer, &phrase] { playThrough(peer, phrase); });
    found.push_back(match);
  }

  const std::vector<double> seconds = race(state, contenders);
  const double to_ns_a_frame = 1e9 / static_cast<double>(phrase.size());
  std::map<std::string, double> leads;
  for (size_t index = 0; index < found.size(); ++index) {
    const Match& match = found[index];
    const double ours = seconds[2 * index] * to_ns_a_frame;
    const double theirs = seconds[2 * index + 1] * to_ns_a_frame;
    const size_t channels = peers[index]->channels();
    const double lead = (theirs / static_cast<double>(channels)) / (ours / 2);
    if (!leads.contains(match.effect)) {
      report(fmt::format("{} (stereo), ns a frame", match.effect), ours);
    }
    report(fmt::format("{} ({}), ns a frame", match.peer, channels == 1 ? "mono" : "stereo"), theirs);
    reportAtLeast(fmt::format("{}: times cheaper per channel than {}", match.effect, match.peer), lead, 1);
    double& least = leads.try_emplace(match.effect, lead).first->second;
    least = std::min(least, lead);
  }
  double product = 1;
  for (const auto& [effect, lead] : leads) {
    product *= lead;
  }
  if (!leads.empty()) {
    reportAtLeast(fmt::format("effects: times cheaper per channel, geometric mean of {}", leads.size()),
                  std::pow(product, 1 / static_cast<double>(leads.size())), 2);
  }
}
BENCHMARK(effectsBesidePeers)->Iterations(kEffectRounds)->Unit(benchmark::kMillisecond);

std::vector<test::Pedal> sixteenPedals() {
  std::vector<test::Pedal> chain;
  for (const char* id : {"gate", "tremolo", "chorus", "flanger", "vibrato", "delay", "delay", "reverb"}) {
    chain.emplace_back(dsp::findEffect(id));
    chain.emplace_back(dsp::findEffect(id));
  }
  return chain;
}

void effectsInAChain(benchmark::State& state) {
  const dsp::FlushDenormals flush;
  const test::Signal phrase = pluckedPhrase();
  std::vector<test::Pedal> chain = sixteenPedals();
  const auto reset_all = [&] {
    for (test::Pedal& pedal : chain) {
      pedal.effect().reset();
    }
  };
  const std::vector<double> seconds = race(state, {[&] { playThrough(chain, phrase); }, reset_all});
  const double played = static_cast<double>(phrase.size()) / test::kTestRate.hz();
  reportAtMost("16 effects in a row, with no engine: % of one core", 100 * seconds[0] / played, 3);
  report("resetting all 16, us", 1e6 * seconds[1]);
}
BENCHMARK(effectsInAChain)->Iterations(kEffectRounds)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace backline::bench
