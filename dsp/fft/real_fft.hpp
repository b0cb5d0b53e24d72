// The Fourier transform of a real signal, and its inverse: the one place where dsp/ meets FFTW.
#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <span>

struct fftwf_plan_s;

namespace backline::dsp {

/// Owns both sides of the transform, aligned for SIMD: fill one, transform, read the other. Constructing and destroying
/// allocate and lock. Transforming does neither, and different instances may transform on different threads.
class RealFft {
 public:
  static constexpr size_t kMaxSize = 131072;

  /// Throws unless `size` is even, from 2 to kMaxSize and has no prime factor above 5: for some other sizes FFTW takes
  /// memory from the heap while it transforms. Both sides start as zeros.
  explicit RealFft(size_t size);

  /// The smallest size that the constructor takes and that holds `samples`.
  static size_t sizeFor(size_t samples);

  [[nodiscard]] size_t size() const { return size_; }

  [[nodiscard]] std::span<float> signal() { return {signal_.get(), size_}; }
  [[nodiscard]] std::span<const float> signal() const { return {signal_.get(), size_}; }

  /// size() / 2 + 1 bins, from 0 Hz to half the sample rate.
  [[nodiscard]] std::span<std::complex<float>> spectrum() { return {spectrum_.get(), size_ / 2 + 1}; }
  [[nodiscard]] std::span<const std::complex<float>> spectrum() const { return {spectrum_.get(), size_ / 2 + 1}; }

  /// From signal() to spectrum(), unscaled. The signal is kept.
  void forward();

  /// From spectrum() to signal(), unscaled: there and back multiplies by size(). The spectrum is destroyed.
  void inverse();

 private:
  struct Release {
    void operator()(void* memory) const;
    void operator()(fftwf_plan_s* plan) const;
  };

  size_t size_;
  std::unique_ptr<float, Release> signal_;
  std::unique_ptr<std::complex<float>, Release> spectrum_;
  std::unique_ptr<fftwf_plan_s, Release> forward_;
  std::unique_ptr<fftwf_plan_s, Release> inverse_;
};

}  // namespace backline::dsp
