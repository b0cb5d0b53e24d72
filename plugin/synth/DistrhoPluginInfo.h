// Backline Synth, as DPF's wrappers see it. Saved projects find the plug-in by these ids, so they never change.
#pragma once

#include "plugin/dpf/common_info.h"

#define DISTRHO_PLUGIN_NAME "Backline Synth"
#define DISTRHO_PLUGIN_URI "urn:backline:synth"
#define DISTRHO_PLUGIN_CLAP_ID "backline.synth"
#define BACKLINE_PLUGIN_VST3_ID 'B', 'k', 'S', 'y'

#define DISTRHO_PLUGIN_LV2_CATEGORY "lv2:FilterPlugin"
#define DISTRHO_PLUGIN_VST3_CATEGORIES "Fx|Generator|Stereo"
#define DISTRHO_PLUGIN_CLAP_FEATURES "audio-effect", "filter", "stereo"
