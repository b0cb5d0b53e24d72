// What every fuzz target shares. A target defines `fuzz`.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <span>

namespace backline::test {

using FuzzInput = std::span<const uint8_t>;

void fuzz(FuzzInput input);

inline void require(bool condition) {
  if (!condition) {
    std::abort();
  }
}

/// Takes a length byte and up to that many bytes off the front of `input`, which must not be empty.
inline FuzzInput takePiece(FuzzInput& input) {
  const FuzzInput piece = input.subspan(1, input[0] < input.size() ? input[0] : input.size() - 1);
  input = input.subspan(1 + piece.size());
  return piece;
}

}  // namespace backline::test

// NOLINTNEXTLINE(readability-identifier-naming,misc-definitions-in-headers): libFuzzer's name, once in each program
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  backline::test::fuzz({data, size});
  return 0;
}
