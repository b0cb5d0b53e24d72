#include "server/keeping/scribe.hpp"

namespace backline {
namespace {

using namespace std::chrono_literals;

// A few changes reach the disk at once, but a long drag of a knob costs an SD card only four writes a second.
constexpr Clock::duration kWriteInterval = 250ms;
constexpr int kWritesInBurst = 32;
constexpr Clock::duration kRetryWait = 1s;

std::string subjectOf(const storage::Write& write) {
  const auto* edits = std::get_if<storage::PutEdits>(&write);
  return edits ? std::to_string(edits->preset) : std::get<storage::PutSetting>(write).key;
}

}  // namespace

Scribe::Scribe(boost::asio::io_context& io, Commit commit, OnOutcome on_outcome)
    : commit_(std::move(commit)), on_outcome_(std::move(on_outcome)), timer_(io), background_(std::in_place, io) {}

storage::Writes Scribe::close() {
  timer_.cancel();
  background_.reset();
  storage::Writes rest = withRemembered({});
  remembered_.clear();
  try {
    if (!rest.empty()) {
      commit_(rest);
    }
    return {};
  } catch (const Error&) {
    return rest;
  }
}

void Scribe::remember(const storage::Write& write) {
  remembered_[subjectOf(write)] = {write, ++last_number_};
  pace();
}

void Scribe::pace() {
  if (busy_ || remembered_.empty()) {
    return;
  }
  busy_ = true;
  const Clock::time_point now = Clock::now();
  paid_until_ = std::max(paid_until_, now - kWritesInBurst * kWriteInterval) + kWriteInterval;
  timer_.after(paid_until_ - now, [this] {
    commit({}, [this](const std::optional<Error>& failure) {
      paid_until_ = failure ? Clock::now() + kRetryWait : paid_until_;
      busy_ = false;
      pace();
    });
  });
}

void Scribe::commit(const storage::Writes& writes, OnOutcome done) {
  auto write = [this, all = withRemembered(writes)] {
    if (!all.empty()) {
      commit_(all);
    }
  };
  background_->run(std::move(write), [this, number = last_number_, done = std::move(done)](const auto& failure) {
    if (!failure) {
      std::erase_if(remembered_, [&](const auto& entry) { return entry.second.number <= number; });
    }
    on_outcome_(failure);
    done(failure);
  });
}

storage::Writes Scribe::withRemembered(const storage::Writes& writes) const {
  storage::Writes all;
  for (const auto& [subject, note] : remembered_) {
    all.push_back(note.write);
  }
  all.insert(all.end(), writes.begin(), writes.end());
  return all;
}

}  // namespace backline
