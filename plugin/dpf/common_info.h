// What both plug-ins ask of DPF.
#pragma once

#define DISTRHO_PLUGIN_BRAND "Backline"
#define DISTRHO_PLUGIN_NUM_INPUTS 2
#define DISTRHO_PLUGIN_NUM_OUTPUTS 2
#define DISTRHO_PLUGIN_IS_RT_SAFE 1

// The parameters are all the state there is. DPF saves them for CLAP only if this is set, while for LV2 it would add
// two event ports and demand a worker thread of the host.
#ifdef DISTRHO_PLUGIN_TARGET_CLAP
#define DISTRHO_PLUGIN_WANT_STATE 1
#endif
