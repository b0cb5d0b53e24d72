#include "tests/server/hardware/support/board_process.hpp"

#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>

#include "base/error.hpp"

namespace backline::test {
namespace {

const std::string& drainInto(std::string& text, const Descriptor& pipe) {
  std::array<char, 1024> buffer{};
  for (ssize_t size = 0; (size = recv(pipe.get(), buffer.data(), buffer.size(), MSG_DONTWAIT)) > 0;) {
    text.append(buffer.data(), size);
  }
  return text;
}

}  // namespace

BoardFolder::BoardFolder() {
  std::string pattern = std::filesystem::temp_directory_path() / "backline-board-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) {
    throw Error(Fault::kFile, "cannot make a temporary folder: {}", systemCause());
  }
  path_ = pattern;
}

BoardFolder::~BoardFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

BoardProcess::BoardProcess(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), BACKLINE_BOARD);
  std::vector<char*> words(arguments.size() + 1);
  std::transform(arguments.begin(), arguments.end(), words.begin(), [](std::string& word) { return word.data(); });

  // Sockets stand in for pipes, because writing to a program that has ended then raises no signal.
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  std::vector<Descriptor> far_ends;
  for (Descriptor* near_end : {&input_, &output_pipe_, &error_pipe_}) {
    std::array<int, 2> ends{-1, -1};
    socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data());
    posix_spawn_file_actions_adddup2(&actions, ends[1], static_cast<int>(far_ends.size()));
    *near_end = Descriptor(ends[0]);
    far_ends.emplace_back(ends[1]);
  }
  const int failure = posix_spawn(&pid_, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    throw Error(Fault::kFile, "cannot run {}; build it first", arguments[0]);
  }
}

BoardProcess::~BoardProcess() {
  if (!exit_code_) {
    kill(pid_, SIGTERM);
    waitpid(pid_, nullptr, 0);
  }
}

void BoardProcess::type(const std::string& commands) const {
  const std::string lines = commands + '\n';
  send(input_.get(), lines.data(), lines.size(), MSG_NOSIGNAL);
}

bool BoardProcess::shows(const std::string& leds) { return output().ends_with("leds " + leds + '\n'); }

const std::string& BoardProcess::output() { return drainInto(output_, output_pipe_); }

const std::string& BoardProcess::errors() { return drainInto(errors_, error_pipe_); }

std::optional<int> BoardProcess::exitCode() {
  if (int status = 0; !exit_code_ && waitpid(pid_, &status, WNOHANG) == pid_) {
    exit_code_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return exit_code_;
}

}  // namespace backline::test
