#include "dsp/effects/sustain/sustain.hpp"
#include "plugin/dpf/effect_plugin.hpp"

DISTRHO::Plugin* DISTRHO::createPlugin() { return new backline::plugin::EffectPlugin(backline::dsp::Sustain::kType); }
