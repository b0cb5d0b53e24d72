#include "server/keeping/archivist.hpp"

#include "storage/backups.hpp"

namespace backline {
namespace {

constexpr Clock::duration kShortestRest = std::chrono::seconds(2);
constexpr int kRestPerWork = 100;  // a library with many models is copied seldom, and a small one after every change

}  // namespace

Archivist::Archivist(boost::asio::io_context& io, std::filesystem::path database,
                     std::function<void(const std::string&)> warn)
    : database_(std::move(database)), warn_(std::move(warn)), timer_(io), background_(io) {
  schedule();
}

Archivist::~Archivist() {
  if (due_) {
    backUp();
  }
}

void Archivist::noteChange() {
  due_ = true;
  schedule();
}

void Archivist::schedule() {
  if (due_ && !std::exchange(waiting_, true)) {
    timer_.after(rest_, [this] { backUp(); });
  }
}

void Archivist::backUp() {
  due_ = false;
  background_.run([this] { storage::backUpAutomatically(database_); },
                  [this, start = Clock::now()](const std::optional<Error>& failure) {
                    if (failure) {
                      warn_(fmt::format("there is no fresh backup: {}", failure->what()));
                    }
                    rest_ = std::max(kShortestRest, kRestPerWork * (Clock::now() - start));
                    waiting_ = false;
                    schedule();
                  });
}

}  // namespace backline
