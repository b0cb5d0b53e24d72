// What the note follower reports.
#pragma once

#include <cstdint>
#include <type_traits>

namespace backline::dsp {

/// One note sounds at a time: every note on is followed by its note off before the next, and `frame` never goes back.
/// Every note starts unbent. If the one before it was left bent, a bend of 0 comes between them.
struct NoteEvent {
  enum class Kind : uint8_t { kOn, kOff, kBend };

  Kind kind = Kind::kOn;
  uint8_t midi = 0;      ///< Transposed. A note off and a bend carry the number that their note began with.
  uint8_t velocity = 0;  ///< 1 to 127, for a note on.
  float bend = 0;        ///< In semitones from `midi`, for a bend.
  int64_t frame = 0;     ///< When it was played, in samples since the start or the last reset.
  int64_t decided = 0;   ///< How many samples had been heard when it was reported.

  bool operator==(const NoteEvent&) const = default;
};
static_assert(std::is_trivially_copyable_v<NoteEvent>);

}  // namespace backline::dsp
