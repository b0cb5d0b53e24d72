#include "footswitch-fw/avr/uart.hpp"

#include <avr/interrupt.h>

#include "footswitch-fw/avr/wiring.hpp"

namespace uart {
namespace {

constexpr uint32_t kBaud = BACKLINE_BOARD_BAUD;
constexpr uint8_t kHeadBytes = 2;
constexpr uint8_t kListening = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);

/// Holds 2.7 ms of input at 115200 baud. What overflows it fails its CRC and is sent again.
constexpr uint8_t kInboxBytes = 32;

volatile uint8_t inbox[kInboxBytes];
volatile uint8_t received;
uint8_t taken;

frames::Wire outgoing;
volatile uint8_t sent;
volatile uint8_t send_end;
bool head_sent;

void sendUpTo(uint8_t end) {
  __asm__ volatile("" ::: "memory");  // The frame must be in memory before the interrupt reads it.
  send_end = end;
  UCSR0B = kListening | _BV(UDRIE0);
}

}  // namespace

ISR(USART_RX_vect) { inbox[received++ % kInboxBytes] = UDR0; }

ISR(USART_UDRE_vect) {
  UDR0 = outgoing.bytes[sent++];
  if (sent == send_end) {
    UCSR0B = kListening;
  }
}

void start() {
  UCSR0A = _BV(U2X0);
  UBRR0 = (firmware::kCpuHz / 8 + kBaud / 2) / kBaud - 1;
  UCSR0B = kListening;
}

bool take(uint8_t& byte) {
  if (taken == received) {
    return false;
  }
  byte = inbox[taken++ % kInboxBytes];
  return true;
}

bool busy() { return bit_is_set(UCSR0B, UDRIE0); }

void cutIn() {
  UCSR0B = kListening;
  sent = 0;
  sendUpTo(kHeadBytes);  // The last frame has left its HEAD in the buffer.
  head_sent = true;
}

frames::Wire& wire() { return outgoing; }

void send() {
  if (!head_sent) {
    sent = 0;
  }
  head_sent = false;
  sendUpTo(outgoing.size);
}

}  // namespace uart
