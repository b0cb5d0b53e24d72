#include "server/library/factory.hpp"

#include <array>

#include "dsp/chain/chain_text.hpp"
#include "proto/state/protocol.hpp"
#include "server/patch/patch.hpp"

namespace backline {
namespace {

struct FactoryPreset {
  const char* name;
  const char* chain;
};

struct FactoryBank {
  const char* name;
  std::array<FactoryPreset, kBankSlots> presets;
};

constexpr std::array kFactoryBanks{
    FactoryBank{"Essentials",
                {{
                    {"Clean Room", "gate | sustain bypass=on | reverb decay_s=1.3 size_m=16 mix=0.15 predelay_ms=12"},
                    {"Slapback",
                     "gate | sustain bypass=on | delay time_ms=115 feedback=0.12 mix=0.28 tone_hz=3200 | "
                     "reverb decay_s=1 size_m=12 mix=0.1"},
                    {"Wide Chorus",
                     "gate | sustain bypass=on | chorus rate_hz=0.6 depth=0.65 mix=0.45 | "
                     "delay time_ms=420 feedback=0.28 mix=0.13 | reverb decay_s=2.2 mix=0.16"},
                    {"Endless Lead",
                     "gate | sustain level_db=-2 movement=0.2 hand_mute=on | "
                     "delay time_ms=460 feedback=0.38 mix=0.2 tone_hz=3500 | reverb decay_s=2.6 mix=0.17"},
                }}},
    FactoryBank{"Textures",
                {{
                    {"Surf Tremolo",
                     "gate | sustain bypass=on | reverb decay_s=2.4 size_m=14 damping=0.3 tone_hz=4500 mix=0.3 | "
                     "tremolo rate_hz=5.8 depth=0.55 shape=0.25"},
                    {"Jet Flanger",
                     "gate | sustain bypass=on | flanger rate_hz=0.15 depth=0.85 feedback=0.7 | "
                     "reverb decay_s=1.6 mix=0.12"},
                    {"Warped Tape",
                     "gate | sustain bypass=on | vibrato rate_hz=1.4 depth_cents=14 | "
                     "delay time_ms=340 feedback=0.5 mix=0.25 tone_hz=1800 | reverb decay_s=2 damping=0.8 mix=0.15"},
                    {"Frozen Pad",
                     "sustain layers=2 level_db=-7 rise_ms=600 release_ms=2500 movement=0.4 | "
                     "chorus rate_hz=0.3 mix=0.35 | delay time_ms=620 feedback=0.45 mix=0.18 ping_pong=on | "
                     "reverb decay_s=7 size_m=40 predelay_ms=40 mix=0.3"},
                }}},
};

}  // namespace

storage::Writes factoryWrites() {
  storage::Writes writes;
  uint32_t id = 0;
  for (const FactoryBank& source : kFactoryBanks) {
    pb::Bank bank;
    for (const FactoryPreset& preset : source.presets) {
      bank.add_presets(++id);
      writes.emplace_back(
          storage::PutPreset{id, preset.name, toMessage(dsp::parseChain(preset.chain)).SerializeAsString()});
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
