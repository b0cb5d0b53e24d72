#include "tests/bench/figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>

namespace backline::bench {
namespace {

struct Figure {
  std::string name;
  double value = 0;
  std::string target;
  bool missed = false;
};

std::vector<Figure>& figures() {
  static std::vector<Figure> all;
  return all;
}

}  // namespace

double millisecondsSince(Clock::time_point start, Clock::time_point end) {
  return std::chrono::duration<double, std::milli>(end - start).count();
}

double threadSeconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

std::vector<double> race(benchmark::State& state, const std::vector<std::function<void()>>& contenders) {
  std::vector<std::vector<double>> times(contenders.size());
  while (state.KeepRunning()) {
    for (size_t index = 0; index < contenders.size(); ++index) {
      const double start = threadSeconds();
      contenders[index]();
      times[index].push_back(threadSeconds() - start);
    }
  }
  std::vector<double> medians(times.size());
  std::transform(times.begin(), times.end(), medians.begin(), [](const auto& all) { return percentile(all, 0.5); });
  return medians;
}

double percentile(std::vector<double> values, double share) {
  std::sort(values.begin(), values.end());
  return values.at(std::min(values.size() - 1, static_cast<size_t>(share * static_cast<double>(values.size()))));
}

void report(const std::string& figure, double value) { figures().push_back({figure, value}); }

void reportAtMost(const std::string& figure, double value, double target) {
  figures().push_back({figure, value, fmt::format("<= {}", target), !(value <= target)});
}

void reportAtLeast(const std::string& figure, double value, double target) {
  figures().push_back({figure, value, fmt::format(">= {}", target), !(value >= target)});
}

int printFigures() {
  int missed = 0;
  fmt::print("\n");
  for (const Figure& figure : figures()) {
    const char* verdict = figure.missed ? "MISS" : "ok";
    fmt::print("{:<5}{:<72}{:>9.4g}  {}\n", figure.target.empty() ? "" : verdict, figure.name, figure.value,
               figure.target);
    missed += figure.missed ? 1 : 0;
  }
  return missed;
}

}  // namespace backline::bench
