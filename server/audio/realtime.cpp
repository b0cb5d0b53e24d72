#include "server/audio/realtime.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>

// The linker's marks around the program's code and constants.
extern "C" const char __executable_start, edata;  // NOLINT(readability-identifier-naming)

namespace backline {
namespace {

[[maybe_unused]] constexpr rlim_t kSmallerThanTheProgram = rlim_t{16} << 20U;
constexpr rlim_t kAudioPriority = 70;  // above ordinary interrupt threads, below a sound card's if that is raised

}  // namespace

bool lockMemory() {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  return false;  // they map terabytes
#else
  rlimit limit{};
  getrlimit(RLIMIT_MEMLOCK, &limit);
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_MEMLOCK, &limit);
  // Pages are locked as they are used, or every thread's stack and every library would be read in whole. Effects touch
  // their memory when they are built, and the program's own code is read in here.
  if (mlockall(MCL_CURRENT | MCL_ONFAULT) != 0) {
    return false;
  }
  // Under a limit, locking future pages would turn a large preset into a failed allocation. Success under a limit that
  // is smaller than the program shows that the process is exempt from it.
  const bool unlimited = limit.rlim_cur == RLIM_INFINITY || limit.rlim_cur <= kSmallerThanTheProgram;
  const bool locked = unlimited && mlockall(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT) == 0;
  return mlock(&__executable_start, static_cast<size_t>(&edata - &__executable_start)) == 0 && locked;
#endif
}

bool makeRealtime(pthread_t thread) {
  int policy = 0;
  sched_param param{};
  if (pthread_getschedparam(thread, &policy, &param) == 0 && (policy == SCHED_FIFO || policy == SCHED_RR)) {
    return true;
  }
  rlimit limit{};
  getrlimit(RLIMIT_RTPRIO, &limit);
  // Root may go beyond a limit of 0.
  param.sched_priority =
      static_cast<int>(limit.rlim_cur == 0 ? kAudioPriority : std::min(limit.rlim_cur, kAudioPriority));
  return pthread_setschedparam(thread, SCHED_FIFO, &param) == 0;
}

}  // namespace backline
