// How the engine stores signals: one row for each channel, with time running along it, so that a vector holds
// neighbouring frames and a layer of any width fills every lane.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace backline::dsp::nam {

/// Floats in the widest vector, and in a cache line. Kernels read and write whole vectors, so rows are padded to it.
constexpr size_t kWidestLanes = 16;

/// The most frames that go through the layers together.
constexpr size_t kPassFrames = 128;

constexpr size_t padded(size_t floats) { return (floats + kWidestLanes - 1) / kWidestLanes * kWidestLanes; }

template <typename Value>
struct VectorAligned {
  using value_type = Value;
  static constexpr std::align_val_t kAlignment{kWidestLanes * sizeof(float)};

  Value* allocate(size_t count) { return static_cast<Value*>(::operator new(count * sizeof(Value), kAlignment)); }
  void deallocate(Value* values, size_t /*count*/) { ::operator delete(values, kAlignment); }
  bool operator==(const VectorAligned&) const = default;
};

using Floats = std::vector<float, VectorAligned<float>>;

/// A view.
struct Rows {
  float* first = nullptr;
  size_t stride = 0;

  [[nodiscard]] float* operator[](size_t row) const { return first + row * stride; }
  [[nodiscard]] Rows from(size_t row, size_t frame) const { return {(*this)[row] + frame, stride}; }
};

}  // namespace backline::dsp::nam
