// Two simulated XBees, for the window's tests: `radio-pair API_MODE` prints their ptys and runs until its input ends.
#include <cstdio>

#include "base/text.hpp"
#include "tests/server/hardware/support/xbee_network.hpp"

int main(int argc, char** argv) try {
  constexpr uint64_t kControllerAddress = 0x0013A200400A0127;
  const int api_mode = backline::parseInteger(argc == 2 ? argv[1] : "", "the API mode", 0, 2);
  backline::test::XbeeNetwork network;
  const std::string rig = network.addCoordinator(api_mode);
  std::printf("%s %s\n", rig.c_str(), network.addRadio(kControllerAddress, api_mode).c_str());
  std::fflush(stdout);
  while (std::getchar() != EOF) {
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "radio-pair: %s\n", error.what());
  return 1;
}
