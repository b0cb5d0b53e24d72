// The firmware of both boards. The build sets BACKLINE_BOARD_MODEL.
#include "footswitch-fw/avr/chip.hpp"
#include "footswitch-fw/avr/uart.hpp"

namespace {

void serve(firmware::Board& board) {
  const firmware::Millis now = chip::now();

  // A press goes out before anything else is looked at.
  board.sense(chip::takeClosedContacts(), now);
  const bool urgent = board.link().urgent();
  if (urgent) {
    uart::cutIn();
  }
  if ((urgent || !uart::busy()) && board.link().next(uart::wire(), now)) {
    uart::send();
  }

  for (uint8_t byte = 0; uart::take(byte);) {
    board.receive(byte, now);
  }
  uint8_t channel = 0;
  uint16_t reading = 0;
  if (chip::takeReading(channel, reading)) {
    board.measure(channel, reading);
  }
  chip::showLeds(board.leds(now), board.link().linked());
}

}  // namespace

int main() {
  chip::start();
  // Static, so that the build's check of RAM counts it.
  static firmware::Board board(frames::Model::BACKLINE_BOARD_MODEL, chip::loadKey(), chip::takeClosedContacts());
  uart::start();
  while (true) {
    serve(board);
    chip::rest();
  }
}
