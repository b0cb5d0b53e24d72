#include "server/cli/list_commands.hpp"

#include <thread>

#include "base/error.hpp"
#include "proto/discovery/discovery.hpp"
#include "server/audio/busy_cards.hpp"
#include "server/audio/port_audio.hpp"
#include "server/ctl/listings.hpp"

namespace backline {
namespace {

constexpr auto kTimeToAnswer = std::chrono::milliseconds(1500);

}  // namespace

void rigsCommand() {
  const RigFinder finder;
  std::this_thread::sleep_for(kTimeToAnswer);
  for (const FoundRig& rig : finder.rigs()) {
    fmt::print("{:<22} {}\n", rig.address, rig.name);
  }
  if (finder.rigs().empty()) {
    throw Error(Fault::kLink, "no rig answered; both machines need avahi-daemon, and the same network");
  }
}

void devicesCommand(bool json) {
  printAudioDevices(PortAudio().devices(), json);
  for (const BusyCard& card : busyCards()) {
    fmt::print(stderr, "in use by {}: the {} of {}\n", card.program, card.captures ? "input" : "output", card.name);
  }
}

}  // namespace backline
