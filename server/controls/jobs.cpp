#include "server/controls/jobs.hpp"

#include "proto/state/navigation.hpp"
#include "server/patch/bindings.hpp"

namespace backline {
namespace {

template <typename Fill>
pb::Request performing(Fill fill) {
  pb::Request request;
  fill(*request.mutable_perform());
  return request;
}

pb::Request slotRequest(uint32_t slot) {
  return performing([&](pb::Perform& perform) { perform.set_slot(slot); });
}

pb::Request placeRequest(uint32_t place) {
  return performing([&](pb::Perform& perform) { perform.set_place(place); });
}

pb::Request holdRequest(bool down) {
  return performing([&](pb::Perform& perform) { perform.set_hold(down); });
}

pb::Request muteRequest(bool mute) {
  return performing([&](pb::Perform& perform) { perform.set_mute(mute); });
}

pb::Request tunerRequest(bool on) {
  return performing([&](pb::Perform& perform) { perform.mutable_tuner()->set_on(on); });
}

uint32_t slotOf(Action action) { return static_cast<uint32_t>(action) - static_cast<uint32_t>(Action::kSlot1) + 1; }

pb::Binding::Target everySustain() {
  pb::Binding::Target target;
  target.set_effect("sustain");
  return target;
}

std::vector<const pb::Block*> blocksOf(const pb::State& state, const pb::Binding::Target& target) {
  std::vector<const pb::Block*> blocks;
  for (const uint32_t id : state.current().blocks()) {
    if (const pb::Block& block = state.blocks().at(id); targets(target, id, block.effect())) {
      blocks.push_back(&block);
    }
  }
  return blocks;
}

bool anyEngaged(const pb::State& state, const pb::Binding::Target& target) {
  const auto blocks = blocksOf(state, target);
  return std::any_of(blocks.begin(), blocks.end(), [](const pb::Block* block) { return !block->bypassed(); });
}

/// In its other modes the sustain does nothing without a hold switch; in auto, a switch turns it on and off.
bool sustainNeedsHold(const pb::State& state) {
  const auto waits = [](const pb::Setting& setting) { return setting.param() == "mode" && setting.text() != "auto"; };
  const auto blocks = blocksOf(state, everySustain());
  return std::any_of(blocks.begin(), blocks.end(), [&](const pb::Block* block) {
    return !block->bypassed() && std::any_of(block->settings().begin(), block->settings().end(), waits);
  });
}

Job bypassJob(const pb::State& state, const pb::Binding::Target& target) {
  Job job;
  for (const pb::Block* block : blocksOf(state, target)) {
    pb::Request request;
    request.mutable_edit()->set_preset(state.current().preset());
    pb::Edit::Bypass& bypass = *request.mutable_edit()->mutable_bypass();
    bypass.mutable_block()->set_id(block->id());
    bypass.set_bypassed(anyEngaged(state, target));
    job.down.push_back(request);
    bypass.set_bypassed(block->bypassed());
    job.undo.push_back(request);
  }
  return job;
}

Job slotJob(const pb::Position& position, uint32_t slot) {
  Job job{.down = {slotRequest(slot)}};
  if (position.slot() != 0) {
    job.undo = {slotRequest(position.slot())};
  } else {  // choosing the old preset also goes to its bank, which the player had left
    job.undo = {performing([&](pb::Perform& perform) { perform.mutable_preset()->set_id(position.preset()); }),
                placeRequest(position.place())};
  }
  return job;
}

Job bankJob(const pb::Position& position, bool up) {
  return {.down = {placeRequest(neighbouringPlace(position, up))}, .undo = {placeRequest(position.place())}};
}

Job holdJob() { return {.down = {holdRequest(true)}, .up = {holdRequest(false)}}; }

}  // namespace

Job jobOf(const pb::State& state, const std::string& control) {
  const pb::Binding& binding = bindingOf(state, control);
  if (binding.has_sweep()) {
    return {.down = {moveRequest(control, 1)}, .up = {moveRequest(control, 0), moveRequest(control, std::nullopt)}};
  }
  if (!binding.has_action()) {
    return binding.has_bypass() ? bypassJob(state, binding.bypass()) : Job{};
  }
  switch (const Action action = parseAction(binding.action())) {
    case Action::kNone:
      return {};
    case Action::kBankUp:
    case Action::kBankDown:
      return bankJob(state.position(), action == Action::kBankUp);
    case Action::kHold:
      return holdJob();
    case Action::kSustain:
      return sustainNeedsHold(state) ? holdJob() : bypassJob(state, everySustain());
    case Action::kTuner:
      return {.down = {tunerRequest(!state.tuner().on())}, .undo = {tunerRequest(state.tuner().on())}};
    case Action::kMute:
      return {.down = {muteRequest(!state.levels().mute())}, .undo = {muteRequest(state.levels().mute())}};
    case Action::kSave:
      return {.down = {saveRequest()}};
    case Action::kTap:
      return {.down = {performing([](pb::Perform& perform) { perform.mutable_tap(); })}};
    default:
      return slotJob(state.position(), slotOf(action));
  }
}

bool isLit(const pb::State& state, const std::string& control) {
  const pb::Binding& binding = bindingOf(state, control);
  if (!binding.has_action()) {
    return binding.has_bypass() && anyEngaged(state, binding.bypass());
  }
  switch (const Action action = parseAction(binding.action())) {
    case Action::kHold:
      return state.current().hold();
    case Action::kSustain:
      return sustainNeedsHold(state) ? state.current().hold() : anyEngaged(state, everySustain());
    case Action::kTuner:
      return state.tuner().on();
    case Action::kMute:
      return state.levels().mute();
    case Action::kSlot1:
    case Action::kSlot2:
    case Action::kSlot3:
    case Action::kSlot4:
      return state.position().slot() == slotOf(action);
    default:
      return false;
  }
}

pb::Request moveRequest(const std::string& control, std::optional<double> position) {
  return performing([&](pb::Perform& perform) {
    perform.mutable_move()->set_control(control);
    if (position) {
      perform.mutable_move()->set_position(*position);
    }
  });
}

pb::Request saveRequest() {
  pb::Request request;
  request.mutable_arrange()->mutable_save();
  return request;
}

}  // namespace backline
