#include "dsp/notes/note_follower.hpp"

#include <algorithm>
#include <cmath>

#include "base/midi.hpp"

namespace backline::dsp {
namespace {

// Bends this far apart take a fifth of a MIDI cable, and steps this small cannot be heard.
constexpr Seconds kBetweenBends = milliseconds(5);
constexpr float kSmallestBendStep = 0.02F;

// Velocity runs evenly in decibels between these peaks.
constexpr float kSoftestPeakDb = -54;
constexpr float kLoudestPeakDb = -3;

uint8_t velocityOf(float peak_db) {
  const float share = std::clamp((peak_db - kSoftestPeakDb) / (kLoudestPeakDb - kSoftestPeakDb), 0.0F, 1.0F);
  return static_cast<uint8_t>(std::lround(std::lerp(1.0F, float{midi::kLoudestVelocity}, share)));
}

}  // namespace

NoteFollower::NoteFollower(SampleRate rate, PitchRange range, PitchMethod method)
    : ear_(rate, range, method),
      segmenter_(rate, method),
      frames_between_bends_(static_cast<int64_t>(rate.frames(kBetweenBends))) {}

void NoteFollower::setBends(bool bends) {
  bends_ = bends;
  segmenter_.setBendRange(bends ? midi::kUsualBendRange : 0);
}

void NoteFollower::setTransposition(int semitones) {
  transposition_ = std::clamp(semitones, -kMostTransposition, kMostTransposition);
}

void NoteFollower::follow(const Hearing& hearing) {
  const Segmenter::Change change = segmenter_.advance(hearing);
  if (change.ended_at) {
    release(*change.ended_at);
  }
  const Segmenter::Note* note = segmenter_.note();
  if (note && change.began) {
    strike(*note);
  } else if (note && sounding_ && hearing.frame - last_frame_ >= frames_between_bends_) {
    constexpr float kRange = midi::kUsualBendRange;
    const float bend = bends_ ? std::clamp(note->pitch - static_cast<float>(note->semitone), -kRange, kRange) : 0;
    if (!bends_ || std::abs(bend - bend_) >= kSmallestBendStep) {
      bendTo(bend, sounding_->midi, hearing.frame);
    }
  }
}

void NoteFollower::strike(const Segmenter::Note& note) {
  const int number = note.semitone + transposition_;
  if (number < 0 || number > midi::kHighestNote) {
    return;
  }
  const auto midi = static_cast<uint8_t>(number);
  bendTo(0, midi, note.onset);
  report({.kind = NoteEvent::Kind::kOn, .midi = midi, .velocity = velocityOf(note.peak_db), .frame = note.onset});
  sounding_ = {midi, last_frame_};
}

void NoteFollower::release(int64_t frame) {
  if (sounding_) {
    report({.kind = NoteEvent::Kind::kOff, .midi = sounding_->midi, .frame = std::max(frame, sounding_->onset + 1)});
    sounding_.reset();
  }
}

void NoteFollower::bendTo(float semitones, uint8_t midi, int64_t frame) {
  if (semitones != bend_) {
    bend_ = semitones;
    report({.kind = NoteEvent::Kind::kBend, .midi = midi, .bend = semitones, .frame = frame});
  }
}

void NoteFollower::report(NoteEvent event) {
  event.decided = ear_.frame();
  event.frame = last_frame_ = std::clamp(event.frame, last_frame_, event.decided);
  untold_[untold_count_++] = event;
}

void NoteFollower::reset() {
  ear_.reset();
  segmenter_.reset();
  sounding_.reset();
  bend_ = 0;
  last_frame_ = 0;
}

}  // namespace backline::dsp
