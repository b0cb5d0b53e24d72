#include "dsp/fft/real_fft.hpp"

#include <fftw3.h>

#include <algorithm>
#include <mutex>
#include <new>

#include "base/error.hpp"

namespace backline::dsp {
namespace {

/// FFTW's planner has global state, which making and destroying a plan both touch.
std::mutex& plannerMutex() {
  static std::mutex mutex;
  return mutex;
}

bool hasOnlySmallFactors(size_t size) {
  for (const size_t factor : {2U, 3U, 5U}) {
    while (size % factor == 0) {
      size /= factor;
    }
  }
  return size == 1;
}

size_t checkedSize(size_t size) {
  if (size > RealFft::kMaxSize || size != RealFft::sizeFor(size)) {
    throw Error(Fault::kOutOfRange,
                "A transform cannot have {} points; use an even size up to {} with no prime factor above 5", size,
                RealFft::kMaxSize);
  }
  return size;
}

template <typename Value>
Value* alignedZeros(size_t count) {
  auto* values = static_cast<Value*>(fftwf_malloc(count * sizeof(Value)));
  if (values == nullptr) {
    throw std::bad_alloc();
  }
  std::uninitialized_fill_n(values, count, Value{});
  return values;
}

}  // namespace

RealFft::RealFft(size_t size)
    : size_(checkedSize(size)),
      signal_(alignedZeros<float>(size)),
      spectrum_(alignedZeros<std::complex<float>>(size / 2 + 1)) {
  auto* bins = reinterpret_cast<fftwf_complex*>(spectrum_.get());
  const auto points = static_cast<int>(size);
  // A measured plan would differ from run to run, and the last bits of the sound with it.
  const std::scoped_lock lock(plannerMutex());
  forward_.reset(fftwf_plan_dft_r2c_1d(points, signal_.get(), bins, FFTW_ESTIMATE));
  inverse_.reset(fftwf_plan_dft_c2r_1d(points, bins, signal_.get(), FFTW_ESTIMATE));
}

size_t RealFft::sizeFor(size_t samples) {
  size_t size = std::max<size_t>(samples + samples % 2, 2);
  while (!hasOnlySmallFactors(size)) {
    size += 2;
  }
  return size;
}

void RealFft::forward() { fftwf_execute(forward_.get()); }

void RealFft::inverse() { fftwf_execute(inverse_.get()); }

void RealFft::Release::operator()(void* memory) const { fftwf_free(memory); }

void RealFft::Release::operator()(fftwf_plan_s* plan) const {
  const std::scoped_lock lock(plannerMutex());
  fftwf_destroy_plan(plan);
}

}  // namespace backline::dsp
