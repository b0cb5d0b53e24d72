// The start of a note, as the tracker reports it.
#pragma once

#include <cstddef>

namespace backline::dsp {

enum class OnsetKind {
  kAttack,  ///< New energy: a pick, a finger, a strum. It needs no pitch.
  kLegato,  ///< A new note with no clear attack: a hammer-on, a pull-off, a fret passed in a slide, a very soft pluck.
};

struct Onset {
  OnsetKind kind = OnsetKind::kAttack;
  size_t frames_ago = 0;  ///< How long before its report the note began.
};

}  // namespace backline::dsp
