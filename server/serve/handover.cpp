#include "server/serve/handover.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "base/descriptor.hpp"
#include "base/error.hpp"
#include "base/folders.hpp"
#include "proto/link/framing.hpp"

namespace backline {
namespace {

constexpr const char* kHandoverVariable = "BACKLINE_HANDOVER";

std::string readWhole(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

std::string descriptorPath(const std::string& descriptor) { return "/proc/self/fd/" + descriptor; }

/// A run of framed strings: five for the server, then a kind, a subject and a value for each write or undo step.
std::string encodeHandover(const Handover& handover) {
  std::vector<std::string> fields{std::to_string(handover.listener), std::to_string(handover.hardware_port),
                                  handover.audio.SerializeAsString(), handover.tuner_on ? "tuning" : "",
                                  handover.had_file ? "file" : ""};
  for (const History::Steps& steps : handover.history.presets()) {
    for (const auto& [kind, patches] : {std::pair("undo", &steps.back), std::pair("redo", &steps.forward)}) {
      for (const std::string& patch : *patches) {
        fields.insert(fields.end(), {kind, std::to_string(steps.preset), patch});
      }
    }
  }
  for (const storage::Write& write : handover.unwritten) {
    if (const auto* edits = std::get_if<storage::PutEdits>(&write)) {
      fields.insert(fields.end(),
                    {edits->edited ? "edits" : "clean", std::to_string(edits->preset), edits->edited.value_or("")});
    } else if (const auto* setting = std::get_if<storage::PutSetting>(&write)) {
      fields.insert(fields.end(), {"setting", setting->key, setting->value});
    }
  }
  std::string bytes;
  for (const std::string& field : fields) {
    appendFramed(bytes, field);
  }
  return bytes;
}

Handover decodeHandover(const std::string& bytes) {
  Unframer unframer(bytes.size());
  unframer.add(bytes);
  std::vector<std::string> fields;
  while (const std::optional<std::string_view> field = unframer.next()) {
    fields.emplace_back(*field);
  }
  Handover handover{std::stoi(fields.at(0)), static_cast<uint16_t>(std::stoi(fields.at(1)))};
  handover.audio.ParseFromString(fields.at(2));
  handover.tuner_on = !fields.at(3).empty();
  handover.had_file = !fields.at(4).empty();
  std::list<History::Steps> history;
  for (size_t at = 5; at + 2 < fields.size(); at += 3) {
    const std::string& kind = fields[at];
    const std::string& value = fields[at + 2];
    if (kind == "setting") {
      handover.unwritten.emplace_back(storage::PutSetting{fields[at + 1], value});
      continue;
    }
    const auto preset = static_cast<uint32_t>(std::stoul(fields[at + 1]));
    if (kind == "edits" || kind == "clean") {
      handover.unwritten.emplace_back(storage::PutEdits{preset, kind == "edits" ? std::optional(value) : std::nullopt});
      continue;
    }
    if (history.empty() || history.back().preset != preset) {
      history.push_back({.preset = preset});
    }
    (kind == "undo" ? history.back().back : history.back().forward).push_back(value);
  }
  handover.history = History(std::move(history));
  return handover;
}

/// Pointers to the strings in `text`, each of which ends in a null, and then a null pointer.
std::vector<char*> splitAtNulls(std::string& text) {
  std::vector<char*> strings;
  for (size_t at = 0; at < text.size(); at = text.find('\0', at) + 1) {
    strings.push_back(&text[at]);
  }
  strings.push_back(nullptr);
  return strings;
}

}  // namespace

void restartWith(const Handover& handover) {
  close_range(STDERR_FILENO + 1, ~0U, CLOSE_RANGE_CLOEXEC);  // the old device above all
  fcntl(handover.listener, F_SETFD, 0);
  const std::string descriptor = std::to_string(memfd_create("handover", 0));
  std::ofstream(descriptorPath(descriptor), std::ios::binary) << encodeHandover(handover);

  std::string arguments = readWhole("/proc/self/cmdline");
  std::string own = fmt::format("{}={}", kHandoverVariable, descriptor);
  std::vector<char*> variables{own.data()};
  for (char** variable = environ; *variable; ++variable) {
    if (!std::string_view(*variable).starts_with(kHandoverVariable)) {
      variables.push_back(*variable);
    }
  }
  variables.push_back(nullptr);
  execve("/proc/self/exe", splitAtNulls(arguments).data(), variables.data());
  throw Error(Fault::kInternal, "the server cannot restart itself: {}; start it again", systemCause());
}

std::optional<Handover> receivedHandover() {
  const std::string descriptor = environment(kHandoverVariable);
  if (descriptor.empty()) {
    return std::nullopt;
  }
  const std::string bytes = readWhole(descriptorPath(descriptor));
  close(std::stoi(descriptor));
  prctl(PR_SET_NAME, program_invocation_short_name);  // it is "exe" now, and pkill would not find it
  return decodeHandover(bytes);
}

}  // namespace backline
