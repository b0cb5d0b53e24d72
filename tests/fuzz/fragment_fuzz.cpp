// Fragments of any content for both ends of a tunnel, each of which sends back what it gets.
// Links: backline::tunnel
#include "proto/tunnel/acceptor.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace backline::test {
namespace {

constexpr size_t kSmallestLimit = 40;

void echo(const std::shared_ptr<MessageLink>& link) {
  link->start({.on_message = [link](std::string_view message) {
    link->send(std::string(message), message.size() % 2 == 0 ? Lane::kPress : Lane::kBulk);
  }});
}

}  // namespace

void fuzz(FuzzInput input) {
  const tunnel::Channel channel{[](FuzzInput frame) { require(!frame.empty() && frame.size() <= kSmallestLimit); },
                                std::make_shared<tunnel::Pacer>(tunnel::kRadioBitsPerSecond), kSmallestLimit};
  tunnel::Instant now;
  tunnel::Acceptor server(
      channel, {}, [count = 0]() mutable { return ++count; }, echo);
  const auto client = std::make_shared<tunnel::Tunnel>(tunnel::Tunnel::End::kClient, 0, channel, LinkInfo{}, now);
  echo(client);

  // A piece is a pause, a sequence number and a payload.
  while (!input.empty()) {
    const FuzzInput piece = takePiece(input);
    if (piece.size() < 2) {
      continue;
    }
    now += std::chrono::milliseconds(piece[0] * 10);
    const FuzzInput payload = piece.subspan(2);
    const frames::Frame frame{frames::Type::kFragment, piece[1], payload.data(), static_cast<uint8_t>(payload.size())};
    if (const auto fragment = tunnel::parseFragment(frame)) {
      server.receive(*fragment, now);
      client->receive(*fragment, now);
    }
    server.tick(now);
    client->tick(now);
    require(client->backlog() < kMaxRequestBytes);
  }
  client->close();
}

}  // namespace backline::test
