#include "server/keeping/archivist.hpp"

#include "storage/backups.hpp"

namespace backline {
namespace {

constexpr Clock::duration kShortestRest = std::chrono::seconds(2);
constexpr int kRestPerWork = 100;  // a library with many models is copied seldom, and a small one after every change

}  // namespace

Archivist::Archivist(boost::asio::io_context& io, std::filesystem::path database, Bulletin& bulletin)
    : database_(std::move(database)), bulletin_(bulletin), timer_(io), background_(io) {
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
                    bulletin_.post(Bulletin::Topic::kBackup,
                                   failure ? fmt::format("there is no fresh backup: {}", failure->what()) : "");
                    rest_ = std::max(kShortestRest, kRestPerWork * (Clock::now() - start));
                    waiting_ = false;
                    schedule();
                  });
}

}  // namespace backline
