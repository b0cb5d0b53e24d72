// The engine's inner loop: weights times rows of samples, a tile of output rows and frames at a time.
// Highway includes this once for each instruction set, hence the guard that toggles.
#if defined(BACKLINE_TILE_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef BACKLINE_TILE_LANES
#undef BACKLINE_TILE_LANES
#else
#define BACKLINE_TILE_LANES
#endif

#include <hwy/highway.h>

#include <array>

#include "dsp/core/kernel_targets.hpp"
#include "dsp/nam/engine/layout.hpp"
#include "dsp/nam/engine/tanh_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace backline::dsp::nam::HWY_NAMESPACE {

/// Sums for `Height` rows by `Width` vectors of frames, all in registers. Each sample that is loaded serves a column of
/// them, and each weight a row. A lane's arithmetic is the same in a tile of any width, so block cuts change no bit.
template <size_t Height, size_t Width>
class Tile {
 public:
  /// Starts from the band's biases. Each input row that is added then takes the band's next column.
  BACKLINE_INLINED explicit Tile(const float* band) : column_(band) {
    BACKLINE_UNROLLED
    for (size_t cell = 0; cell < kCells; ++cell) {
      cells_[cell] = all(band[cell / Width]);
    }
  }

  BACKLINE_INLINED void addRow(const float* samples) {
    column_ += Height;
    std::array<Vector, Width> row;
    BACKLINE_UNROLLED
    for (size_t vector = 0; vector < Width; ++vector) {
      row[vector] = hn::LoadU(Tag(), samples + vector * kLanes);
    }
    BACKLINE_UNROLLED
    for (size_t cell = 0; cell < kCells; ++cell) {
      cells_[cell] = hn::MulAdd(all(column_[cell / Width]), row[cell % Width], cells_[cell]);
    }
  }

  /// `count` is at least 1.
  BACKLINE_INLINED void addRows(Rows rows, size_t count) {
    const float* const last = column_ + count * Height;
    do {
      addRow(rows.first);
      rows.first += rows.stride;
    } while (column_ != last);
  }

  /// `channels` is the filter's, given apart so that it can be a constant.
  BACKLINE_INLINED void addTaps(Filter& filter, size_t channels, size_t frame) {
    for (size_t lag = filter.taps * filter.dilation; lag != 0;) {
      lag -= filter.dilation;
      addRows(filter.input.past(lag).from(0, frame), channels);
    }
  }

  /// Applies the layer's fused activation, and adds the result to `skip`.
  BACKLINE_INLINED void activate(const Layer& layer, Rows skip) {
    if (layer.fused == Fused::kTanh) {
      BACKLINE_UNROLLED
      for (size_t cell = 0; cell < kCells; ++cell) {
        cells_[cell] = quickTanh(cells_[cell]);
      }
    } else {
      const Vector leak = all(layer.activation.low_slopes.front());
      BACKLINE_UNROLLED
      for (size_t cell = 0; cell < kCells; ++cell) {
        cells_[cell] = hn::Max(cells_[cell], hn::Mul(cells_[cell], leak));
      }
    }
    storeSum(skip, skip);
  }

  BACKLINE_INLINED void store(Rows output) const {
    BACKLINE_UNROLLED
    for (size_t cell = 0; cell < kCells; ++cell) {
      hn::StoreU(cells_[cell], Tag(), at(output, cell));
    }
  }

  BACKLINE_INLINED void storeSum(Rows base, Rows output) const {
    BACKLINE_UNROLLED
    for (size_t cell = 0; cell < kCells; ++cell) {
      hn::StoreU(hn::Add(cells_[cell], hn::LoadU(Tag(), at(base, cell))), Tag(), at(output, cell));
    }
  }

  /// Stores `base` plus a square matrix times the tile.
  BACKLINE_INLINED void storeProduct(const float* band, Rows base, Rows output) const {
    BACKLINE_UNROLLED
    for (size_t cell = 0; cell < kCells; ++cell) {
      Vector sum = hn::Add(all(band[cell / Width]), hn::LoadU(Tag(), at(base, cell)));
      BACKLINE_UNROLLED
      for (size_t row = 0; row < Height; ++row) {
        sum = hn::MulAdd(all(band[(1 + row) * Height + cell / Width]), cells_[row * Width + cell % Width], sum);
      }
      hn::StoreU(sum, Tag(), at(output, cell));
    }
  }

 private:
  static constexpr size_t kCells = Height * Width;

  static HWY_INLINE float* at(Rows rows, size_t cell) { return rows[cell / Width] + cell % Width * kLanes; }

  const float* column_;
  std::array<Vector, kCells> cells_;
};

/// As many vectors as leave registers for a row of samples and a weight: AVX-512 and NEON have 32, and the rest 16.
constexpr size_t widestTile(size_t height) { return HWY_ARCH_ARM_A64 || kLanes == 16 || height < 3 ? 4 : 3; }

/// The widest tiles that fit what is left of the frames, and then narrower ones, on to the end of the last vector.
template <size_t Height, size_t Width = widestTile(Height), typename Job>
HWY_INLINE void coverBand(const Job& job, size_t row, size_t frame, size_t frames) {
  for (; frame + (Width - 1) * kLanes < frames; frame += Width * kLanes) {
    job.template run<Height, Width>(row, frame);
  }
  if constexpr (Width > 1) {
    coverBand<Height, (Width + 1) / 2>(job, row, frame, frames);
  }
}

/// Calls `job.run<Height, Width>(row, frame)` for each tile of `rows` by `frames`.
template <typename Job>
HWY_INLINE void cover(const Job& job, size_t rows, size_t frames) {
  for (size_t row = 0; row < rows; row += bandRows(rows - row)) {
    switch (bandRows(rows - row)) {
      case 1:
        coverBand<1>(job, row, 0, frames);
        break;
      case 2:
        coverBand<2>(job, row, 0, frames);
        break;
      case 3:
        coverBand<3>(job, row, 0, frames);
        break;
      default:
        coverBand<kTallestBand>(job, row, 0, frames);
    }
  }
}

}  // namespace backline::dsp::nam::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
