// The most that an amp model may ask for. Each is several times what the trainer's largest preset needs.
#pragma once

#include <cstddef>

namespace backline::dsp::nam {

constexpr size_t kMostFileBytes = size_t{32} << 20U;
constexpr size_t kMostNumbers = 1'000'000;
constexpr size_t kMostOtherValues = 100'000;  ///< Keys, strings, lists and the like, which take more memory.
constexpr size_t kDeepestNesting = 32;

constexpr size_t kMostSubmodels = 8;
constexpr size_t kMostArrays = 8;
constexpr size_t kMostLayers = 128;  ///< In all of a WaveNet's arrays together.
constexpr size_t kMostLstmLayers = 8;
constexpr size_t kMostChannels = 128;
constexpr size_t kMostTaps = 64;
constexpr size_t kLongestDilation = 16384;
constexpr size_t kLongestResponse = 65536;

/// Samples that a WaveNet remembers, over all channels. It bounds the time that a reset takes on the audio thread.
constexpr size_t kMostHistory = size_t{1} << 20U;

/// Each weight costs one multiply-add a frame. This is 15 standard WaveNets at 48 kHz.
constexpr double kMostMultiplyAddsPerSecond = 1e10;

}  // namespace backline::dsp::nam
