#include "server/keeping/bulletin.hpp"

#include <spdlog/spdlog.h>

#include "base/text.hpp"

namespace backline {

void Bulletin::post(Topic topic, const std::string& notice) {
  if (notice.empty()) {
    notices_.erase(topic);
  } else if (const std::string line = printable(notice); std::exchange(notices_[topic], line) != line) {
    spdlog::error("{}", line);
  }
  report();
}

void Bulletin::noteSaving(const std::optional<Error>& failure) {
  if (const std::string problem = failure ? printable(failure->what()) : "";
      std::exchange(problem_, problem) != problem) {
    failure ? spdlog::error("cannot save: {}", problem) : spdlog::info("saving works again");
    report();
  }
}

void Bulletin::report() {
  pb::State sections;
  sections.mutable_storage()->set_problem(problem_);
  sections.mutable_storage()->set_notice(notices_.empty() ? "" : notices_.begin()->second);
  rig_.report(sections);
}

}  // namespace backline
