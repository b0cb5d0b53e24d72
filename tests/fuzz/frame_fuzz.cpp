// Noise for the decoder, and sound frames of any content for both ends of the board protocol.
// Links: backline::hardware backline::firmware
#include "footswitch-fw/logic/board.hpp"
#include "server/hardware/board_session.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace backline::test {
namespace {

/// Requires that every hold is released once.
struct Referee : hardware::BoardSession::Owner {
  bool admit(const hardware::Credentials& /*credentials*/) override { return true; }
  void inputMoved(const hardware::Movement& move) override { require(move.position >= 0 && move.position <= 1); }
  void saveRequested() override {}
  uint8_t leds() override { return static_cast<uint8_t>(down); }
  void gestureMade(const hardware::Gesture& gesture) override {
    const unsigned buttons = 1U << gesture.button | 1U << gesture.other_button;
    const bool release = gesture.kind == hardware::Gesture::Kind::kRelease;
    require(buttons < 16 && (!release || (down & buttons) == buttons));
    down = release ? down & ~buttons : down | buttons;
  }

  unsigned down = 0;
};

}  // namespace

void fuzz(FuzzInput input) {
  frames::Decoder decoder;
  for (const uint8_t byte : input) {
    require(!decoder.push(byte) || decoder.frame().size <= frames::kMaxPayloadBytes);
  }

  Referee referee;
  const tunnel::Channel channel{[](FuzzInput frame) { require(!frame.empty()); },
                                std::make_shared<tunnel::Pacer>(1000)};
  hardware::BoardSession session(referee, channel, [count = 0]() mutable { return ++count; }, {});
  firmware::Board board(frames::Model::kFootswitch, {}, 0);
  std::chrono::milliseconds now{0};

  // A piece is a pause, a type, a sequence number and a payload. The CRC is put on here, as no fuzzer would find it.
  while (!input.empty()) {
    const FuzzInput piece = takePiece(input);
    if (piece.size() < 3) {
      continue;
    }
    now += std::chrono::milliseconds(piece[0] * 10);
    frames::Wire wire{};
    frames::Writer writer(wire, static_cast<frames::Type>(piece[1]), piece[2]);
    for (const uint8_t byte : piece.subspan(3)) {
      writer.field(byte);
    }
    if (!writer.finish()) {
      continue;
    }
    const auto board_now = static_cast<firmware::Millis>(now.count());
    bool found = false;
    for (const uint8_t byte : tunnel::bytesOf(wire)) {
      found = decoder.push(byte);
      board.receive(byte, board_now);
    }
    const frames::Frame frame = decoder.frame();
    require(found && std::ranges::equal(FuzzInput(frame.payload, frame.size), piece.subspan(3)));
    session.receive(frame, tunnel::Instant(now));
    session.tick(tunnel::Instant(now));
    board.sense(piece[2], board_now);
    require(!board.link().next(wire, board_now) || wire.size > 0);
  }
  session.end();
  require(referee.down == 0);
}

}  // namespace backline::test
