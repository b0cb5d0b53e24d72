// All that crosses between the control thread and the audio thread: small, trivially copyable messages on lock-free
// queues. Chains and blocks are lent by pointer, and come back as `Returned` to be destroyed.
#pragma once

#if defined(__SANITIZE_THREAD__)
// The queue orders memory with fences, which ThreadSanitizer cannot follow, and it annotates them only for clang.
#include <sanitizer/tsan_interface.h>
inline int queue_fence = 0;
#define AE_TSAN_ANNOTATE_RELEASE() __tsan_release(&queue_fence)
#define AE_TSAN_ANNOTATE_ACQUIRE() __tsan_acquire(&queue_fence)
#endif
#include <readerwriterqueue/readerwriterqueue.h>

#include <array>
#include <variant>

#include "dsp/engine/chain.hpp"
#include "dsp/engine/meters.hpp"

namespace backline::dsp {

namespace command {

struct AddChain {
  Chain* chain;
};
struct Play {
  Chain* chain;
};
struct Strike {
  Chain* chain;
};
struct Insert {
  Chain* chain;
  Block* block;
  Block* after;
};
struct Remove {
  Chain* chain;
  Block* block;
};
struct Bypass {
  Chain* chain;
  Block* block;
  bool bypassed;
};
struct Set {
  Block* block;
  size_t param;
  float value;
};
struct SetGains {
  float input;
  float output;
};

}  // namespace command

using Command = std::variant<command::AddChain, command::Play, command::Strike, command::Insert, command::Remove,
                             command::Bypass, command::Set, command::SetGains>;
static_assert(std::is_trivially_copyable_v<Command>);

/// A block that the audio thread has finished with or, if `block` is null, a whole chain.
struct Returned {
  Chain* chain;
  Block* block;
};

/// A piece of the input, for analysis that need not run on the audio thread.
using Tapped = std::array<float, 256>;

/// The audio thread only ever tries to enqueue, which never allocates.
struct Boundary {
  moodycamel::ReaderWriterQueue<Command> commands{1024};
  moodycamel::ReaderWriterQueue<Returned> returned{256};
  moodycamel::ReaderWriterQueue<Tapped> tapped{128};
  std::atomic<bool> tapping = false;
  Meters meters;
};

}  // namespace backline::dsp
