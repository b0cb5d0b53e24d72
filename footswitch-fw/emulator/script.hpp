// Plays the lines that a user types or pipes in on an emulated board, one after the other, in the board's own time.
#pragma once

#include <functional>
#include <optional>

#include "footswitch-fw/emulator/chip.hpp"

namespace backline::emulator {

/// Such as "0100".
std::string ledText(uint8_t leds, frames::Model model);

class Script {
 public:
  static const char* const kHelp;

  Script(Chip& chip, frames::Model model) : chip_(chip), model_(model) {}

  /// Throws for a line that is no command, and then does none of it.
  void add(std::string_view line);

  /// Does whatever is due. Throws when a wait has run out of patience.
  void advance();

  /// Adds time for the last command to be confirmed.
  void finish();

  [[nodiscard]] bool idle() const { return steps_.empty(); }
  [[nodiscard]] bool quit() const { return quit_; }

 private:
  using Words = std::vector<std::string>;
  /// Given the time since it became due, says whether it is done.
  using Step = std::function<bool(Cycles)>;

  void addBare(const Words& words);
  void addPress(const Words& words, double seconds);
  void addWait(const Words& words);
  void addAnalog(const Words& words);
  [[nodiscard]] std::vector<int> buttonsIn(const Words& words) const;

  void then(std::function<void()> action);
  void thenPause(double seconds);
  void thenAwait(std::function<bool()> condition, std::string complaint);
  void thenAwaitLink();
  void thenAwaitFirstLink();
  void thenMove(const std::vector<int>& contacts, bool closed, double seconds);

  Chip& chip_;
  frames::Model model_;
  std::deque<Step> steps_;
  std::optional<Cycles> due_since_;
  bool awaits_link_ = true;  ///< The next move waits for the link, as a player would after switching on.
  bool quit_ = false;
};

}  // namespace backline::emulator
