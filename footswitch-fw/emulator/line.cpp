#include "footswitch-fw/emulator/line.hpp"

#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <pty.h>
#include <sys/socket.h>

#include <array>
#include <chrono>
#include <filesystem>

#include "base/descriptor.hpp"
#include "base/names.hpp"
#include "base/text.hpp"

namespace backline::emulator {
namespace {

namespace fs = std::filesystem;

constexpr size_t kReadBytes = 256;
constexpr std::chrono::milliseconds kRedialInterval{100};
/// A server replies within a second, so a connection this quiet is dead or was never made.
constexpr std::chrono::seconds kSilenceBeforeRedial{5};

class TcpLine final : public Line {
 public:
  TcpLine(const std::string& host, int port) {
    const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    if (getaddrinfo(host.c_str(), std::to_string(port).c_str(), &hints, &found) != 0) {
      throw Error(Fault::kLink, "cannot find the host {}; check its name, or give its address", inQuotes(host));
    }
    addresses_.reset(found);
  }

  std::vector<uint8_t> read() override {
    const auto now = Clock::now();
    if (now >= redial_at_) {
      dial();
      redial_at_ = now + (socket_ ? kSilenceBeforeRedial : kRedialInterval);
    }
    if (!socket_) {
      return {};
    }
    std::vector<uint8_t> bytes(kReadBytes);
    const ssize_t size = recv(socket_.get(), bytes.data(), bytes.size(), 0);
    if (size > 0) {
      redial_at_ = now + kSilenceBeforeRedial;
    } else if (size == 0 || errno != EAGAIN) {
      socket_ = Descriptor();
      redial_at_ = now + kRedialInterval;
    }
    bytes.resize(std::max<ssize_t>(size, 0));
    return bytes;
  }

  void write(std::span<const uint8_t> bytes) override { send(socket_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL); }

 private:
  using Clock = std::chrono::steady_clock;

  /// Tries the host's addresses in turn.
  void dial() {
    address_ = address_ && address_->ai_next ? address_->ai_next : addresses_.get();
    socket_ = Descriptor(socket(address_->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
    const int on = 1;
    setsockopt(socket_.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    if (connect(socket_.get(), address_->ai_addr, address_->ai_addrlen) != 0 && errno != EINPROGRESS) {
      socket_ = Descriptor();
    }
  }

  std::unique_ptr<addrinfo, void (*)(addrinfo*)> addresses_{nullptr, freeaddrinfo};
  const addrinfo* address_ = nullptr;
  Descriptor socket_;
  Clock::time_point redial_at_;
};

class PtyLine final : public Line {
 public:
  explicit PtyLine(fs::path path) : path_(std::move(path)) {
    termios raw{};
    cfmakeraw(&raw);
    raw.c_cflag |= CREAD;
    cfsetspeed(&raw, B115200);
    int near = -1;
    int far = -1;
    std::array<char, 64> name{};
    if (openpty(&near, &far, name.data(), &raw, nullptr) != 0) {
      throw Error(Fault::kLink, "cannot make a pty ({}); use --connect", systemCause());
    }
    near_ = Descriptor(near);
    far_ = Descriptor(far);
    device_ = name.data();
    fcntl(near, F_SETFL, O_NONBLOCK);

    std::error_code failure;
    if (fs::read_symlink(path_, failure).parent_path() == device_.parent_path()) {
      fs::remove(path_, failure);  // Left by a board that was killed.
    }
    fs::create_symlink(device_, path_, failure);
    if (failure) {
      throw Error(Fault::kFile, "cannot put a pty at {} ({}); name a new path in a folder that you may write to",
                  inQuotes(path_.string()), failure.message());
    }
  }

  ~PtyLine() override {
    std::error_code ignored;
    if (fs::read_symlink(path_, ignored) == device_) {
      fs::remove(path_, ignored);
    }
  }

  std::vector<uint8_t> read() override {
    std::vector<uint8_t> bytes(kReadBytes);
    bytes.resize(std::max<ssize_t>(::read(near_.get(), bytes.data(), bytes.size()), 0));
    return bytes;
  }

  void write(std::span<const uint8_t> bytes) override {
    [[maybe_unused]] const ssize_t written = ::write(near_.get(), bytes.data(), bytes.size());
  }

 private:
  fs::path path_;
  fs::path device_;
  Descriptor near_;
  Descriptor far_;  ///< Held open, so that the line outlasts a server.
};

}  // namespace

std::unique_ptr<Line> tcpLine(const std::string& host_and_port) {
  const size_t colon = host_and_port.rfind(':');
  if (colon == std::string::npos || colon == 0) {
    throw Error(Fault::kMalformed, "{} is not HOST:PORT; write it like 127.0.0.1:7341", inQuotes(host_and_port));
  }
  std::string host = host_and_port.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']')) {
    host = host.substr(1, host.size() - 2);
  }
  return std::make_unique<TcpLine>(host, parseInteger(host_and_port.substr(colon + 1), "the port", 1, 65535));
}

std::unique_ptr<Line> ptyLine(const std::string& path) { return std::make_unique<PtyLine>(path); }

}  // namespace backline::emulator
