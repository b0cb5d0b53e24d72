// One display's link to the server: the rig's state as the screens should show it, and their requests.
#pragma once

#include "controller-app/rig/note_log.hpp"
#include "proto/client/client.hpp"

namespace backline::controller {

struct MeterLevels {
  float input_db = -200;
  float left_db = -200;
  float right_db = -200;
  float worst_load = 0;
};

class RigLink {
 public:
  enum class Phase { kConnecting, kUnpaired, kInStep, kLost };

  using OnSuccess = std::function<void(const pb::Reply&)>;

  struct Hooks {
    Task on_news = [] {};
    std::function<void(const std::string&)> on_failure = [](const std::string&) {};
    std::function<void(const std::string&)> on_token = [](const std::string&) {};
    Task before_guess = [] {};  ///< Throws to refuse a pairing code.
  };

  /// With both a code and a token in `options.hello`, the token is used if the code is refused.
  RigLink(boost::asio::io_context& io, Client::Options options, Hooks hooks);

  void pair(const std::string& code);

  [[nodiscard]] Phase phase() const { return phase_; }

  /// Why the link is down, or why pairing failed.
  [[nodiscard]] const std::string& problem() const { return problem_; }

  [[nodiscard]] bool may(pb::Role role) const { return phase_ == Phase::kInStep && welcome().role() >= role; }
  [[nodiscard]] const pb::Welcome& welcome() const { return client_->welcome(); }
  [[nodiscard]] const pb::State& state() const { return client_->state(); }
  [[nodiscard]] const pb::Catalogue& catalogue() const { return catalogue_; }
  [[nodiscard]] const pb::Meters& meters() const { return meters_; }

  /// The peaks, falling back slowly enough to be read.
  [[nodiscard]] const MeterLevels& levels() const { return levels_; }

  /// Changes whenever the library does.
  [[nodiscard]] uint64_t libraryEdition() const { return library_edition_; }

  /// One that the catalogue does not list has no name and no parameters.
  [[nodiscard]] const pb::EffectInfo& effect(const std::string& id) const;

  /// A preset's blocks, as far as they are known. Asks for them the first time.
  const pb::Patch& patchOf(uint32_t preset);

  /// A failure goes to `Hooks::on_failure`.
  void send(pb::Request request, OnSuccess on_success = {});

  /// For a value that a finger changes faster than the rig answers. One request for each `key` is under way at a time,
  /// and the newest waits behind it. Until all are answered `shown` gives `value`, so nothing jumps back.
  void set(const std::string& key, double value, pb::Request request);
  [[nodiscard]] double shown(const std::string& key, double actual) const;
  [[nodiscard]] bool shownOn(const std::string& key, bool actual) const { return shown(key, actual ? 1 : 0) != 0; }

  /// Both cost the server time. Once notes have been wanted they keep coming, so that the roll has no holes.
  void listen(bool tuner, bool notes);

  NoteLog& played() { return played_; }

 private:
  struct Wish {
    double value = 0;
    std::optional<pb::Request> waiting;
  };

  void dial(const std::string& code);
  void sendWish(const std::string& key, pb::Request request);
  void takeChange(const pb::State& change);
  void takeMeters(const pb::Meters& meters);
  void takeLoss(const Error& error);

  boost::asio::io_context& io_;
  Client::Options options_;
  Hooks hooks_;
  Phase phase_ = Phase::kConnecting;
  std::string problem_;
  bool trying_code_ = false;
  pb::Query::Subscription subscription_;
  NoteLog played_;
  pb::Catalogue catalogue_;
  pb::Meters meters_;
  MeterLevels levels_;
  Clock::time_point metered_;
  uint64_t library_edition_ = 0;
  std::map<uint32_t, pb::Patch> patches_;
  std::map<std::string, Wish> wishes_;
  Timer redial_;
  std::optional<Client> client_;
  std::shared_ptr<void> lifetime_ = std::make_shared<int>();  // the client may post a reply that outlives us
};

}  // namespace backline::controller
