#include "server/rig/levels.hpp"

#include "base/error.hpp"
#include "dsp/analysis/tuner.hpp"
#include "dsp/effect/tempo.hpp"

namespace backline {
namespace {

double inRange(double value, double low, double high, const char* what, const char* unit) {
  if (!(value >= low && value <= high)) {  // written so that NaN fails
    throw Error(Fault::kOutOfRange, "{} must be from {} to {} {}, not {}", what, low, high, unit, value);
  }
  return value;
}

}  // namespace

pb::Levels updated(const pb::Levels& old, const pb::Levels& update) {
  pb::Levels levels;
  levels.set_input_db(
      inRange((update.has_input_db() ? update : old).input_db(), kLeastInputDb, kMostInputDb, "the input gain", "dB"));
  levels.set_output_db(inRange((update.has_output_db() ? update : old).output_db(), kLeastOutputDb, kMostOutputDb,
                               "the output level", "dB"));
  levels.set_mute((update.has_mute() ? update : old).mute());
  return levels;
}

pb::Tuner updated(const pb::Tuner& old, const pb::Tuner& update) {
  pb::Tuner tuner;
  tuner.set_on((update.has_on() ? update : old).on());
  const pb::Tuner& muting = update.has_mutes() ? update : old;
  tuner.set_mutes(!muting.has_mutes() || muting.mutes());
  const pb::Tuner& pitch = update.has_reference_hz() ? update : old;
  tuner.set_reference_hz(pitch.has_reference_hz() ? pitch.reference_hz() : dsp::kConcertPitch.value);
  inRange(tuner.reference_hz(), dsp::Tuner::kLowestReference.value, dsp::Tuner::kHighestReference.value,
          "the tuner's reference", "Hz");
  return tuner;
}

double checkedTempo(double bpm) {
  return inRange(bpm, dsp::kSlowestTempo, dsp::kFastestTempo, "the tempo", "beats a minute");
}

}  // namespace backline
