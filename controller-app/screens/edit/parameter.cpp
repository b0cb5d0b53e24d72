#include "controller-app/screens/edit/parameter.hpp"

#include "controller-app/screens/desk/learning.hpp"
#include "controller-app/screens/desk/readouts.hpp"
#include "controller-app/screens/library/assets.hpp"

namespace backline::controller {

Parameter::Parameter(Desk& desk, uint32_t block, pb::ParamInfo info)
    : desk_(&desk),
      preset_(desk.state().current().preset()),
      block_(block),
      info_(std::move(info)),
      key_(fmt::format("{} {} {}", preset_, block, info_.id())) {}

Range Parameter::range() const { return rangeOf(info_); }

const pb::Setting& Parameter::setting() const {
  for (const pb::Setting& setting : entryOf(desk_->state().blocks(), block_).settings()) {
    if (setting.param() == info_.id()) {
      return setting;
    }
  }
  return pb::Setting::default_instance();
}

double Parameter::value() const {
  const pb::Setting& own = setting();
  double value = own.has_number() ? own.number() : info_.initial();
  if (own.has_toggle()) {
    value = own.toggle() ? 1 : 0;
  }
  for (int index = 0; index < info_.choices_size(); ++index) {
    value = info_.choices(index) == own.text() ? index : value;
  }
  return desk_->rig.shown(key_, value);
}

std::string Parameter::text() const {
  switch (info_.kind()) {
    case pb::ParamInfo::CHOICE:
      return choiceTitle(info_.choices(std::clamp(static_cast<int>(value()), 0, info_.choices_size() - 1)));
    case pb::ParamInfo::TOGGLE:
      return value() != 0 ? "On" : "Off";
    case pb::ParamInfo::FILE:
      return setting().text().empty() ? "None" : setting().text();
    default:
      return range().text(value());
  }
}

void Parameter::set(double value, bool continues) const {
  desk_->rig.set(key_, value, editing(preset_, [&](pb::Edit& edit) {
                   edit.mutable_set()->mutable_block()->set_id(block_);
                   edit.mutable_set()->set_continues(continues);
                   pb::Setting& setting = *edit.mutable_set()->mutable_setting();
                   setting.set_param(info_.id());
                   if (info_.kind() == pb::ParamInfo::CHOICE) {
                     setting.set_text(info_.choices(static_cast<int>(value)));
                   } else if (info_.kind() == pb::ParamInfo::TOGGLE) {
                     setting.set_toggle(value != 0);
                   } else {
                     setting.set_number(value);
                   }
                 }));
}

const pb::Binding* Parameter::binding() const {
  for (const pb::Binding& binding : desk_->state().current().bindings()) {
    if (binding.sweep().target().block() == block_ && binding.sweep().param() == info_.id()) {
      return &binding;
    }
  }
  return nullptr;
}

void Parameter::bind(const pb::Binding& binding) const {
  desk_->rig.send(editing(preset_, [&](pb::Edit& edit) { *edit.mutable_bind() = binding; }));
}

void Parameter::offerChoices() const {
  std::vector<Choice> choices;
  choices.reserve(info_.choices_size());
  for (int index = 0; index < info_.choices_size(); ++index) {
    choices.push_back({{.title = choiceTitle(info_.choices(index)), .selected = index == static_cast<int>(value())},
                       [*this, index] { set(index); }});
  }
  desk_->open(menuSheet(info_.name(), std::move(choices)));
}

bool Parameter::synced() const {
  const auto& settings = entryOf(desk_->state().blocks(), block_).settings();
  return info_.follows_tempo() && std::any_of(settings.begin(), settings.end(), [](const pb::Setting& one) {
           return one.param() == "sync" && one.text() != "off";
         });
}

void Parameter::setFile(const std::string& name) const {
  desk_->rig.send(editing(preset_, [&](pb::Edit& edit) {
    edit.mutable_set()->mutable_block()->set_id(block_);
    edit.mutable_set()->mutable_setting()->set_param(info_.id());
    edit.mutable_set()->mutable_setting()->set_text(name);
  }));
}

void Parameter::offerFiles() const {
  std::vector<Choice> choices{
      {{.title = "Upload a file", .icon = icon::kImport, .colour = kAccent, .errand = Errand::kPickFile},
       [*this] { uploadAsset(*desk_, [*this](const std::string& name) { setFile(name); }); }},
      {{.title = "None", .icon = icon::kCross, .selected = setting().text().empty()}, [*this] { setFile(""); }}};
  for (const pb::Asset& asset : assetsByName(desk_->state())) {
    if (asset.kind() == info_.asset()) {
      choices.push_back({assetRow(asset), [*this, name = asset.name()] { setFile(name); }});
      choices.back().look.selected = asset.name() == setting().text();
    }
  }
  desk_->open(menuSheet(info_.name(), std::move(choices)));
}

void Parameter::offerKeypad() const {
  desk_->open(numberSheet(info_.name(), range(), value(), [*this](double typed) { set(typed); }));
}

void Parameter::offerSweep(const pb::Binding& binding, std::vector<Choice>& choices) const {
  choices.push_back({{.title = controlTitle(binding.control())}});
  for (const bool toe : {false, true}) {
    const std::string title = toe ? "At the toe" : "At the heel";
    const double end = toe ? binding.sweep().to() : binding.sweep().from();
    const auto entered = [*this, binding, toe](double typed) {
      pb::Binding changed = binding;
      toe ? changed.mutable_sweep()->set_to(typed) : changed.mutable_sweep()->set_from(typed);
      bind(changed);
    };
    choices.push_back({{.title = title, .value = range().text(end), .opens = true},
                       [*this, title, end, entered] { desk_->open(numberSheet(title, range(), end, entered)); }});
  }
  pb::Binding none;
  none.set_control(binding.control());
  choices.push_back({{.title = "Unassign", .icon = icon::kCross, .colour = kAlarm}, [*this, none] { bind(none); }});
}

void Parameter::offerControls() const {
  const pb::Binding* own = binding();
  pb::Binding wanted;
  wanted.mutable_sweep()->mutable_target()->set_block(block_);
  wanted.mutable_sweep()->set_param(info_.id());
  std::vector<Choice> choices;
  for (const auto& [control, drawing] :
       {std::pair{"expression", icon::kTreadle}, {"knob", icon::kEdit}, {"switch", icon::kPedal}}) {
    wanted.set_control(control);
    Row look{.title = controlTitle(control), .icon = drawing, .colour = kAccent};
    for (const pb::Binding& other : desk_->state().current().bindings()) {
      look.detail = other.control() == control ? "Now moves " + jobTitle(desk_->rig, other) : look.detail;
    }
    look.selected = own != nullptr && own->control() == control;
    choices.push_back({look, [*this, wanted] { bind(wanted); }});
  }
  pb::Binding stomp;
  stomp.mutable_bypass()->set_block(block_);
  for (const pb::Binding& job : {wanted, stomp}) {
    choices.push_back({{.title = job.has_sweep() ? "Learn a MIDI pedal" : "Learn a MIDI switch",
                        .detail = jobTitle(desk_->rig, job),
                        .icon = icon::kMidi,
                        .colour = kAccent},
                       [desk = desk_, job] { learnMidi(*desk, job, true); }});
  }
  if (own) {
    offerSweep(*own, choices);
  }
  desk_->open(menuSheet("Assign " + info_.name(), std::move(choices)));
}

}  // namespace backline::controller
