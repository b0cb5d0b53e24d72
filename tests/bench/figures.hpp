// Timing that stands up to a noisy machine, and the table of figures that ends a benchmark run.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>
#include <vector>

#include "proto/link/event_loop.hpp"

namespace backline::bench {

double millisecondsSince(Clock::time_point start, Clock::time_point end = Clock::now());

/// CPU time of the calling thread.
double threadSeconds();

/// Runs the contenders in turn, once for each iteration of `state`, and returns each one's median CPU seconds. Taking
/// turns gives them the same weather, so their ratio holds even where the times do not.
std::vector<double> race(benchmark::State& state, const std::vector<std::function<void()>>& contenders);

/// `share` is from 0 to 1.
double percentile(std::vector<double> values, double share);

void report(const std::string& figure, double value);
void reportAtMost(const std::string& figure, double value, double target);
void reportAtLeast(const std::string& figure, double value, double target);

/// Returns how many targets were missed.
int printFigures();

}  // namespace backline::bench
