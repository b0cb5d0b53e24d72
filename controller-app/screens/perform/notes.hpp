// The Notes screen: a piano roll of what is being played, to look back through, replay and export.
#pragma once

#include "controller-app/screens/desk/desk.hpp"

namespace backline::controller {

class NotesScreen {
 public:
  void draw(Desk& desk, Box room);

 private:
  void tools(Desk& desk, Box box, double span_s);
  void replay(Desk& desk, double span_s);
  void drawKeys(Canvas& canvas, const Box& keys, const Box& roll, int sounding) const;
  void drawNote(Canvas& canvas, const Box& roll, const PlayedNote& note, float origin) const;
  [[nodiscard]] Box lane(const Box& box, int midi) const;

  std::optional<double> paused_s_;       // the time at the right edge, unless that is now
  std::optional<double> replay_lead_s_;  // the replay's time less the display's
  int lowest_ = 0;
  int highest_ = 0;
};

}  // namespace backline::controller
