#include "server/patch/catalogue_message.hpp"

#include "dsp/effect/values.hpp"
#include "dsp/effects/catalogue.hpp"

namespace backline {
namespace {

static_assert(static_cast<int>(dsp::ParamKind::kChoice) == pb::ParamInfo::CHOICE &&
              static_cast<int>(dsp::ParamKind::kToggle) == pb::ParamInfo::TOGGLE &&
              static_cast<int>(dsp::ParamKind::kFile) == pb::ParamInfo::FILE &&
              static_cast<int>(dsp::AssetKind::kImpulseResponse) == pb::Asset::IMPULSE_RESPONSE);

pb::ParamInfo describeParam(const dsp::Param& param) {
  pb::ParamInfo info;
  info.set_id(std::string(param.id));
  info.set_name(std::string(param.name));
  info.set_kind(static_cast<pb::ParamInfo::Kind>(param.kind));
  info.set_min(param.min);
  info.set_max(param.max);
  info.set_initial(param.initial);
  info.set_unit(std::string(param.unit));
  info.set_taper(param.taper == dsp::Taper::kLog ? pb::ParamInfo::LOG : pb::ParamInfo::LINEAR);
  for (const std::string_view choice : param.choices) {
    info.add_choices(std::string(choice));
  }
  info.set_help(std::string(param.help));
  info.set_hold_switch(param.on_change == dsp::OnChange::kHoldSwitch);
  info.set_asset(static_cast<pb::Asset::Kind>(param.asset));
  info.set_whole(param.whole);
  info.set_rebuilds(param.on_change == dsp::OnChange::kRebuild);
  info.set_follows_tempo(param.follows_tempo);
  return info;
}

pb::Catalogue describeCatalogue() {
  pb::Catalogue catalogue;
  for (const dsp::EffectType* type : dsp::catalogue()) {
    pb::EffectInfo& info = *catalogue.add_effects();
    info.set_id(std::string(type->id));
    info.set_name(std::string(type->name));
    info.set_category(std::string(dsp::categoryName(type->category)));
    info.set_help(std::string(type->help));
    for (const dsp::Param& param : type->params) {
      *info.add_params() = describeParam(param);
    }
  }
  catalogue.set_fingerprint(std::hash<std::string>{}(catalogue.SerializeAsString()));
  return catalogue;
}

}  // namespace

const pb::Catalogue& catalogueMessage() {
  static const pb::Catalogue catalogue = describeCatalogue();
  return catalogue;
}

}  // namespace backline
