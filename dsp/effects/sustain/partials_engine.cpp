#include "dsp/effects/sustain/partials_engine.hpp"

namespace backline::dsp::sustain {
namespace {

constexpr double kGestureGapS = 0.1;  // longer would join the notes of a quick arpeggio
constexpr double kLongestGestureS = 0.5;
constexpr double kAttackPeaksS = 0.05;
constexpr float kRepluckedPower = 1.6F;    // of the power before the attack
constexpr float kFaintestLegato = 0.0015F;  // of the held power; under this, other strings ringing in sympathy take over

}  // namespace

PartialsEngine::PartialsEngine(Hop hop, OnsetMethod onset_method, PitchMethod pitch_method)
    : hop_(hop), ears_(hop.rate(), onset_method, pitch_method), catcher_(hop), layers_(hop) {}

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
  if (heard.onset && heard.onset->kind == OnsetKind::kAttack) {
    onAttack(level, orders);
  } else if (heard.onset || (interrupted && !catcher_.searching())) {
    onLegato(level, orders);
  }
  watchForReplucking(level);

  const std::optional<Catch> caught = catcher_.hear({input, heard.pitch, level, sensitivity_, newest()});
  if (caught) {
    hold(*caught);
  }
  layers_.play(dry, catcher_.searching() ? level.power() : 0, output);
  return caught && caught != Catch::kBetterFit;
}

void PartialsEngine::onPress(const InputLevel& level) {
  letGo();
  gesture_ = {.quiet_s = 0, .wanted = true};
  catcher_.search(Catch::kPressed, level);
}

void PartialsEngine::onAttack(const InputLevel& level, Orders orders) {
  if (gesture_.quiet_s > kGestureGapS || gesture_.length_s > kLongestGestureS || !gesture_.wanted) {
    gesture_ = {.wanted = orders.catch_next};
  }
  gesture_.quiet_s = 0;
  power_before_attack_ = level.powerBefore();
  catcher_.noteBegins();
  if (gesture_.wanted) {
    catcher_.search(gesture_.caught ? Catch::kMovedNote : Catch::kNewNote, level);
  } else {
    letGo();
  }
}

void PartialsEngine::onLegato(const InputLevel& level, Orders orders) {
  const bool was_searching = catcher_.searching();
  const bool young = gesture_.wanted && gesture_.quiet_s < 2 * kGestureGapS;
  catcher_.noteBegins();
  if (was_searching || young || (orders.catch_next && !gesture_.caught)) {
    catcher_.search(gesture_.caught ? Catch::kMovedNote : Catch::kNewNote, level);
  } else if (!orders.automatic) {
    letGo();
  } else if (newest() != nullptr && level.powerBefore() > kFaintestLegato * newest()->heldPower()) {
    catcher_.search(Catch::kMovedNote, level, newest()->heldPower());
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
    case Catch::kNewNote:
    case Catch::kPressed:
      layers_.add(catcher_.voice());
      break;
    case Catch::kMovedNote:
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
}

}  // namespace backline::dsp::sustain
