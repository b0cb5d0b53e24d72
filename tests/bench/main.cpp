// backline-bench: speed and memory, beside peers in the same run. Exits with 1 if a target is missed.
#include "tests/bench/figures.hpp"

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
    return 2;
  }
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  return backline::bench::printFigures() == 0 ? 0 : 1;
}
