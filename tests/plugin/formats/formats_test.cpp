// The built plug-ins, loaded as a DAW loads them.
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <new>
#include <tuple>

#include "base/names.hpp"
#include "dsp/effect/values.hpp"
#include "dsp/effects/catalogue.hpp"
#include "server/files/audio_file.hpp"
#include "tests/dsp/effects/sustain/strings.hpp"
#include "tests/plugin/formats/host.hpp"

namespace {
thread_local size_t allocations = 0;
}

// The plug-ins that this program loads allocate through these too.
[[gnu::noinline]] void* operator new(size_t size) {
  ++allocations;
  void* memory = std::malloc(size);
  return memory != nullptr ? memory : throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, size_t /*size*/) noexcept { std::free(memory); }

namespace backline::test {
namespace {

struct Format {
  std::string_view name;
  std::unique_ptr<Host> (*host)(std::string_view, dsp::SampleRate);
};

struct Product {
  std::string_view effect;
  std::vector<std::pair<std::string_view, std::string_view>> settings;
  std::pair<std::string_view, std::string_view> later;  // automated in mid-phrase
};

/// A VST3 host sends a share of the range, which is rounded. Nothing else may differ.
constexpr double kSameSoundDb = -90;
constexpr double kLaterS = 0.5;

class EveryPlugin : public testing::TestWithParam<std::tuple<Format, Product>> {
 protected:
  static const Product& product() { return std::get<Product>(GetParam()); }
  static const dsp::EffectType& type() { return dsp::findEffect(product().effect); }
  static std::string_view format() { return std::get<Format>(GetParam()).name; }

  static std::unique_ptr<Host> load(dsp::SampleRate rate = kTestRate) {
    return std::get<Format>(GetParam()).host(product().effect, rate);
  }

  static void set(Host& host, std::pair<std::string_view, std::string_view> setting) {
    const size_t param = dsp::findParam(type(), setting.first);
    host.automate(1 + param, dsp::parseValue(type(), param, setting.second));
  }

  static std::unique_ptr<Host> loadWithSettings(dsp::SampleRate rate = kTestRate) {
    std::unique_ptr<Host> host = load(rate);
    for (const auto& setting : product().settings) {
      set(*host, setting);
    }
    return host;
  }

  static Signal phrase(dsp::SampleRate rate = kTestRate) {
    Signal notes = silence(0.05, rate);
    for (const double hz : {110.0, 329.6, 196.0}) {
      notes = joined(std::move(notes), sustain::ring({.hz = hz, .seconds = 0.35}, rate));
    }
    return joined(std::move(notes), silence(0.2, rate));
  }

  /// In blocks of many sizes. Returns the mean of both sides.
  static Signal play(Host& host, Signal left) {
    constexpr std::array<size_t, 6> kSizes{64, 1, 129, Host::kLongestBlock, 37, 512};
    Signal right = left;
    const size_t before = allocations;
    for (size_t done = 0, block = 0; done < left.size(); ++block) {
      const size_t frames = std::min(kSizes.at(block % kSizes.size()), left.size() - done);
      host.process({&left[done], &right[done]}, frames);
      done += frames;
    }
    EXPECT_EQ(allocations, before) << "on the audio thread";
    return mixed(Signal(left.size()), mixed(left, right), 0.5F);
  }

  static Signal rendered(const Signal& input, dsp::SampleRate rate) {
    const std::string stem = fmt::format("{}backline-plugin-{}", testing::TempDir(), getpid());
    AudioWriter writer(stem + "-in.wav", rate);
    StereoSignal frames(input.size());
    std::transform(input.begin(), input.end(), frames.begin(), dsp::Frame::both);
    writer.write(frames);
    writer.finish();

    std::string chain(product().effect);
    for (const auto& [id, value] : product().settings) {
      chain += fmt::format(" {}={}", id, value);
    }
    const std::string command =
        fmt::format("'{0}/backline' render '{1}-in.wav' '{1}-out.wav' --chain '{2}' --at '{3} set 1 {4} {5}'",
                    BACKLINE_BIN, stem, chain, kLaterS, product().later.first, product().later.second);
    EXPECT_EQ(std::system(command.c_str()), 0);  // NOLINT(concurrency-mt-unsafe): there is one thread
    Signal output(input.size());
    AudioReader(stem + "-out.wav").read(output);
    std::filesystem::remove(stem + "-in.wav");
    std::filesystem::remove(stem + "-out.wav");
    return output;
  }
};

INSTANTIATE_TEST_SUITE_P(
    Built, EveryPlugin,
    testing::Combine(
        testing::Values(Format{"lv2", hostLv2}, Format{"clap", hostClap}, Format{"vst3", hostVst3}),
        testing::Values(
            Product{"synth",
                    {{"wave", "square"}, {"octave", "-1"}, {"mix", "0.75"}, {"instrument", "guitar"}},
                    {"cutoff_hz", "519.5"}},
            Product{"sustain", {{"mode", "hold"}, {"dry", "0.25"}, {"onset_method", "energy"}}, {"hold", "on"}})),
    [](const auto& test) {
      return fmt::format("{}_{}", std::get<Product>(test.param).effect, std::get<Format>(test.param).name);
    });

TEST_P(EveryPlugin, ShowsEveryParameterAsTheEffectDeclaresIt) {
  const std::unique_ptr<Host> host = load();
  EXPECT_EQ(host->name(), "Backline " + std::string(type().name));
  const std::vector<HostedParam> shown = host->params();
  ASSERT_EQ(shown.size(), 1 + type().params.size());
  EXPECT_TRUE(shown.front().is_bypass);
  for (size_t index = 0; index < type().params.size(); ++index) {
    const dsp::Param& declared = type().params[index];
    const HostedParam& param = shown[1 + index];
    SCOPED_TRACE(declared.id);
    EXPECT_EQ(param.name, declared.name);
    EXPECT_TRUE(format() == "clap" || sameName(param.unit, declared.unit)) << param.unit;
    EXPECT_NEAR(param.min, declared.min, 1e-3);
    EXPECT_NEAR(param.max, declared.max, 1e-3);
    EXPECT_NEAR(param.initial, declared.initial, 1e-3);
    EXPECT_TRUE(param.automatable);
    if (declared.kind == dsp::ParamKind::kChoice) {
      EXPECT_EQ(param.steps, std::vector<std::string>(declared.choices.begin(), declared.choices.end()));
    }
  }
}

TEST_P(EveryPlugin, SoundsTheSameAsRenderWhileItIsAutomated) {
  for (const dsp::SampleRate rate : {dsp::SampleRate(44100), dsp::SampleRate(96000)}) {
    const Signal input = phrase(rate);
    const auto later = input.begin() + static_cast<ptrdiff_t>(rate.frames({kLaterS}));
    const std::unique_ptr<Host> host = loadWithSettings(rate);
    const Signal start = play(*host, {input.begin(), later});
    set(*host, product().later);
    const Signal output = joined(start, play(*host, {later, input.end()}));
    EXPECT_LT(residualDb(output, rendered(input, rate)), kSameSoundDb) << rate.hz();
    EXPECT_GT(residualDb(output, play(*loadWithSettings(rate), input)), -20) << "the automation must be heard";
  }
}

TEST_P(EveryPlugin, ARestoredProjectSoundsAsItDidWhenSaved) {
  const std::unique_ptr<Host> first = loadWithSettings();
  const Signal saved = play(*first, phrase());
  const std::unique_ptr<Host> second = load();
  EXPECT_GT(residualDb(play(*second, phrase()), saved), -20);
  second->restore(first->save());
  second->reactivate();
  EXPECT_TRUE(play(*second, phrase()) == saved);
}

// An LV2 host keeps the numbers itself.
TEST(SavedState, KeepsItsFractionsWhicheverDecimalSignTheHostUses) {
  for (const auto host : {hostClap, hostVst3}) {
    const std::string saved = host("synth", kTestRate)->save();
    ASSERT_NE(saved.find("1.5"), std::string::npos);
    std::string with_commas = saved;
    std::replace(with_commas.begin(), with_commas.end(), '.', ',');
    const std::unique_ptr<Host> restored = host("synth", kTestRate);
    restored->restore(with_commas);
    EXPECT_EQ(restored->save(), saved);
  }
}

TEST_P(EveryPlugin, EveryParameterCanBeThrownWithoutAllocating) {
  const size_t before = allocations;
  const std::unique_ptr<Host> host = load();
  ASSERT_GT(allocations, before + 100) << "the plug-in's allocations must be counted";
  const Signal note = sustain::ring({.seconds = 0.06});
  for (size_t index = 0; index < type().params.size(); ++index) {
    for (const double value : {type().params[index].min, type().params[index].max}) {
      host->automate(1 + index, value);
      EXPECT_LT(peakDb(play(*host, note)), 12) << type().params[index].id;
    }
  }
}

TEST_P(EveryPlugin, IsAWireOnceItsTailHasRungOutInBypass) {
  const std::unique_ptr<Host> host = load();
  const Signal input = phrase();
  EXPECT_GT(residualDb(play(*host, input), input), -20);
  host->automate(0, 1);
  play(*host, silence(1));
  EXPECT_TRUE(play(*host, input) == input);
}

}  // namespace
}  // namespace backline::test
