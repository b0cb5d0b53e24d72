// Asks the system for what keeps audio from dropping out. Each returns whether it was granted.
#pragma once

#include <pthread.h>

namespace backline {

bool lockMemory();

/// Leaves a thread that is real-time already, such as JACK's, as it is.
bool makeRealtime(pthread_t thread);

}  // namespace backline
