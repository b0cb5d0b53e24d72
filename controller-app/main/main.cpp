#include <cstdio>
#include <exception>
#include <vector>

#include "base/text.hpp"
#include "controller-app/command/command.hpp"

int main(int argc, char** argv) {
  try {
    backline::controller::runCommand(std::vector<std::string_view>(argv + 1, argv + argc));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "backline-controller: %s\n", backline::printable(error.what()).c_str());
    return 1;
  }
}
