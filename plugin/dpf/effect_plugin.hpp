// Presents a rack to DPF, with each parameter described from the effect's own declaration. It is all in a header,
// because DPF's base class differs from format to format.
#pragma once

#include <fftw3.h>

#include <DistrhoPlugin.hpp>
#include <cstdint>
#include <exception>
#include <string>
#include <string_view>

#include "dsp/effect/effect.hpp"
#include "plugin/rack/rack.hpp"

namespace backline::plugin {

inline DISTRHO::String dpfString(std::string_view text) { return DISTRHO::String(std::string(text).c_str()); }

inline void describe(const dsp::Param& param, DISTRHO::Parameter& described) {
  described.symbol = dpfString(param.id);
  described.name = dpfString(param.name);
  described.unit = dpfString(param.unit);
  described.description = dpfString(param.help);
  described.ranges = {static_cast<float>(param.initial), static_cast<float>(param.min), static_cast<float>(param.max)};
  described.hints = DISTRHO::kParameterIsAutomatable |
                    (param.taper == dsp::Taper::kLog ? DISTRHO::kParameterIsLogarithmic : 0) |
                    (param.kind != dsp::ParamKind::kNumber || param.whole ? DISTRHO::kParameterIsInteger : 0) |
                    (param.kind == dsp::ParamKind::kToggle ? DISTRHO::kParameterIsBoolean : 0);
  if (param.kind == dsp::ParamKind::kChoice) {
    DISTRHO::ParameterEnumerationValues& choices = described.enumValues;
    choices.restrictedMode = true;
    choices.count = static_cast<uint8_t>(param.choices.size());
    choices.values = new DISTRHO::ParameterEnumerationValue[choices.count];  // DPF deletes it
    for (size_t index = 0; index < choices.count; ++index) {
      choices.values[index].value = static_cast<float>(index);
      choices.values[index].label = dpfString(param.choices[index]);
    }
  }
}

class EffectPlugin final : public DISTRHO::Plugin {
 public:
  explicit EffectPlugin(const dsp::EffectType& type)
      : Plugin(static_cast<uint32_t>(kFirstKnob + type.params.size()), 0, 0),
        type_(type),
        label_("backline_" + std::string(type.id)),
        help_(type.help),
        rack_(type) {
    fftwf_make_planner_thread_safe();  // other plug-ins in the host share FFTW's planner
    if (!isDummyInstance()) {
      prepare(getSampleRate());
    }
  }

 private:
  /// Hosts know a parameter by its position. Bypass comes first, so that it stays put when an effect gains a knob.
  static constexpr uint32_t kFirstKnob = 1;

  [[nodiscard]] const char* getLabel() const override { return label_.c_str(); }
  [[nodiscard]] const char* getDescription() const override { return help_.c_str(); }
  [[nodiscard]] const char* getMaker() const override { return DISTRHO_PLUGIN_BRAND; }
  [[nodiscard]] const char* getLicense() const override { return "GPL-2.0-or-later"; }  // as a binary that links FFTW
  [[nodiscard]] uint32_t getVersion() const override { return d_version(BACKLINE_VERSION_NUMBERS); }
  [[nodiscard]] int64_t getUniqueId() const override { return d_cconst(BACKLINE_PLUGIN_VST3_ID); }

  void initAudioPort(bool input, uint32_t index, DISTRHO::AudioPort& port) override {
    port.groupId = DISTRHO::kPortGroupStereo;
    Plugin::initAudioPort(input, index, port);
  }

  void initParameter(uint32_t index, DISTRHO::Parameter& described) override {
    if (index < kFirstKnob) {
      described.initDesignation(DISTRHO::kParameterDesignationBypass);
    } else {
      describe(type_.params[index - kFirstKnob], described);
    }
  }

  [[nodiscard]] float getParameterValue(uint32_t index) const override {
    return index < kFirstKnob ? static_cast<float>(rack_.bypassed()) : rack_.value(index - kFirstKnob);
  }

  void setParameterValue(uint32_t index, float value) override {
    if (index < kFirstKnob) {
      rack_.setBypassed(value > 0.5F);
    } else {
      rack_.set(index - kFirstKnob, value);
    }
  }

  // A VST3 host may activate on its audio thread, so all is built when the rate is known.
  void sampleRateChanged(double hz) override { prepare(hz); }
  void activate() override { rack_.restart(); }

  void run(const float** inputs, float** outputs, uint32_t frames) override {
    rack_.process({inputs[0], inputs[1]}, {outputs[0], outputs[1]}, frames);
  }

  /// No exception may reach the host.
  void prepare(double hz) {
    try {
      rack_.prepare(dsp::SampleRate(hz));
    } catch (const std::exception& error) {
      d_stderr("%s: %s", DISTRHO_PLUGIN_NAME, error.what());
    }
  }

  const dsp::EffectType& type_;
  std::string label_;
  std::string help_;
  Rack rack_;
};

}  // namespace backline::plugin
