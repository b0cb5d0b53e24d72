// Backline Sustain, as DPF's wrappers see it. Saved projects find the plug-in by these ids, so they never change.
#pragma once

#include "plugin/dpf/common_info.h"

#define DISTRHO_PLUGIN_NAME "Backline Sustain"
#define DISTRHO_PLUGIN_URI "urn:backline:sustain"
#define DISTRHO_PLUGIN_CLAP_ID "backline.sustain"
#define BACKLINE_PLUGIN_VST3_ID 'B', 'k', 'S', 'u'

#define DISTRHO_PLUGIN_LV2_CATEGORY "lv2:SpectralPlugin"
#define DISTRHO_PLUGIN_VST3_CATEGORIES "Fx|Generator|Stereo"
#define DISTRHO_PLUGIN_CLAP_FEATURES "audio-effect", "stereo"
