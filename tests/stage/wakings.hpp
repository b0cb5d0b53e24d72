// The machine's own part in a late response or an xrun. On a virtual machine it changes from day to day.
#pragma once

#include <chrono>
#include <future>
#include <vector>

namespace backline::test {

/// 64 frames at 48 kHz.
constexpr std::chrono::microseconds kPeriod{1333};

/// How many milliseconds late a real-time thread wakes, which does nothing but sleep from period to period.
std::future<std::vector<double>> lateWakings(std::chrono::seconds length);

}  // namespace backline::test
