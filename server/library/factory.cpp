#include "server/library/factory.hpp"

#include <array>
#include <span>

#include "dsp/chain/chain_text.hpp"
#include "proto/state/protocol.hpp"
#include "server/patch/patch.hpp"

namespace backline {
namespace {

/// What the expression pedal sweeps, from heel to toe.
struct FactoryPedal {
  const char* effect = nullptr;
  const char* param = nullptr;
  double heel = 0;
  double toe = 0;
};

struct FactoryPreset {
  const char* name;
  const char* chain;
  FactoryPedal pedal = {};
};

struct FactoryBank {
  const char* name;
  std::span<const FactoryPreset, kBankSlots> presets;
};

// The cabinets' and synths' levels are set by measurement, so that each preset is as loud as a dry guitar.

constexpr auto kEssentialsBank = std::to_array<FactoryPreset>({
    {"Clean Room",
     "gate | sustain bypass=on | compressor threshold_db=-24 ratio=2.5 attack_ms=15 | "
     "drive voicing=clean gain=0.4 | cab level_db=-0.2 | reverb decay_s=1.3 size_m=16 mix=0.15 predelay_ms=12"},
    {"Stack Crunch",
     "gate | sustain bypass=on | drive voicing=crunch gain=0.6 middle_db=1 | "
     "cab speaker=vintage_4x12 level_db=-0.6 | reverb decay_s=1.1 size_m=16 mix=0.09"},
    {"Wide Chorus",
     "gate | sustain bypass=on | compressor | drive voicing=clean gain=0.3 treble_db=1 | "
     "cab speaker=chime_2x12 level_db=-0.1 | chorus rate_hz=0.6 depth=0.65 mix=0.45 | "
     "delay time_ms=420 feedback=0.28 mix=0.13 | reverb decay_s=2.2 mix=0.16"},
    {"Endless Lead",
     "gate | sustain level_db=-6 movement=0.2 release_ms=120 hand_mute=on | drive voicing=lead middle_db=2 | "
     "cab speaker=vintage_4x12 level_db=-2.3 | delay time_ms=460 feedback=0.38 mix=0.16 tone_hz=3500 | "
     "reverb decay_s=2.6 mix=0.13"},
});

constexpr auto kRootsBank = std::to_array<FactoryPreset>({
    {"Slapback",
     "gate | sustain bypass=on | compressor attack_ms=20 | drive voicing=clean gain=0.65 treble_db=1.5 | "
     "cab level_db=-1.6 | delay time_ms=115 feedback=0.12 mix=0.28 tone_hz=3200 | "
     "reverb decay_s=1 size_m=12 mix=0.1"},
    {"Surf Tremolo",
     "gate | sustain bypass=on | drive voicing=clean gain=0.75 treble_db=2 | cab level_db=0.2 | "
     "reverb decay_s=2.4 size_m=14 damping=0.3 tone_hz=4500 mix=0.3 | "
     "tremolo rate_hz=5.8 depth=0.55 shape=0.25"},
    {"Blues Drive",
     "gate | sustain bypass=on | drive gain=0.4 level_db=2 | drive voicing=clean gain=0.7 middle_db=2 | "
     "cab level_db=-4 | reverb decay_s=1.6 size_m=14 tone_hz=4500 mix=0.14"},
    {"Funk Quack",
     "gate | sustain bypass=on | wah mode=envelope mix=0.85 | compressor attack_ms=4 release_ms=120 | "
     "drive voicing=clean middle_db=2 | cab speaker=chime_2x12 level_db=0.5 | "
     "reverb decay_s=0.9 size_m=12 mix=0.08",
     {"wah", "toe_hz", 1400, 3000}},
});

constexpr auto kHighGainBank = std::to_array<FactoryPreset>({
    {"Hard Rock",
     "gate threshold_db=-52 release_ms=150 | sustain bypass=on | "
     "drive voicing=distortion gain=0.55 treble_db=2 | cab speaker=vintage_4x12 | "
     "reverb decay_s=1.2 size_m=18 mix=0.08"},
    {"Tight Metal",
     "gate threshold_db=-48 release_ms=60 hold_ms=15 | sustain bypass=on | drive voicing=metal gain=0.6 | "
     "cab speaker=modern_4x12 low_cut_hz=60 level_db=-0.5 | reverb decay_s=0.7 size_m=12 mix=0.05"},
    {"Fuzz Phase",
     "gate threshold_db=-52 release_ms=200 | sustain bypass=on | phaser rate_hz=0.35 | "
     "drive voicing=fuzz gain=0.55 middle_db=2 | cab speaker=vintage_4x12 level_db=-1.7 | "
     "delay time_ms=330 feedback=0.25 mix=0.1 tone_hz=2500 | reverb decay_s=1.8 mix=0.12"},
    {"Wah Solo",
     "gate threshold_db=-52 release_ms=200 | sustain bypass=on | wah | drive voicing=lead gain=0.55 | "
     "cab speaker=modern_4x12 level_db=-0.3 | delay time_ms=400 feedback=0.3 mix=0.14 tone_hz=3500 | "
     "reverb decay_s=2 mix=0.11",
     {"wah", "position", 0, 1}},
});

constexpr auto kTexturesBank = std::to_array<FactoryPreset>({
    {"Jet Flanger",
     "gate | sustain bypass=on | drive voicing=crunch gain=0.7 | cab speaker=vintage_4x12 level_db=0.5 | "
     "flanger rate_hz=0.15 depth=0.85 feedback=0.7 | reverb decay_s=1.6 mix=0.12"},
    {"Warped Tape",
     "gate | sustain bypass=on | drive voicing=crunch gain=0.15 treble_db=-3 | "
     "cab high_cut_hz=4500 level_db=-0.9 | vibrato rate_hz=1.4 depth_cents=14 | "
     "delay time_ms=340 feedback=0.5 mix=0.25 tone_hz=1800 | reverb decay_s=2 damping=0.8 mix=0.15"},
    {"Ambient Echo",
     "gate | sustain bypass=on | compressor | drive gain=0.15 | cab speaker=chime_2x12 level_db=-1.2 | volume | "
     "delay time_ms=375 feedback=0.5 mix=0.3 ping_pong=on | chorus rate_hz=0.25 mix=0.25 | "
     "reverb decay_s=5 size_m=36 predelay_ms=30 mix=0.27",
     {"volume", "position", 0, 1}},
    {"Frozen Pad",
     "gate | sustain layers=2 level_db=-7 rise_ms=600 release_ms=2500 movement=0.4 | "
     "drive voicing=clean gain=0.4 | cab speaker=chime_2x12 level_db=-3.3 | chorus rate_hz=0.3 mix=0.35 | "
     "delay time_ms=620 feedback=0.45 mix=0.18 ping_pong=on | "
     "reverb decay_s=7 size_m=40 predelay_ms=40 mix=0.3"},
});

constexpr auto kSynthBank = std::to_array<FactoryPreset>({
    {"Synth Lead",
     "gate | sustain bypass=on | "
     "synth glide_ms=40 cutoff_hz=1400 q=2.5 sweep_oct=2 filter_decay_ms=700 filter_sustain=0.3 dynamics=0.5 "
     "release_ms=180 instrument=guitar level_db=0.7 | delay time_ms=380 feedback=0.35 mix=0.2 | "
     "reverb mix=0.15"},
    {"Synth Bass",
     "gate | sustain bypass=on | "
     "synth wave=square octave=-1 snap=on cutoff_hz=220 q=3 sweep_oct=3 filter_decay_ms=400 "
     "filter_sustain=0.15 dynamics=0.5 release_ms=60 level_db=2.4"},
    {"Bowed Swell",
     "gate | sustain bypass=on | "
     "synth source=guitar attack_ms=450 cutoff_hz=700 q=0.8 sweep_oct=2.5 filter_attack_ms=600 "
     "filter_sustain=1 release_ms=300 level_db=4 | compressor | drive gain=0.2 | "
     "cab speaker=chime_2x12 level_db=-1.8 | delay time_ms=450 feedback=0.45 mix=0.3 | "
     "reverb decay_s=4 mix=0.35"},
    {"Glass Octave",
     "gate | sustain bypass=on | "
     "synth wave=sine octave=1 cutoff_hz=6000 sweep_oct=0 attack_ms=40 release_ms=400 dynamics=0.8 "
     "instrument=guitar mix=0.4 | drive voicing=clean gain=0.3 | cab speaker=chime_2x12 level_db=-0.4 | "
     "chorus mix=0.3 | reverb decay_s=4.5 size_m=36 mix=0.28"},
});

constexpr auto kFactoryBanks = std::to_array<FactoryBank>({
    {"Essentials", kEssentialsBank},
    {"Roots", kRootsBank},
    {"High Gain", kHighGainBank},
    {"Textures", kTexturesBank},
    {"Synth", kSynthBank},
});

pb::Patch factoryPatch(const FactoryPreset& preset) {
  pb::Patch patch = toMessage(dsp::parseChain(preset.chain));
  if (const FactoryPedal& pedal = preset.pedal; pedal.effect) {
    pb::Binding& binding = *patch.add_bindings();
    binding.set_control("expression");
    pb::Binding::Sweep& sweep = *binding.mutable_sweep();
    sweep.mutable_target()->set_effect(pedal.effect);
    sweep.set_param(pedal.param);
    sweep.set_from(pedal.heel);
    sweep.set_to(pedal.toe);
  }
  return patch;
}

}  // namespace

storage::Writes factoryWrites() {
  storage::Writes writes;
  uint32_t id = 0;
  for (const FactoryBank& source : kFactoryBanks) {
    pb::Bank bank;
    for (const FactoryPreset& preset : source.presets) {
      bank.add_presets(++id);
      writes.emplace_back(storage::PutPreset{id, preset.name, factoryPatch(preset).SerializeAsString()});
    }
    bank.set_id(++id);
    bank.set_name(source.name);
    writes.emplace_back(bank);
  }
  return writes;
}

storage::Records factoryRecords() {
  storage::Records records;
  for (const storage::Write& write : factoryWrites()) {
    storage::applyWrite(records, write);
  }
  return records;
}

}  // namespace backline
