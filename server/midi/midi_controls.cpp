#include "server/midi/midi_controls.hpp"

#include "proto/state/protocol.hpp"
#include "server/patch/bindings.hpp"

namespace backline {
namespace {

constexpr unsigned kControlChange = 0xB0;
constexpr unsigned kProgramChange = 0xC0;
constexpr int kBankHigh = 0;
constexpr int kBankLow = 32;
constexpr int kFirstModeMessage = 120;
constexpr int kSwitchOn = 64;
constexpr int kFullValue = 127;

/// A foot leaves a momentary switch sooner than this, and seldom works a latching one twice so quickly.
constexpr Clock::duration kSpringTime = std::chrono::milliseconds(800);
constexpr Clock::duration kSpringTimeWhileLearning = std::chrono::milliseconds(1500);

}  // namespace

Requests MidiControls::hear(const midi::Message& message, Clock::time_point now, const pb::State& state) {
  const uint32_t channel = state.midi().setup().input_channel();
  if (channel != 0 && channel != (message[0] & 0x0FU) + 1) {
    return {};
  }
  switch (message[0] & 0xF0U) {
    case kProgramChange:
      return changeProgram(message[1] & 0x7FU, state);
    case kControlChange:
      return changeControl(message[1] & kFullValue, message[2] & kFullValue, now, state);
    default:
      return {};
  }
}

/// Programs count on through the setlist, four to a bank, from the bank that was last selected. Controllers differ in
/// which half of the bank number they send, so either alone is taken as the whole.
Requests MidiControls::changeProgram(uint32_t program, const pb::State& state) const {
  const uint32_t bank = bank_low_ == 0 ? bank_high_ : 128 * bank_high_ + bank_low_;
  const uint32_t place = bank + program / kBankSlots + 1;
  if (place > state.position().places()) {
    return {};
  }
  Requests requests(2);
  requests[0].mutable_perform()->set_place(place);
  requests[1].mutable_perform()->set_slot(program % kBankSlots + 1);
  return requests;
}

Requests MidiControls::changeControl(int controller, int value, Clock::time_point now, const pb::State& state) {
  const std::string control = midiControl(controller);
  const pb::Binding& binding = bindingOf(state, control);
  const bool selects_bank = (controller == kBankHigh || controller == kBankLow) && binding.control().empty();
  if (selects_bank) {
    (controller == kBankHigh ? bank_high_ : bank_low_) = static_cast<uint32_t>(value);
    return {};
  }
  if (std::optional<Requests> requests =
          controller < kFirstModeMessage ? takeLesson(control, value, now) : std::nullopt) {
    return std::move(*requests);
  }
  if (binding.has_sweep()) {
    switches_[control].on_release = {moveRequest(control, std::nullopt)};
    return {moveRequest(control, static_cast<double>(value) / kFullValue)};
  }
  if (binding.control().empty()) {  // a hold may have begun under another preset's binding
    return std::exchange(switches_[control].on_release, {});
  }
  return flip(binding, value, now, state);
}

Requests MidiControls::flip(const pb::Binding& binding, int value, Clock::time_point now, const pb::State& state) {
  Switch& one = switches_[binding.control()];
  const int last = std::exchange(one.value, value);
  const bool on = value >= kSwitchOn;
  const bool was_on = last >= kSwitchOn;
  // Some switches send the same value at every press. A pedal sends a run of values, of which one crosses the middle.
  if (on == was_on && value != last) {
    return {};
  }
  Requests requests = std::exchange(one.on_release, {});
  Job job = jobOf(state, binding.control());
  const bool springs_back = binding.switch_kind() == pb::Binding::MOMENTARY ||
                            (binding.switch_kind() == pb::Binding::EITHER && was_on && now - one.pressed < kSpringTime);
  if (on || (!springs_back && job.up.empty() && requests.empty())) {
    one.pressed = now;
    one.on_release = std::move(job.up);
    requests.insert(requests.end(), job.down.begin(), job.down.end());
  }
  return requests;
}

void MidiControls::learn(const pb::Configure::Learn& request, Clock::time_point now, const pb::State& state) {
  lesson_.reset();
  if (request.binding().job_case() != pb::Binding::JOB_NOT_SET) {
    lesson_ = {request, state.current().preset(), now + kLearningTime};
  }
}

/// A switch is taken to be latching until it is seen to spring back.
std::optional<Requests> MidiControls::takeLesson(const std::string& control, int value, Clock::time_point now) {
  if (!lesson_ || now >= lesson_->until) {
    return std::nullopt;
  }
  pb::Binding& binding = *lesson_->request.mutable_binding();
  const bool on = value >= kSwitchOn;
  if (lesson_->taught && (binding.control() != control || on)) {
    return std::nullopt;
  }
  binding.set_control(control);
  if (!binding.has_sweep()) {
    binding.set_switch_kind(lesson_->taught ? pb::Binding::MOMENTARY : pb::Binding::LATCHING);
  }
  switches_[control].value = value;
  pb::Request request;
  if (lesson_->request.in_preset()) {
    request.mutable_edit()->set_preset(lesson_->preset);
    *request.mutable_edit()->mutable_bind() = binding;
  } else {
    *request.mutable_configure()->mutable_bind() = binding;
  }
  lesson_->until = on && !binding.has_sweep() ? now + kSpringTimeWhileLearning : now;
  lesson_->taught = true;
  return Requests{request};
}

Requests MidiControls::releaseAll() {
  Requests requests;
  for (const auto& [control, one] : std::exchange(switches_, {})) {
    requests.insert(requests.end(), one.on_release.begin(), one.on_release.end());
  }
  return requests;
}

}  // namespace backline
