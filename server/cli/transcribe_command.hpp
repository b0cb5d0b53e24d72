// `backline transcribe`: the notes of a recording, as a Standard MIDI File or as CSV.
#pragma once

#include <string>

namespace backline {

struct TranscribeOptions {
  std::string input;
  std::string output;  ///< Ends in .mid, .midi or .csv, in either case.
  std::string instrument = "any";
  std::string method;           ///< Empty for the default.
  std::string transpose = "0";  ///< Semitones, or the key of a transposing instrument, such as Bb.
  bool bends = false;           ///< Keeps a bent note as one note; a MIDI file then holds the bend.
};

/// Reads the recording piece by piece. Where it throws, whatever was at `output` stays as it was.
void transcribeCommand(const TranscribeOptions& options);

}  // namespace backline
