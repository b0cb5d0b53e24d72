#include "tests/stage/served_rig.hpp"

#include "proto/link/tcp.hpp"
#include "storage/database.hpp"

namespace backline::test {

ServedRig::ServedRig(Arguments given, const storage::Writes& library) : options(std::move(given)) {
  storage::Database(database(), library).commit({});
  start();
}

void ServedRig::start() {
  process.emplace(backline({"serve", "--db", database(), "--listen", "127.0.0.1", "--port", std::to_string(port),
                            "--hardware-port", "0"}) +
                  options);
  const auto number_after = [&](const std::string& words) {
    const std::string log = process->errors();
    const size_t at = log.find(words);
    return static_cast<uint16_t>(at == std::string::npos ? 0 : std::stoi(log.substr(at + words.size())));
  };
  eventually([&] { return number_after("listening on 127.0.0.1:") != 0 || !process->running(); });
  port = number_after("listening on 127.0.0.1:");
  hardware_port = number_after("hardware port ");
  if (port == 0) {
    throw std::runtime_error("the server did not start: " + process->errors());
  }
}

std::unique_ptr<Remote> ServedRig::connect(Client::Handlers handlers) const {
  return std::make_unique<Remote>(Client::Options{tcpDialer({"127.0.0.1", port})}, std::move(handlers));
}

Ran ServedRig::ctl(const Arguments& words) const {
  return run(backline({"ctl", "--server", address()}) + words, scratch / "home");
}

bool until(Remote& remote, const std::function<bool()>& condition) {
  return remote.loop().runUntil(condition, kPatience);
}

}  // namespace backline::test
