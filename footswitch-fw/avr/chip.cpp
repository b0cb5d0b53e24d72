#include "footswitch-fw/avr/chip.hpp"

#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/pgmspace.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <util/atomic.h>
#include <util/delay_basic.h>

namespace chip {
namespace {

using namespace firmware;

constexpr uint8_t kTimerPrescale = 64;

const frames::KeySlot kKeySlot PROGMEM = frames::kBlankKeySlot;

volatile Millis clock_ms;
volatile uint8_t closed_pins;  ///< Since they were last taken.
uint8_t converting;
Millis converted_at;

void startConversion() {
  ADMUX = _BV(REFS0) | converting;
  ADCSRA = _BV(ADEN) | _BV(ADSC) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0);
}

}  // namespace

ISR(TIMER0_COMPA_vect) { ++clock_ms; }

ISR(PCINT2_vect) { closed_pins |= ~PIND; }

void start() {
  MCUSR = 0;
  wdt_enable(WDTO_250MS);
  PRR = _BV(PRTWI) | _BV(PRTIM2) | _BV(PRTIM1) | _BV(PRSPI);
  ACSR = _BV(ACD);

  // Unused pins are pulled up too, as a floating input draws current.
  PORTD = 0xFF;
  DDRB = kLedPins | _BV(kLinkLedPin);
  PORTC = static_cast<uint8_t>(0xFF << kChannelCount);
  DIDR0 = _BV(kChannelCount) - 1;
  _delay_loop_2(kCpuHz / 4 / 1000);  // A millisecond, for the pull-ups to charge the cables.
  PCMSK2 = kContactPins;
  PCICR = _BV(PCIE2);

  TCCR0A = _BV(WGM01);
  TCCR0B = _BV(CS01) | _BV(CS00);
  OCR0A = kCpuHz / kTimerPrescale / 1000 - 1;
  TIMSK0 = _BV(OCIE0A);

  startConversion();
  // The deeper modes stop the UART, and the LEDs must follow the server at any moment.
  set_sleep_mode(SLEEP_MODE_IDLE);
  sei();
}

Millis now() {
  Millis time;
  ATOMIC_BLOCK(ATOMIC_FORCEON) { time = clock_ms; }
  return time;
}

uint8_t takeClosedContacts() {
  uint8_t pins;
  ATOMIC_BLOCK(ATOMIC_FORCEON) {
    pins = (closed_pins | ~PIND) & kContactPins;
    closed_pins = 0;
  }
  return pins >> kFirstButtonPin | (pins >> kSavePin & 1) << kSaveContact;
}

bool takeReading(uint8_t& channel, uint16_t& reading) {
  const Millis time = now();
  if (time == converted_at || bit_is_set(ADCSRA, ADSC)) {
    return false;
  }
  converted_at = time;
  channel = converting;
  reading = ADC;
  converting = converting + 1 == kChannelCount ? 0 : converting + 1;
  startConversion();
  return true;
}

void showLeds(uint8_t leds, bool linked) {
  PORTB = leds | (linked ? _BV(kLinkLedPin) : 0) | static_cast<uint8_t>(~(kLedPins | _BV(kLinkLedPin)));
}

frames::Key loadKey() {
  frames::Key key;
  void* const address = reinterpret_cast<void*>(kKeyAddress);
  memcpy_P(&key, &kKeySlot.key, sizeof key);
  if (!frames::isBlank(key)) {
    eeprom_update_block(&key, address, sizeof key);
  }
  eeprom_read_block(&key, address, sizeof key);
  return key;
}

void rest() {
  wdt_reset();
  cli();
  if ((closed_pins & kContactPins) == 0) {
    sleep_enable();
    sei();  // Takes effect after the next instruction, so that no edge slips in before the sleep.
    sleep_cpu();
    sleep_disable();
  }
  sei();
}

}  // namespace chip
