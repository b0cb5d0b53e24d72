#include "dsp/effects/synth/synth.hpp"
#include "plugin/dpf/effect_plugin.hpp"

DISTRHO::Plugin* DISTRHO::createPlugin() { return new backline::plugin::EffectPlugin(backline::dsp::Synth::kType); }
