#include "tests/server/hardware/support/xbee_network.hpp"

#include <fcntl.h>
#include <pty.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "base/error.hpp"

namespace backline::test {
namespace {

enum Delivery : uint8_t { kSent = 0x00, kNoNetworkAck = 0x21, kNoSuchAddress = 0x24, kTooLarge = 0x74 };

constexpr uint64_t kBroadcast = 0xFFFF;
constexpr uint16_t kNoShortAddress = 0xFFFE;

uint8_t highByte(size_t value) { return static_cast<uint8_t>(value >> 8U); }
uint8_t lowByte(uint64_t value) { return static_cast<uint8_t>(value); }

}  // namespace

XbeeNetwork::XbeeNetwork(XbeeConditions conditions)
    : conditions_(conditions), thread_([this](const std::stop_token& stop) {
        for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
          const std::scoped_lock lock(mutex_);
          for (Module& module : modules_) {
            serve(module);
          }
          for (; !air_.empty() && air_.front().lands_at <= Clock::now(); air_.pop_front()) {
            land(air_.front());
          }
        }
      }) {}

XbeeNetwork::Module& XbeeNetwork::add(uint64_t address, int api_mode) {
  const auto short_address = static_cast<uint16_t>(address == kCoordinatorAddress ? 0 : 0x7D10 + modules_.size());
  modules_.push_back({address, short_address, api_mode});
  return modules_.back();
}

std::string XbeeNetwork::addRadio(uint64_t address, int api_mode) {
  termios raw{};
  cfmakeraw(&raw);
  std::array<int, 2> ends{};
  std::array<char, 64> path{};
  if (openpty(ends.data(), &ends[1], path.data(), &raw, nullptr) != 0) {
    throw Error(Fault::kLink, "cannot make a pty: {}", systemCause());
  }
  for (const int end : ends) {
    fcntl(end, F_SETFD, FD_CLOEXEC);
    fcntl(end, F_SETFL, O_NONBLOCK);
  }
  const std::scoped_lock lock(mutex_);
  Module& module = add(address, api_mode);
  module.uart = Descriptor(ends[0]);
  module.held_open = Descriptor(ends[1]);
  return path.data();
}

void XbeeNetwork::attach(uint64_t address, const std::string& path) {
  const std::scoped_lock lock(mutex_);
  add(address, kTransparent).board_path = path;
}

void XbeeNetwork::setInRange(uint64_t address, bool in_range) {
  const std::scoped_lock lock(mutex_);
  std::ranges::find(modules_, address, &Module::address)->in_range = in_range;
}

int XbeeNetwork::misuses() const {
  const std::scoped_lock lock(mutex_);
  return misuses_;
}

XbeeNetwork::Bytes XbeeNetwork::frame(const Bytes& data, int api_mode) {
  Bytes body = data;
  body.push_back(0xFF - lowByte(std::accumulate(data.begin(), data.end(), 0U)));
  body.insert(body.begin(), {highByte(data.size()), lowByte(data.size())});
  Bytes wire{0x7E};
  for (const uint8_t byte : body) {
    const bool special = api_mode == 2 && (byte == 0x7E || byte == 0x7D || byte == 0x11 || byte == 0x13);
    wire.insert(wire.end(), special ? 1 : 0, 0x7D);
    wire.push_back(special ? byte ^ 0x20U : byte);
  }
  return wire;
}

std::optional<XbeeNetwork::Bytes> XbeeNetwork::unframe(Bytes& input, int api_mode) {
  while (true) {
    input.erase(input.begin(), std::ranges::find(input, 0x7E));
    Bytes body;
    size_t next = 1;
    while (body.size() < 2 || body.size() < body[0] * 256U + body[1] + 3) {
      const bool escaped = api_mode == 2 && next < input.size() && input[next] == 0x7D;
      next += escaped ? 2 : 1;
      if (next > input.size()) {
        return std::nullopt;
      }
      body.push_back(escaped ? input[next - 1] ^ 0x20U : input[next - 1]);
    }
    // A frame counts only if it is exactly what the manual would have for its data, escapes and checksum included.
    const Bytes data(body.begin() + 2, body.end() - 1);
    const Bytes wire(input.begin(), input.begin() + static_cast<ptrdiff_t>(next));
    input.erase(input.begin(), input.begin() + static_cast<ptrdiff_t>(next));
    if (wire == frame(data, api_mode)) {
      return data;
    }
  }
}

void XbeeNetwork::serve(Module& module) {
  if (!module.uart) {
    module.uart = Descriptor(open(module.board_path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  }
  std::array<uint8_t, 512> buffer{};
  const ssize_t size = read(module.uart.get(), buffer.data(), buffer.size());
  if (size > 0) {
    module.input.insert(module.input.end(), buffer.begin(), buffer.begin() + size);
  } else if (!module.board_path.empty() && (size == 0 || errno != EAGAIN)) {
    module.uart = Descriptor();
  }

  if (module.api_mode != kTransparent) {
    while (const auto request = unframe(module.input, module.api_mode)) {
      obey(module, *request);
    }
    return;
  }
  // A transparent radio sends when a packet is full or the line pauses, wherever in a frame that falls.
  while (module.input.size() >= conditions_.payload_limit || (size <= 0 && !module.input.empty())) {
    const auto end =
        module.input.begin() + static_cast<ptrdiff_t>(std::min(module.input.size(), conditions_.payload_limit));
    launch(module, module.address == kCoordinatorAddress ? modules_.back().address : 0, 0,
           Bytes(module.input.begin(), end));
    module.input.erase(module.input.begin(), end);
  }
}

void XbeeNetwork::obey(Module& module, const Bytes& request) {
  if (request.size() >= 4 && request[0] == 0x08 && request[1] != 0) {
    const std::string name(request.begin() + 2, request.begin() + 4);
    if (name == "AP") {
      emit(module, {0x88, request[1], 'A', 'P', 0, lowByte(module.api_mode)});
    } else if (name == "NP") {
      emit(module, {0x88, request[1], 'N', 'P', 0, 0, lowByte(conditions_.payload_limit)});
    } else {
      emit(module, {0x88, request[1], request[2], request[3], 2});  // An invalid command.
    }
  } else if (request.size() >= 14 && request[0] == 0x10) {
    uint64_t to = 0;
    for (size_t index = 2; index < 10; ++index) {
      to = to * 256 + request[index];
    }
    const bool too_large = request.size() - 14 > conditions_.payload_limit;
    misuses_ += too_large || to == kBroadcast ? 1 : 0;
    if (too_large) {
      report(module, request[1], kNoShortAddress, kTooLarge);
    } else {
      launch(module, to, request[1], Bytes(request.begin() + 14, request.end()));
    }
  }
}

void XbeeNetwork::launch(Module& from, uint64_t to, uint8_t frame_id, Bytes payload) {
  const auto airtime = std::chrono::microseconds(8'000'000 * payload.size() / conditions_.bits_per_second);
  const auto start = air_.empty() ? Clock::now() : air_.back().lands_at;
  air_.push_back({&from, to == 0 ? kCoordinatorAddress : to, frame_id, std::move(payload), start + airtime});
}

void XbeeNetwork::land(const Packet& packet) {
  const Module& from = *packet.from;
  const auto to = std::ranges::find(modules_, packet.to, &Module::address);
  if (to == modules_.end()) {
    report(from, packet.frame_id, kNoShortAddress, kNoSuchAddress);
    return;
  }
  if (!from.in_range || !to->in_range || std::bernoulli_distribution(conditions_.loss)(random_)) {
    report(from, packet.frame_id, to->short_address, kNoNetworkAck);
    return;
  }
  Bytes data = packet.payload;
  if (to->api_mode != kTransparent) {
    data.insert(data.begin(), {highByte(from.short_address), lowByte(from.short_address), 0x01});
    for (unsigned shift = 0; shift < 64; shift += 8) {
      data.insert(data.begin(), lowByte(from.address >> shift));
    }
    data.insert(data.begin(), 0x90);
  }
  emit(*to, data);
  report(from, packet.frame_id, to->short_address, kSent);
}

void XbeeNetwork::report(const Module& module, uint8_t frame_id, uint16_t short_address, uint8_t delivery) {
  if (frame_id != 0) {
    emit(module, {0x8B, frame_id, highByte(short_address), lowByte(short_address), 0, delivery, 0});
  }
}

void XbeeNetwork::emit(const Module& module, const Bytes& data) {
  const Bytes wire = module.api_mode == kTransparent ? data : frame(data, module.api_mode);
  [[maybe_unused]] const ssize_t written = write(module.uart.get(), wire.data(), wire.size());
}

}  // namespace backline::test
