// backline-soak [MINUTES]: random edits, switches, saves and reconnections against the real server on JACK.
#include <atomic>

#include "base/text.hpp"
#include "server/audio/demo_phrase.hpp"
#include "server/library/factory.hpp"
#include "tests/stage/jack.hpp"
#include "tests/stage/served_rig.hpp"
#include "tests/stage/wakings.hpp"

namespace backline::test {
namespace {

constexpr auto kBetweenRequests = std::chrono::milliseconds(50);
constexpr int kRequestsPerConnection = 100;

/// Returns whether the rig came through.
bool soak(std::chrono::minutes length) {
  JackServer jack(true);
  jack.start();
  ServedRig rig({"--audio", "system"}, factoryWrites());
  std::atomic<uint64_t> bad_samples = 0;
  JackBand band(demoPhrase(kTestRate));
  band.on_period = [&](std::span<const float> /*input*/, std::span<const float> left) {
    bad_samples += static_cast<uint64_t>(
        std::count_if(left.begin(), left.end(), [](float sample) { return !(std::abs(sample) <= 1); }));
  };
  band.plugIntoRig();

  std::future<std::vector<double>> wakings = lateWakings(length);
  pb::Meters last;
  std::vector<float> peaks;
  std::vector<double> megabytes;
  std::mt19937 random(1);
  int requests = 0;
  for (const auto end = Clock::now() + length; Clock::now() < end;) {
    const auto client = rig.connect({.on_meters = [&](const pb::Meters& meters) {
      last = meters;
      peaks.push_back(meters.peak_load());
    }});
    client->client().subscribe(30, random() % 2 == 0);
    for (int count = 0; count < kRequestsPerConnection; ++count, ++requests) {
      client->client().request(count == 0 ? requestOf("save") : randomRequest(random, client->state()));
      client->loop().runUntil([] { return false; }, kBetweenRequests);
    }
    megabytes.push_back(rig.process->megabytes("VmRSS"));
  }
  const auto peak_megabytes = [&](size_t quarter) {
    const auto part = std::span(megabytes).subspan(quarter * megabytes.size() / 4, megabytes.size() / 4);
    return *std::max_element(part.begin(), part.end());
  };
  std::sort(peaks.begin(), peaks.end());
  fmt::print(
      "{} requests over {} connections\nxruns {}, blocks reset {}, tails shed {}, samples NaN or over full scale {}\n",
      requests, megabytes.size(), last.xruns(), last.block_resets(), last.tails_shed(), bad_samples.load());
  fmt::print("worst block of each 33 ms: median {:.1f}%, p99.9 {:.1f}%, worst {:.1f}% of the period\n",
             100 * peaks[peaks.size() / 2], 100 * peaks[peaks.size() * 999 / 1000], 100 * peaks.back());
  fmt::print("most memory in each quarter: {:.1f}, {:.1f}, {:.1f}, {:.1f} MB\n", peak_megabytes(0), peak_megabytes(1),
             peak_megabytes(2), peak_megabytes(3));
  const std::vector<double> late = wakings.get();
  fmt::print("a bare real-time thread meanwhile: over a period late {} times, at worst {:.1f} ms\n",
             std::ranges::count_if(late, [](double ms) { return ms * 1000 > kPeriod.count(); }),
             std::ranges::max(late));
  return bad_samples == 0 && rig.process->running();
}

}  // namespace
}  // namespace backline::test

int main(int argc, char** argv) {
  try {
    return backline::test::soak(
               std::chrono::minutes(backline::parseInteger(argc > 1 ? argv[1] : "30", "the minutes", 1, 1440)))
               ? 0
               : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "backline-soak: %s\n", error.what());
    return 1;
  }
}
