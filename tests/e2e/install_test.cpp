// What `cmake --install` puts outside the checkout.
#include <csignal>
#include <cstring>
#include <sstream>

#include "tests/e2e/command_line.hpp"

namespace backline::test {
namespace {

class Installed : public CommandLine {
 protected:
  void SetUp() override {
    const auto build = std::filesystem::path(backline({})[0]).parent_path().parent_path();
    const Ran ran = run({"cmake", "--install", build / "packaging", "--prefix", prefix});
    ASSERT_EQ(ran.status, 0) << ran.errors;
  }

  const std::string prefix = scratch / "prefix";
  const std::string program = prefix + "/bin/backline";
};

TEST_F(Installed, TheServiceStartsARigThatPlays) {
  const std::string unit = contentsOf(prefix + "/lib/systemd/system/backline.service");
  const size_t start = unit.find("\nExecStart=") + std::strlen("\nExecStart=");
  std::string command = unit.substr(start, unit.find('\n', start) - start);
  command.replace(command.find("/var/lib/backline"), std::strlen("/var/lib/backline"), scratch / "state");
  Process rig({"env", "BACKLINE_OPTIONS=--listen 127.0.0.1 --port 0 --hardware-port 0 --audio demo --output none", "sh",
               "-c", "exec " + prefix + "/bin/" + command});
  eventually([&] { return mentions(rig.errors(), "listening on") || !rig.running(); });
  EXPECT_TRUE(mentions(rig.errors(), "playing \"Clean Room\""));
  EXPECT_EQ(rig.stop(SIGTERM), 0);
}

TEST_F(Installed, EveryCommandIsCompletedAndInTheManPage) {
  const auto complete = [&](const Arguments& words) {
    return run(Arguments{"bash", "-c",
                         R"(. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _backline; echo "${COMPREPLY[@]}")",
                         prefix + "/share/bash-completion/completions/backline", program} +
               words)
        .output;
  };
  EXPECT_EQ(complete({"re"}), "render restore\n");
  EXPECT_EQ(complete({"serve", "--au"}), "--audio\n");
  EXPECT_EQ(complete({"ctl", "add", "tre"}), "tremolo\n");
  const std::string page = contentsOf(prefix + "/share/man/man1/backline.1");
  std::istringstream commands(complete({""}));
  for (std::string command; commands >> command;) {
    EXPECT_TRUE(mentions(page, " " + command));
  }
}

}  // namespace
}  // namespace backline::test
