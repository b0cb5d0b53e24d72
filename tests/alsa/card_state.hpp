// What a test and the simulated sound card share, as a file that both map.
#pragma once

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>

#include "base/descriptor.hpp"

namespace backline::test {

struct CardState {
  enum class Condition { kPlugged, kUnplugged, kFrozen };
  static constexpr unsigned kChannels = 2;

  std::atomic<Condition> condition;
  std::atomic<unsigned> times_unplugged;              ///< A stream that was open at the time never works again.
  std::atomic<bool> overrun;                          ///< Set it, and the capture reports one.
  std::array<std::atomic<int32_t>, kChannels> input;  ///< A steady level.
  std::array<std::atomic<int32_t>, kChannels> output;
  std::atomic<uint64_t> frames_played;
  std::atomic<uint64_t> buffer_frames;
};

/// Makes the file, all zeros, if it is missing.
inline std::shared_ptr<CardState> mapCardState(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR));
  if (ftruncate(file.get(), sizeof(CardState)) != 0) {
    return nullptr;
  }
  void* memory = mmap(nullptr, sizeof(CardState), PROT_READ | PROT_WRITE, MAP_SHARED, file.get(), 0);
  return {static_cast<CardState*>(memory), [](CardState* state) { munmap(state, sizeof(CardState)); }};
}

/// `direction` is "capture" or "playback". Empty if somebody has it.
inline Descriptor claimCard(const std::string& path, const std::string& direction) {
  Descriptor claim(open((path + "." + direction).c_str(), O_RDONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR));
  return flock(claim.get(), LOCK_EX | LOCK_NB) == 0 ? std::move(claim) : Descriptor();
}

}  // namespace backline::test
