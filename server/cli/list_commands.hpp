// `backline rigs` and `backline devices`: what there is on this network, and on this machine.
#pragma once

namespace backline {

void rigsCommand();

void devicesCommand(bool json);

}  // namespace backline
