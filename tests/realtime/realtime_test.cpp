// Counts every allocation, release and lock on the audio thread, by standing in for the C library's own functions.
#include <dlfcn.h>
#include <gtest/gtest.h>

#include <mutex>
#include <thread>

#include "dsp/effects/catalogue.hpp"
#include "dsp/engine/patchbay.hpp"
#include "server/audio/demo_phrase.hpp"
#include "server/audio/pump.hpp"
#include "server/rig/rig.hpp"
#include "tests/stage/requests.hpp"

namespace {

thread_local int* offences = nullptr;

void noteCall() {
  if (offences) {
    ++*offences;
  }
}

template <typename Function>
Function* original(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming,readability-inconsistent-declaration-parameter-name): the C library's names
extern "C" {
void* __libc_malloc(size_t size);
void* __libc_calloc(size_t count, size_t size);
void* __libc_realloc(void* memory, size_t size);
void* __libc_memalign(size_t alignment, size_t size);
void __libc_free(void* memory);

void* malloc(size_t size) noexcept { return noteCall(), __libc_malloc(size); }
void* calloc(size_t count, size_t size) noexcept { return noteCall(), __libc_calloc(count, size); }
void* realloc(void* memory, size_t size) noexcept { return noteCall(), __libc_realloc(memory, size); }
void* memalign(size_t alignment, size_t size) noexcept { return noteCall(), __libc_memalign(alignment, size); }
void* aligned_alloc(size_t alignment, size_t size) noexcept { return memalign(alignment, size); }
int posix_memalign(void** memory, size_t alignment, size_t size) noexcept {
  return (*memory = memalign(alignment, size)) ? 0 : ENOMEM;
}
void free(void* memory) noexcept { noteCall(), __libc_free(memory); }

int pthread_mutex_lock(pthread_mutex_t* mutex) noexcept {
  noteCall();
  return original<int(pthread_mutex_t*)>("pthread_mutex_lock")(mutex);
}
}
// NOLINTEND(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)

namespace backline::test {
namespace {

/// On a new thread, so that whatever is set up at a thread's first call counts too.
int offencesDuring(const std::function<void()>& work) {
  int count = 0;
  std::thread([&] {
    offences = &count;
    work();
    offences = nullptr;
  }).join();
  return count;
}

}  // namespace

TEST(AudioThread, TheCounterSeesAllocationsAndLocks) {
  std::string text;
  std::mutex mutex;
  EXPECT_GT(offencesDuring([&] { text.resize(1000); }), 0);
  EXPECT_GT(offencesDuring([&] { const std::lock_guard lock(mutex); }), 0);
}

TEST(AudioThread, NeverAllocatesFreesOrLocksThroughSwitchesAndEdits) {
  constexpr dsp::SampleRate kRate(48000);
  storage::Records records;
  for (const storage::Write& write : smallLibrary()) {
    storage::applyWrite(records, write);
  }
  Rig rig(records);
  dsp::Patchbay patchbay(kRate, dsp::Use::kLive);
  rig.sound().attach(&patchbay);
  Pump pump(kRate, demoPhrase(kRate));
  pump.connect(patchbay.engine());
  patchbay.setTapping(true);

  std::mt19937 random(4);
  std::vector<float> output(2048);
  const auto play = [&](const pb::Request& request, int buffers) {
    request.has_edit() ? rig.edit(request.edit()) : rig.perform(request.perform());
    rig.sound().tend();
    pump.notes().set({.on = true, .instrument = static_cast<uint8_t>(random() % 50 == 0 ? 1 : 0)});
    return offencesDuring([&] {
      for (int buffer = 0; buffer < buffers; ++buffer) {
        pump.run({.output = output.data(), .output_channels = 2, .frames = 1 + random() % 1024}, false);
      }
    });
  };
  for (const dsp::EffectType* type : dsp::catalogue()) {
    ASSERT_EQ(play(requestOf("chain " + std::string(type->id)), 60), 0) << type->id;
  }
  for (int step = 0; step < 1500; ++step) {
    try {
      ASSERT_EQ(play(randomRequest(random, rig.state()), 3), 0) << step;
    } catch (const Error&) {
      // A refused request never reaches the audio thread.
    }
  }
}

}  // namespace backline::test
