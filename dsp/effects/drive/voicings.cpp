#include "dsp/effects/drive/voicings.hpp"

namespace backline::dsp {
namespace {

using enum FilterSpec::Kind;

/// Four times 44.1 kHz.
constexpr double kFourFold = 176400;

/// Soft diodes that clip the middle and let the dry string through.
constexpr Voicing kOverdrive{
    .least_gain_db = 14,
    .most_gain_db = 48,
    .before = {{{kLowShelf, 330, 0.5F, -13}, {kLowPass, 6000, 0.55F}}},
    .bias_shift = 0.06F,
    .stage_count = 1,
    .stages = {{{.bias = 0.12F, .bleed = 0.012F, .low_cut_hz = 25, .high_cut_hz = 4200}}},
    .after = {{{kLowShelf, 220, 0.6F, 3}, {kBell, 800, 0.6F, 2}, {kLowPass, 8000, 0.6F}}},
    .stack_hz = {160, 800, 2400},
    .knee_db = 27.5,
    .trim_db = -24.4,
    .inner_rate_hz = kFourFold,
};

/// An amplifier that runs out of swing, into diodes to ground.
constexpr Voicing kDistortion{
    .least_gain_db = 18,
    .most_gain_db = 54,
    .before = {{{kLowShelf, 420, 0.5F, -13}, {kLowPass, 4500, 0.6F}}},
    .bias_shift = 0.03F,
    .stage_count = 2,
    .stages = {{{.bias = 0.1F, .low_cut_hz = 35, .high_cut_hz = 7000},
                {.gain_db = 12, .low_cut_hz = 20, .high_cut_hz = 6500}}},
    .after = {{{kLowShelf, 180, 0.7F, 3}, {kBell, 550, 0.7F, -4}, {kLowPass, 8500, 0.6F}}},
    .stack_hz = {140, 750, 2600},
    .knee_db = 18,
    .trim_db = -20.8,
    .inner_rate_hz = kFourFold,
};

/// Two lopsided transistors that take all the bass, and a scooped middle.
constexpr Voicing kFuzz{
    .least_gain_db = 12,
    .most_gain_db = 48,
    .before = {{{kHighPass, 60, 0.55F}, {kLowPass, 3000, 0.55F}}},
    .bias_shift = 0.25F,
    .stage_count = 2,
    .stages = {{{.bias = 0.35F, .low_cut_hz = 55, .high_cut_hz = 3500},
                {.gain_db = 21, .bias = -0.3F, .low_cut_hz = 25, .high_cut_hz = 6000}}},
    .after = {{{kBell, 900, 0.55F, -5}, {kHighShelf, 1800, 0.6F, 3}, {kLowPass, 6500, 0.6F}}},
    .stack_hz = {140, 900, 2400},
    .knee_db = 7.5,
    .trim_db = -20.8,
    .inner_rate_hz = kFourFold,
};

/// A bright, scooped preamp and an output stage that only rounds the peaks.
constexpr Voicing kClean{
    .least_gain_db = -10,
    .most_gain_db = 18,
    .before = {{{kBell, 480, 0.5F, -5}, {kHighShelf, 2500, 0.6F, 3}}},
    .bias_shift = 0,
    .stage_count = 2,
    .stages = {{{.bias = 0.16F, .low_cut_hz = 20, .high_cut_hz = 16000},
                {.gain_db = 1, .low_cut_hz = 20, .high_cut_hz = 14000}}},
    .after = {{{kBell, 100, 0.9F, 1}, {kBell, 550, 0.7F, -1}, {kHighShelf, 3500, 0.6F, 1.5}}},
    .stack_hz = {130, 500, 2800},
    .knee_db = 22.5,
    .trim_db = -19.7,
    .inner_rate_hz = kFourFold / 2,
};

/// A bright channel turned up until the output stage gives. It cleans up under a light hand.
constexpr Voicing kCrunch{
    .least_gain_db = 8,
    .most_gain_db = 40,
    .before = {{{kHighPass, 70, 0.55F}, {kLowShelf, 650, 0.5F, -9}}},
    .bias_shift = 0.1F,
    .stage_count = 3,
    .stages = {{{.bias = 0.25F, .low_cut_hz = 45, .high_cut_hz = 9000},
                {.gain_db = 7, .bias = -0.35F, .low_cut_hz = 30, .high_cut_hz = 9000},
                {.gain_db = 5, .low_cut_hz = 20, .high_cut_hz = 11000}}},
    .after = {{{kBell, 110, 0.8F, 3}, {kBell, 600, 0.6F, -3}, {kHighShelf, 1500, 0.55F, 5}}},
    .stack_hz = {130, 650, 2600},
    .knee_db = 18,
    .trim_db = -21.4,
    .inner_rate_hz = kFourFold,
};

/// Three stages with the middle pushed and the top rounded, for notes that sing.
constexpr Voicing kLead{
    .least_gain_db = 16,
    .most_gain_db = 48,
    .before = {{{kLowShelf, 380, 0.55F, -14}, {kLowPass, 4500, 0.6F}}},
    .bias_shift = 0.12F,
    .stage_count = 3,
    .stages = {{{.bias = 0.25F, .low_cut_hz = 90, .high_cut_hz = 6000},
                {.gain_db = 15, .bias = -0.5F, .low_cut_hz = 40, .high_cut_hz = 6000},
                {.gain_db = 10, .bias = 0.1F, .low_cut_hz = 20, .high_cut_hz = 8000}}},
    .after = {{{kBell, 115, 0.7F, 4.5}, {kBell, 550, 0.6F, -2.5}, {kHighShelf, 1500, 0.55F, 4.5}}},
    .stack_hz = {130, 700, 2600},
    .knee_db = 10.5,
    .trim_db = -23.4,
    .inner_rate_hz = kFourFold,
};

/// Four stages, one biased cold. The bass is taken out before them and put back after, so that palm mutes stay tight.
constexpr Voicing kMetal{
    .least_gain_db = 22,
    .most_gain_db = 50,
    .before = {{{kLowShelf, 420, 0.6F, -18}, {kLowPass, 5000, 0.7F}}},
    .bias_shift = 0.05F,
    .stage_count = 4,
    .stages = {{{.bias = 0.15F, .low_cut_hz = 130, .high_cut_hz = 7000},
                {.gain_db = 14, .bias = -0.8F, .low_cut_hz = 70, .high_cut_hz = 6000},
                {.gain_db = 15, .bias = 0.25F, .low_cut_hz = 30, .high_cut_hz = 7000},
                {.gain_db = 6, .low_cut_hz = 20, .high_cut_hz = 9000}}},
    .after = {{{kBell, 100, 0.8F, 7}, {kBell, 520, 0.6F, -5}, {kHighShelf, 1500, 0.55F, 5.5}}},
    .stack_hz = {120, 650, 2800},
    .knee_db = 12,
    .trim_db = -23.2,
    .inner_rate_hz = kFourFold,
};

constexpr std::array kVoicings{kOverdrive, kDistortion, kFuzz, kClean, kCrunch, kLead, kMetal};
static_assert(kVoicings.size() == kVoicingNames.size());

}  // namespace

const Voicing& voicingAt(size_t voicing) { return kVoicings.at(voicing); }

}  // namespace backline::dsp
