// Owns the running audio: opens devices away from the rig's thread, gives the rig an engine, and watches its pulse.
#pragma once

#include <filesystem>

#include "proto/link/background.hpp"
#include "server/keeping/librarian.hpp"

namespace backline {

class NoteTap;
class Opener;

constexpr Clock::duration kTick = std::chrono::milliseconds(33);

class AudioHost {
 public:
  struct Options {
    pb::AudioSetup chosen;            ///< On top of the remembered set-up. It is remembered once it has worked.
    std::filesystem::path recording;  ///< Played on a loop in place of the input.
    bool wait = false;                ///< For a device that has never been seen, which is otherwise taken for a slip.
    bool resuming = false;            ///< `chosen` is only what was in use before a restart.
  };

  /// A known device that is missing or busy is waited for, and never replaced by another. Other failures throw.
  AudioHost(boost::asio::io_context& io, Rig& rig, Librarian& librarian, const Options& options);

  /// May block for as long as a driver likes.
  ~AudioHost();
  AudioHost(const AudioHost&) = delete;
  AudioHost& operator=(const AudioHost&) = delete;

  /// If the new set-up fails, the old one plays on or is opened again. With `rescan`, looks for devices first.
  void configure(const pb::AudioSetup& update, bool rescan, const Respond& respond);

  void listDevices(const Respond& respond);

  /// Call every kTick.
  const pb::Meters& tick(bool tuner_wanted);

  [[nodiscard]] const pb::Meters& meters() const { return meters_; }

  /// The set-up, with the devices that are in use named, so that opening it again cannot lead to others.
  [[nodiscard]] pb::AudioSetup pinnedSetup() const;

  /// Null while no stream is open.
  NoteTap* notes();

 private:
  struct Running;
  struct Outcome;
  using Step = std::function<void(Outcome&)>;

  void enqueue(JobLine::Job job, const Respond& respond);
  void inBackground(Step work, Step then);
  void reopen(const pb::AudioSetup& setup, bool rescan, const Respond& finish);
  void open(const pb::AudioSetup& setup, Outcome& outcome);
  void take(Outcome& outcome);
  void remember(const Respond& respond);
  void checkPulse();
  void report(const pb::Audio& audio);

  Rig& rig_;
  Librarian& librarian_;
  std::unique_ptr<Opener> opener_;  // the worker's, once the constructor has finished
  std::shared_ptr<Running> running_;
  pb::AudioSetup setup_;  // as it was asked for
  bool to_remember_ = false;
  pb::Meters meters_;
  JobLine jobs_;
  Clock::time_point next_attempt_;
  Background background_;
};

}  // namespace backline
