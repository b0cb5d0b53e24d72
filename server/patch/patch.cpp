#include "server/patch/patch.hpp"

#include "base/error.hpp"
#include "dsp/chain/chain_text.hpp"
#include "dsp/effect/tempo.hpp"
#include "dsp/effect/values.hpp"
#include "dsp/effects/catalogue.hpp"
#include "proto/state/patch_text.hpp"
#include "server/patch/bindings.hpp"

namespace backline {

size_t applySetting(dsp::BlockSpec& block, const pb::Setting& setting) {
  const size_t param = dsp::findParam(*block.type, setting.param());
  if (setting.has_number() && block.type->params[param].kind == dsp::ParamKind::kNumber) {
    block.values[param] = dsp::checkedValue(*block.type, param, setting.number());
  } else {
    dsp::setFromText(block, param, setting.has_number() || setting.has_toggle() ? valueText(setting) : setting.text());
  }
  return param;
}

dsp::BlockSpec toSpec(const pb::Block& block) {
  const dsp::EffectType& type = dsp::findEffect(block.effect());
  dsp::BlockSpec spec{block.id(), &type, dsp::defaultValues(type), block.bypassed()};
  for (const pb::Setting& setting : block.settings()) {
    applySetting(spec, setting);
  }
  return spec;
}

dsp::ChainSpec toSpec(const pb::Patch& patch) {
  dsp::checkChainLength(static_cast<size_t>(patch.blocks_size()));
  dsp::ChainSpec chain;
  for (const pb::Block& block : patch.blocks()) {
    chain.push_back(toSpec(block));
  }
  return chain;
}

pb::Block toMessage(const dsp::BlockSpec& spec) {
  pb::Block block;
  block.set_id(spec.id);
  block.set_effect(std::string(spec.type->id));
  block.set_bypassed(spec.bypassed);
  for (size_t index = 0; index < spec.values.size(); ++index) {
    const dsp::Param& param = spec.type->params[index];
    pb::Setting& setting = *block.add_settings();
    setting.set_param(std::string(param.id));
    if (param.kind == dsp::ParamKind::kNumber) {
      setting.set_number(spec.values[index] + 0.0);  // the sum has no negative zero
    } else if (param.kind == dsp::ParamKind::kToggle) {
      setting.set_toggle(spec.values[index] != 0);
    } else {
      setting.set_text(param.kind == dsp::ParamKind::kFile ? spec.file : dsp::formatValue(param, spec.values[index]));
    }
  }
  return block;
}

pb::Patch toMessage(const dsp::ChainSpec& chain) {
  pb::Patch patch;
  for (const dsp::BlockSpec& spec : chain) {
    *patch.add_blocks() = toMessage(spec);
  }
  return patch;
}

void setHoldSwitches(dsp::ChainSpec& chain, bool down) {
  for (dsp::BlockSpec& block : chain) {
    for (size_t param = 0; param < block.values.size(); ++param) {
      if (block.type->params[param].on_change == dsp::OnChange::kHoldSwitch) {
        block.values[param] = down ? 1 : 0;
      }
    }
  }
}

void followTempo(dsp::ChainSpec& chain, double bpm) {
  for (dsp::BlockSpec& block : chain) {
    for (size_t param = 0; param < block.values.size(); ++param) {
      if (const dsp::Param& spec = block.type->params[param]; spec.follows_tempo) {
        const double beats =
            dsp::kNoteValueBeats.at(static_cast<size_t>(block.values[dsp::findParam(*block.type, dsp::kSyncId)]));
        block.values[param] =
            beats == 0 ? block.values[param] : std::round(1e4 * dsp::syncedValue(spec, beats, bpm)) / 1e4;
      }
    }
  }
}

pb::Patch withFiles(const pb::Patch& patch, const FileNamer& name_file) {
  dsp::ChainSpec chain = toSpec(patch);
  for (dsp::BlockSpec& block : chain) {
    if (!block.file.empty()) {
      block.file = name_file(block.file, dsp::fileParam(*block.type)->asset);
    }
  }
  pb::Patch result = toMessage(chain);
  *result.mutable_bindings() = patch.bindings();
  return result;
}

bool usesFile(const pb::Patch& patch, const std::string& name, dsp::AssetKind kind) {
  const dsp::ChainSpec chain = toSpec(patch);
  return std::any_of(chain.begin(), chain.end(), [&](const dsp::BlockSpec& block) {
    return block.file == name && dsp::fileParam(*block.type)->asset == kind;
  });
}

bool holdsSwitch(const dsp::ChainSpec& chain) {
  dsp::ChainSpec released = chain;
  setHoldSwitches(released, false);
  return released != chain;
}

pb::Patch normalised(const pb::Patch& patch) {
  dsp::ChainSpec chain = toSpec(patch);
  setHoldSwitches(chain, false);
  pb::Patch result = toMessage(chain);
  for (const pb::Binding& binding : patch.bindings()) {
    putBinding(*result.mutable_bindings(), checkedBinding(binding, &chain));
  }
  return result;
}

pb::Patch renumbered(pb::Patch patch, dsp::BlockId first_id) {
  for (pb::Binding& binding : *patch.mutable_bindings()) {
    if (pb::Binding::Target* target = targetOf(binding); target && target->has_block()) {
      const int position = positionOf(patch, target->block());
      target->set_block(position == 0 ? 0 : first_id + static_cast<uint32_t>(position) - 1);
    }
  }
  for (pb::Block& block : *patch.mutable_blocks()) {
    block.set_id(first_id++);
  }
  return patch;
}

pb::Patch decodePatch(const std::string& bytes) {
  pb::Patch patch;
  if (!patch.ParseFromString(bytes)) {
    throw Error(Fault::kStorage, "its stored form is damaged; import it again");
  }
  return normalised(patch);
}

}  // namespace backline
