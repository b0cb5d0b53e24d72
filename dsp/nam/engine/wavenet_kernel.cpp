#include "dsp/nam/engine/wavenet_kernel.hpp"

#include <algorithm>

#include "dsp/core/kernel_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/nam/engine/wavenet_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "dsp/nam/engine/tanh_lanes.hpp"
#include "dsp/nam/engine/tile_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace backline::dsp::nam::HWY_NAMESPACE {

/// A 1x1 convolution, added to `base` if there is one.
struct Mix {
  const Matrix& matrix;
  Rows input;
  Rows base;
  Rows output;

  template <size_t Height, size_t Width>
  BACKLINE_INLINED void run(size_t row, size_t frame) const {
    Tile<Height, Width> tile(matrix.band(row));
    tile.addRows(input.from(0, frame), matrix.columns - 1);
    if (base.first) {
      tile.storeSum(base.from(row, frame), output.from(row, frame));
    } else {
      tile.store(output.from(row, frame));
    }
  }
};

/// A head, or the dilated convolution of `layer` with its input mix and any fused activation.
struct Convolve {
  Filter& filter;
  Rows output;
  const Layer* layer = nullptr;
  const float* sound = nullptr;
  Rows skip;

  template <size_t Height, size_t Width>
  BACKLINE_INLINED void run(size_t row, size_t frame) const {
    Tile<Height, Width> tile(filter.matrix.band(row));
    tile.addTaps(filter, filter.input.channels(), frame);
    if (layer) {
      tile.addRow(sound + frame);
      if (layer->fused != Fused::kNothing) {
        tile.activate(*layer, skip.from(row, frame));
      }
    }
    tile.store(output.from(row, frame));
  }
};

/// The whole of a layer that is one band wide throughout, whose activations need never leave the registers.
struct NarrowLayer {
  Layer& layer;
  const float* sound;
  Rows skip;
  Rows next;

  static bool suits(const Layer& layer) {
    const size_t channels = layer.residual.rows;
    return layer.fused != Fused::kNothing && channels <= kTallestBand && layer.dilated.matrix.rows == channels;
  }

  template <size_t Height, size_t Width>
  BACKLINE_INLINED void run(size_t /*row*/, size_t frame) const {
    Tile<Height, Width> tile(layer.dilated.matrix.band(0));
    tile.addTaps(layer.dilated, Height, frame);
    tile.addRow(sound + frame);
    tile.activate(layer, skip.from(0, frame));
    tile.storeProduct(layer.residual.band(0), layer.dilated.input.now().from(0, frame), next.from(0, frame));
  }
};

// Out of line, because each is long and has two callers.
HWY_NOINLINE void mix(const Matrix& matrix, Rows input, Rows base, Rows output, size_t frames) {
  cover(Mix{matrix, input, base, output}, matrix.rows, frames);
}

HWY_NOINLINE void convolve(const Convolve& job, size_t frames) { cover(job, job.filter.matrix.rows, frames); }

HWY_INLINE Vector bend(const Activation& activation, size_t row, Vector x) {
  switch (activation.curve) {
    case Activation::Curve::kTanh:
      return quickTanh(x);
    case Activation::Curve::kSigmoid:
      return sigmoid(x);
    case Activation::Curve::kSilu:
      return hn::Mul(x, sigmoid(x));
    case Activation::Curve::kHardswish:
      return hn::Mul(x, hn::Clamp(hn::MulAdd(x, all(1.0F / 6), all(0.5F)), all(0), all(1)));
    case Activation::Curve::kSoftsign:
      return hn::Div(x, hn::Add(hn::Abs(x), all(1)));
    case Activation::Curve::kKnees:
      break;
  }
  const Vector between = hn::Clamp(x, all(activation.low), all(activation.high));
  const Vector slope = hn::IfThenElse(hn::Lt(x, between), all(activation.lowSlope(row)), all(activation.high_slope));
  return hn::MulAdd(hn::Sub(x, between), slope, between);
}

/// For a layer with nothing fused: activates and gates `sums` in place, and adds them to `skip`.
HWY_NOINLINE void activateApart(const Layer& layer, Rows sums, Rows skip, size_t frames) {
  const size_t rows = layer.residual.columns - 1;
  for (size_t row = 0; row < rows; ++row) {
    for (size_t frame = 0; frame < frames; frame += kLanes) {
      Vector value = bend(layer.activation, row, hn::LoadU(Tag(), sums[row] + frame));
      if (layer.gate) {
        value = hn::Mul(value, bend(*layer.gate, row, hn::LoadU(Tag(), sums[rows + row] + frame)));
      }
      hn::StoreU(value, Tag(), sums[row] + frame);
      hn::StoreU(hn::Add(value, hn::LoadU(Tag(), skip[row] + frame)), Tag(), skip[row] + frame);
    }
  }
}

/// Adds the layer's activations to `skip`, and writes its output to `next`.
HWY_INLINE void playLayer(Layout& layout, Layer& layer, Rows skip, Rows next, size_t frames) {
  const float* sound = layout.sound.now().first;
  if (NarrowLayer::suits(layer)) {
    cover(NarrowLayer{layer, sound, skip, next}, layer.residual.rows, frames);
    return;
  }
  const Rows activations = layout.activations.now();
  convolve({layer.dilated, activations, &layer, sound, skip}, frames);
  if (layer.fused == Fused::kNothing) {
    activateApart(layer, activations, skip, frames);
  }
  if (&layer != &layout.arrays.back().layers.back()) {  // whose output nothing reads
    mix(layer.residual, activations, layer.dilated.input.now(), next, frames);
  }
}

void playPassLanes(Layout& layout, size_t frames, Past past) {
  Line& first_skip = layout.arrays.front().head.input;
  Rows skip = first_skip.advance(frames);
  for (size_t row = 0; row < first_skip.channels(); ++row) {
    std::fill_n(skip[row], padded(frames), 0.0F);
  }
  Rows signal = layout.sound.now();
  for (auto array = layout.arrays.begin(); array != layout.arrays.end(); ++array) {
    mix(array->entry, signal, {}, array->layers.front().dilated.input.advance(frames), frames);
    for (auto layer = array->layers.begin(); layer != array->layers.end(); ++layer) {
      if (past == Past::kLikeFirstFrame) {
        layer->dilated.input.holdStill();
      }
      signal = layer + 1 == array->layers.end() ? layout.handover.now() : layer[1].dilated.input.advance(frames);
      playLayer(layout, *layer, skip, signal, frames);
    }
    if (past == Past::kLikeFirstFrame) {
      array->head.input.holdStill();
    }
    skip = array + 1 == layout.arrays.end() ? layout.sound.now() : array[1].head.input.advance(frames);
    convolve({array->head, skip}, frames);
  }
}

}  // namespace backline::dsp::nam::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backline::dsp::nam {

HWY_EXPORT(playPassLanes);

void playPass(Layout& layout, size_t frames, Past past) { HWY_DYNAMIC_DISPATCH(playPassLanes)(layout, frames, past); }

}  // namespace backline::dsp::nam
#endif
