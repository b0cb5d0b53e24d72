#include "tests/stage/process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

namespace backline::test {

bool eventually(const std::function<bool()>& condition) {
  for (const auto end = std::chrono::steady_clock::now() + kPatience; !condition();) {
    if (std::chrono::steady_clock::now() > end) {
      return false;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return true;
}

Process::Process(const Arguments& arguments, const std::string& home) {
  const std::string folder = home.empty() ? scratch_ / "home" : home;
  Arguments words = Arguments{"env", "XDG_DATA_HOME=" + folder, "XDG_CONFIG_HOME=" + folder, "XDG_CACHE_HOME=" + folder,
                              "DBUS_SYSTEM_BUS_ADDRESS=unix:path=" + folder + "/no-bus"} +
                    arguments;
  std::vector<char*> pointers;
  for (std::string& word : words) {
    pointers.push_back(word.data());
  }
  pointers.push_back(nullptr);
  const std::string out = scratch_ / "out";
  const std::string err = scratch_ / "err";
  pid_ = fork();
  if (pid_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(creat(out.c_str(), S_IRUSR | S_IWUSR), STDOUT_FILENO);
    dup2(creat(err.c_str(), S_IRUSR | S_IWUSR), STDERR_FILENO);
    close_range(STDERR_FILENO + 1, ~0U, 0);
    execvp(pointers[0], pointers.data());
    _exit(127);
  }
}

Process::~Process() {
  if (stop(SIGTERM) < 0) {
    stop(SIGKILL);
  }
}

bool Process::running() {
  if (int status = 0; !status_ && waitpid(pid_, &status, WNOHANG) == pid_) {
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return !status_;
}

int Process::wait() {
  eventually([this] { return !running(); });
  return status_.value_or(-1);
}

int Process::stop(int signal) {
  if (running()) {
    kill(pid_, signal);
  }
  return wait();
}

double Process::megabytes(const std::string& field) const {
  const std::string status = contentsOf("/proc/" + std::to_string(pid_) + "/status");
  const size_t at = status.find(field + ":");
  return at == std::string::npos ? 0 : std::stod(status.substr(at + field.size() + 1)) * 1024 / 1e6;
}

Ran run(const Arguments& arguments, const std::string& home) {
  Process process(arguments, home);
  const int status = process.wait();
  return {status, process.output(), process.errors()};
}

Arguments backline(Arguments arguments) {
  arguments.insert(arguments.begin(), BACKLINE_PROGRAM);
  return arguments;
}

Arguments operator+(Arguments first, const Arguments& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace backline::test
