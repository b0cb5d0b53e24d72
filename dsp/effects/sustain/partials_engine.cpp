#include "dsp/effects/sustain/partials_engine.hpp"

#include <algorithm>
#include <cmath>

namespace backline::dsp::sustain {
namespace {

constexpr double kGestureGapS = 0.1;  // longer would join the notes of a quick arpeggio
constexpr double kLongestGestureS = 0.5;
constexpr double kYoungGestureS = 0.2;  // its voice may be of the first string alone
constexpr float kSwelledPower = 5;      // of the trough before it
constexpr float kExplainedMisfit = 0.1F;
constexpr float kHalfAFret = 0.03F;
constexpr double kAttackPeaksS = 0.05;
constexpr float kRepluckedPower = 1.6F;  // of the power before the attack
constexpr float kFaintestLegato =
    0.0015F;  // of the held power; under this, other strings ringing in sympathy take over

}  // namespace

PartialsEngine::PartialsEngine(Hop hop, OnsetMethod onset_method, PitchMethod pitch_method)
    : hop_(hop),
      ears_(hop.rate(), onset_method, pitch_method),
      catcher_(hop),
      layers_(hop),
      hears_swells_(onset_method == OnsetMethod::kTracker) {}

void PartialsEngine::configure(const Settings& settings) {
  sensitivity_ = settings.sensitivity;
  ears_.setSensitivity(settings.sensitivity);
  layers_.configure(settings);
}

bool PartialsEngine::advance(const Moment& moment, std::span<float> output) {
  const auto& [input, level, orders, dry] = moment;
  const Heard heard = ears_.hear(input);
  const bool was_following = newest() != nullptr && newest()->following();
  layers_.hear(input);
  const bool interrupted = was_following && !newest()->following();
  gesture_.quiet_s += hop_.seconds();
  gesture_.length_s += hop_.seconds();

  if (orders.release_all) {
    layers_.releaseAll();
    catcher_.cancel();
    gesture_ = {};
  }
  if (orders.catch_ringing) {
    onPress(level);
  }
  const float least_power = level.leastNotePower(sensitivity_);
  // A new pitch after the string was stopped is a pluck, though too soft a one to stand out.
  const bool stopped = newest() != nullptr && newest()->stopped();
  if (heard.onset == OnsetKind::kAttack) {
    onAttack(Cue::kPluck, level, orders);
  } else if ((heard.onset && stopped) || swelled(level.power(), least_power)) {
    onAttack(Cue::kSoftStart, level, orders);
  } else if ((heard.onset && !explained(orders)) || (interrupted && !catcher_.searching())) {
    onLegato(level, orders);
  }
  watchForReplucking(level);

  const std::optional<Catch> caught = catcher_.hear({input, heard.pitch, level.power(), least_power, newest()});
  if (caught) {
    hold(*caught);
  }
  layers_.play(dry, catcher_.searching() ? level.power() : 0, output);
  return caught && caught != Catch::kBetterFit;
}

/// True if a change of pitch needs no action: the voice has followed it and may, or there was none.
bool PartialsEngine::explained(Orders orders) const {
  if (newest() == nullptr || !newest()->following()) {
    return false;
  }
  const StringFollower& follower = newest()->follower();
  return follower.misfit() < kExplainedMisfit && (orders.automatic || std::abs(follower.bend() - 1) < kHalfAFret);
}

/// A note that is faded in has no attack for a detector to find.
bool PartialsEngine::swelled(float power, float least_power) {
  const bool busy = catcher_.searching() || (newest() != nullptr && newest()->following());
  const bool risen = hears_swells_ && !busy && power > std::max(least_power, kSwelledPower * trough_power_);
  trough_power_ = busy || risen || gesture_.quiet_s < kLongestGestureS ? power : std::min(trough_power_, power);
  return risen;
}

void PartialsEngine::onPress(const InputLevel& level) {
  letGo();
  gesture_ = {.quiet_s = 0, .wanted = true};
  catcher_.search(Cue::kPress, level);
}

void PartialsEngine::onAttack(Cue cue, const InputLevel& level, Orders orders) {
  if (gesture_.quiet_s > kGestureGapS || gesture_.length_s > kLongestGestureS || !gesture_.wanted) {
    gesture_ = {.wanted = orders.catch_next};
  }
  gesture_.quiet_s = 0;
  power_before_attack_ = level.before().most;
  catcher_.noteBegins();
  if (gesture_.wanted) {
    catcher_.search(gesture_.caught ? Cue::kStrum : cue, level);
  } else {
    letGo();
  }
}

void PartialsEngine::onLegato(const InputLevel& level, Orders orders) {
  const bool young = gesture_.wanted && gesture_.quiet_s < kYoungGestureS;
  catcher_.noteBegins();
  if (!gesture_.caught || newest() == nullptr) {
    if (young || orders.catch_next) {
      catcher_.search(Cue::kPluck, level);
    }
  } else if (!orders.automatic && !young) {
    letGo();
  } else if (level.before().most > kFaintestLegato * newest()->heldPower()) {
    catcher_.search(Cue::kLegato, level);
  }
}

/// A string plucked again may go on fitting its voice. Only its level shows that it is a new note.
void PartialsEngine::watchForReplucking(const InputLevel& level) {
  if (catcher_.searching() && gesture_.quiet_s < kAttackPeaksS &&
      level.power() > kRepluckedPower * power_before_attack_) {
    letGo();
  }
}

void PartialsEngine::hold(Catch kind) {
  switch (kind) {
    case Catch::kNewLayer:
      layers_.add(catcher_.voice());
      break;
    case Catch::kReplacement:
      layers_.replaceNewest(catcher_.voice());
      break;
    case Catch::kBetterFit:
      layers_.newest()->refit(catcher_.voice());
      break;
  }
  gesture_.caught = true;
}

void PartialsEngine::letGo() {
  if (Layer* layer = layers_.newest()) {
    layer->voice().letGo();
  }
}

const Voice* PartialsEngine::newest() const {
  const Layer* layer = layers_.newest();
  return layer == nullptr ? nullptr : &layer->voice();
}

EffectStatus PartialsEngine::status() const {
  using Activity = EffectStatus::Activity;
  const Voice* voice = newest();
  if (voice == nullptr) {
    return {.activity = catcher_.searching() ? Activity::kCapturing : Activity::kListening};
  }
  return {.activity = Activity::kHolding,
          .layers = static_cast<uint16_t>(layers_.count()),
          .pitch_hz = voice->root().single_note ? voice->root().hz : 0};
}

void PartialsEngine::reset() {
  ears_.reset();
  catcher_.reset();
  layers_.reset();
  gesture_ = {};
  trough_power_ = 0;
}

}  // namespace backline::dsp::sustain
