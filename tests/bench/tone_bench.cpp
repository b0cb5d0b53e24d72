// The drive, dynamics and filter effects beside their LV2 peers, on a mono guitar at 48 kHz and 64 frames.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "dsp/chain/chain_text.hpp"
#include "dsp/core/denormals.hpp"
#include "tests/bench/figures.hpp"
#include "tests/bench/lv2_plugin.hpp"
#include "tests/support/loudness.hpp"

namespace backline::bench {
namespace {

constexpr size_t kToneBlockFrames = 64;

struct ToneMatch {
  std::string name;
  std::string block;  // as chain text
  std::string peer_uri = {};
  Lv2Plugin::Controls controls = {};
};

std::vector<ToneMatch> toneMatches() {
  const std::string guitarix = "http://guitarix.sourceforge.net/plugins/";
  const std::string calf = "http://calf.sourceforge.net/plugins/";
  Lv2Plugin::Controls five_bands;
  for (const std::string band : {"ls", "p1", "p2", "p3", "hs"}) {
    five_bands.insert({{band + "_active", 1}, {band + "_level", 1.4F}});
  }
  return {
      {"drive, overdrive", "drive", guitarix + "gxts9#ts9sim"},
      {"drive, distortion", "drive voicing=distortion", guitarix + "gx_bossds1_#_bossds1_"},
      {"drive, fuzz", "drive voicing=fuzz", guitarix + "gx_muff_#_muff_"},
      {"drive, clean", "drive voicing=clean", guitarix + "gx_alembic#alembic"},
      {"drive, lead", "drive voicing=lead", guitarix + "gx_w20#w20"},
      {"drive, metal", "drive voicing=metal"},
      {"compressor", "compressor", guitarix + "gx_compressor#_compressor", {{"THRESHOLD", -20}, {"RATIO", 4}}},
      {"eq, five bands", "eq low_db=3 low_mid_db=3 mid_db=3 high_mid_db=3 high_db=3", calf + "Equalizer5Band",
       five_bands},
      {"wah, pedal", "wah", guitarix + "gx_gcb_95_#_gcb_95_"},
      {"wah, envelope", "wah mode=envelope", guitarix + "gxautowah#autowah"},
      {"phaser", "phaser", calf + "Phaser", {{"stages", 4}}},
      {"volume", "volume position=0.7"},
  };
}

void toneBesidePeers(benchmark::State& state) {
  const dsp::FlushDenormals flush;
  const test::Signal riff = test::guitarRiff();
  const auto each_block = [&riff](auto play) {
    return [&riff, play] {
      for (size_t start = 0; start + kToneBlockFrames <= riff.size(); start += kToneBlockFrames) {
        play(std::span(riff).subspan(start, kToneBlockFrames));
      }
    };
  };

  std::vector<std::function<void()>> contenders;
  std::vector<std::string> names;
  for (const ToneMatch& match : toneMatches()) {
    const dsp::BlockSpec spec = dsp::parseChain(match.block).front();
    const std::shared_ptr effect = dsp::makeEffect(*spec.type, {test::kTestRate, spec.values});
    names.push_back(match.name);
    contenders.emplace_back(each_block([effect](std::span<const float> input) {
      std::array<dsp::Frame, kToneBlockFrames> block;
      std::transform(input.begin(), input.end(), block.begin(), dsp::Frame::both);
      effect->process(block);
    }));
    if (match.peer_uri.empty()) {
      continue;
    }
    if (!Lv2Plugin::isInstalled(match.peer_uri)) {
      fmt::print(stderr, "Skipping {}: install guitarix-lv2 and calf-plugins to compare with it\n", match.peer_uri);
      continue;
    }
    const auto peer = std::make_shared<Lv2Plugin>(match.peer_uri, match.controls, test::kTestRate);
    names.push_back(fmt::format("  its peer {} ({})", match.peer_uri.substr(match.peer_uri.rfind('/') + 1),
                                peer->channels() == 1 ? "mono" : "stereo"));
    contenders.emplace_back(each_block([peer](std::span<const float> input) { peer->process(input); }));
  }

  const std::vector<double> seconds = race(state, contenders);
  for (size_t index = 0; index < names.size(); ++index) {
    report(names[index] + ", ns a frame", 1e9 * seconds[index] / static_cast<double>(riff.size()));
  }
}
BENCHMARK(toneBesidePeers)->Iterations(25)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace backline::bench
