// The frame around the screens: tabs, the warning strip, the open sheet, notices and the keyboard.
#pragma once

#include "controller-app/screens/doorstep.hpp"
#include "controller-app/screens/edit/edit.hpp"
#include "controller-app/screens/library/library.hpp"
#include "controller-app/screens/perform/notes.hpp"
#include "controller-app/screens/perform/tuner.hpp"
#include "controller-app/screens/stage/stage.hpp"

namespace backline::controller {

class Shell {
 public:
  /// Returns a key that was pressed on the drawn keyboard, as the input of the next frame.
  std::optional<Input> draw(Desk& desk);

  /// The tab and the lock, which a browser brings back when it reconnects.
  [[nodiscard]] std::string memo(const Desk& desk) const;
  void recall(Desk& desk, std::string_view memo);

 private:
  enum Tab { kPerform, kEdit, kLibrary, kTuner, kNotes, kStage };

  void drawRig(Desk& desk, Box room);
  void tabs(Desk& desk, Box bar, bool upright);
  void screen(Desk& desk, const Box& room);
  void followTuner(Desk& desk);
  void sheet(Desk& desk);

  Tab tab_ = kPerform;
  std::optional<Tab> before_tuner_;
  bool tuner_was_on_ = false;
  bool was_holding_ = false;
  std::string storage_notice_;
  Sheet sheet_;
  Pairing pairing_;
  Keyboard keyboard_;
  EditScreen edit_;
  LibraryScreen library_;
  TunerScreen tuner_;
  NotesScreen notes_;
  StageScreen stage_;
};

}  // namespace backline::controller
