#include "footswitch-fw/emulator/chip.hpp"

#include <avr_adc.h>
#include <avr_eeprom.h>
#include <avr_ioport.h>
#include <avr_uart.h>
#include <sim_avr.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#include <algorithm>
#include <utility>

#include "base/error.hpp"

namespace backline::emulator {
namespace {

using std::chrono::microseconds;

constexpr uint32_t kUart = AVR_IOCTL_UART_GETIRQ('0');
constexpr uint32_t kContactPort = AVR_IOCTL_IOPORT_GETIRQ('D');

// Addresses in the ATmega328P's data space.
constexpr size_t kPortB = 0x25;
constexpr size_t kPinD = 0x29;
constexpr size_t kRamStart = 0x100;

constexpr int kSupplyMv = 5000;
constexpr int kNoiseMv = 15;  ///< Three steps of the converter, either way.
constexpr int kMaxBounces = 5;
constexpr int kLongestBounceUs = 500;

constexpr Cycles kByteTime{int64_t{firmware::kCpuHz} * 10 / BACKLINE_BOARD_BAUD};
constexpr size_t kMaxIncomingBytes = 4096;

constexpr uint8_t kUnusedRam = 0xA5;
constexpr std::array<uint8_t, 2> kJumpToSelf{0xFF, 0xCF};

/// A sleeping simavr skips to its next timer, so this one stays close once it is due.
avr_cycle_count_t keepNear(avr_t* /*avr*/, avr_cycle_count_t when, void* /*unused*/) { return when + 8; }

}  // namespace

Chip::Chip(Image image) {
#ifdef __SANITIZE_ADDRESS__
  const __lsan::ScopedDisabler simavr_never_frees_its_irqs;
#endif
  avr_ = avr_make_mcu_by_name("atmega328p");
  avr_global_logger_set([](avr_t*, int, const char*, va_list) {});
  avr_init(avr_);
  avr_->frequency = firmware::kCpuHz;
  avr_->vcc = avr_->avcc = avr_->aref = kSupplyMv;
  avr_->custom.data = this;
  avr_->sleep = [](avr_t* avr, avr_cycle_count_t cycles) {
    static_cast<Chip*>(avr->custom.data)->asleep_ += Cycles(cycles);
  };
  avr_loadcode(avr_, image.data(), static_cast<uint32_t>(image.size()), 0);

  listen<&Chip::onByteSent>(kUart, UART_IRQ_OUTPUT);
  listen<&Chip::onReceiverReady>(kUart, UART_IRQ_OUT_XON);
  listen<&Chip::onReceiverFull>(kUart, UART_IRQ_OUT_XOFF);
  listen<&Chip::onConversion>(AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_OUT_TRIGGER);
  uint32_t no_console = 0;
  avr_ioctl(avr_, AVR_IOCTL_UART_SET_FLAGS('0'), &no_console);
  reboot();
}

Chip::~Chip() {
  avr_terminate(avr_);
  free(avr_);
}

template <void (Chip::*Method)(uint32_t)>
void Chip::listen(uint32_t device, int line) {
  avr_irq_register_notify(
      irq(device, line), [](avr_irq_t*, uint32_t value, void* chip) { (static_cast<Chip*>(chip)->*Method)(value); },
      this);
}

avr_irq_t* Chip::irq(uint32_t device, int line) const { return avr_io_getirq(avr_, device, line); }

void Chip::run(Cycles duration) {
  const Cycles end = now_ + duration;
  while (!edges_.empty() && edges_.begin()->first < end) {
    const auto [at, edge] = *edges_.begin();
    edges_.erase(edges_.begin());
    runUntil(at);
    closed_pins_ = edge.closed ? closed_pins_ | 1U << edge.pin : closed_pins_ & ~(1U << edge.pin);
    drivePins();
  }
  runUntil(end);
}

void Chip::runUntil(Cycles end) {
  if (now_ >= end) {
    return;
  }
  avr_cycle_timer_register(avr_, (end - now_).count(), keepNear, nullptr);
  while (now_ < end) {
    if (avr_->pc == 0) {
      drivePins();  // After a reset simavr has forgotten the levels.
    }
    const avr_cycle_count_t before = avr_->cycle;
    if (const int state = avr_run(avr_); state == cpu_Crashed || state == cpu_Done) {
      throw Error(Fault::kInternal, "the firmware has stopped at address {:#x}; check that it is Backline's", avr_->pc);
    }
    now_ += Cycles(avr_->cycle - std::min(before, avr_->cycle));
  }
  avr_cycle_timer_cancel(avr_, keepNear, nullptr);
}

void Chip::setContact(int contact, bool closed) {
  const unsigned pin = contact == firmware::kSaveContact ? firmware::kSavePin : firmware::kFirstButtonPin + contact;
  std::erase_if(edges_, [pin](const auto& entry) { return entry.second.pin == pin; });
  if (closed == ((closed_pins_ >> pin & 1U) != 0)) {
    return;
  }
  Cycles at = now_;
  edges_.emplace(at, Edge{pin, closed});
  for (int bounces = std::uniform_int_distribution(1, kMaxBounces)(noise_); bounces > 0; --bounces) {
    for (const bool level : {!closed, closed}) {
      at += microseconds(std::uniform_int_distribution(20, kLongestBounceUs)(noise_));
      edges_.emplace(at, Edge{pin, level});
    }
  }
}

void Chip::drivePins() {
  const auto levels = static_cast<uint8_t>(~closed_pins_ & firmware::kContactPins);
  avr_ioport_external_t external{.name = 'D', .mask = firmware::kContactPins, .value = levels};
  avr_ioctl(avr_, AVR_IOCTL_IOPORT_SET_EXTERNAL('D'), &external);
  for (unsigned pin = firmware::kSavePin; pin < 8; ++pin) {
    avr_raise_irq(irq(kContactPort, static_cast<int>(pin)), levels >> pin & 1U);
  }
  avr_->data[kPinD] = (avr_->data[kPinD] & ~firmware::kContactPins) | levels;
}

void Chip::onConversion(uint32_t /*unused*/) {
  for (int channel = 0; channel < firmware::kChannelCount; ++channel) {
    const int noise_mv = std::uniform_int_distribution(-kNoiseMv, kNoiseMv)(noise_);
    avr_raise_irq(irq(AVR_IOCTL_ADC_GETIRQ, channel),
                  std::clamp(static_cast<int>(volts_[channel] * 1000) + noise_mv, 0, kSupplyMv));
  }
}

void Chip::receive(std::span<const uint8_t> bytes) {
  if (incoming_.size() < kMaxIncomingBytes) {
    incoming_.insert(incoming_.end(), bytes.begin(), bytes.end());
  }
  if (!receiver_full_) {
    onReceiverReady(0);
  }
}

void Chip::onReceiverReady(uint32_t /*unused*/) {
  receiver_full_ = false;
  while (!receiver_full_ && !incoming_.empty()) {
    const uint8_t byte = incoming_.front();
    incoming_.pop_front();
    avr_raise_irq(irq(kUart, UART_IRQ_INPUT), byte);
  }
}

void Chip::onReceiverFull(uint32_t full) { receiver_full_ = full != 0; }

void Chip::onByteSent(uint32_t byte) {
  // simavr tells of a byte when the firmware hands it over, and not when it has left.
  line_free_at_ = std::max(line_free_at_, now_) + kByteTime;
  sent_.push_back({static_cast<uint8_t>(byte), line_free_at_});
}

std::vector<Chip::SentByte> Chip::takeSent() { return std::exchange(sent_, {}); }

uint8_t Chip::leds() const { return avr_->data[kPortB] & firmware::kLedPins; }

bool Chip::linkLed() const { return (avr_->data[kPortB] >> firmware::kLinkLedPin & 1U) != 0; }

void Chip::setKey(const frames::Key& key) {
  frames::Key copy = key;
  avr_eeprom_desc_t place{copy.begin(), firmware::kKeyAddress, sizeof copy};
  avr_ioctl(avr_, AVR_IOCTL_EEPROM_SET, &place);
}

frames::Key Chip::key() const {
  frames::Key key{};
  avr_eeprom_desc_t place{key.begin(), firmware::kKeyAddress, sizeof key};
  avr_ioctl(avr_, AVR_IOCTL_EEPROM_GET, &place);
  return key;
}

void Chip::reboot() {
  avr_reset(avr_);
  std::fill(avr_->data + kRamStart, avr_->data + avr_->ramend + 1, kUnusedRam);
  incoming_.clear();
  receiver_full_ = false;
}

void Chip::hang() {
  avr_->pc = kFlashBytes - 2 * kJumpToSelf.size();
  std::ranges::copy(kJumpToSelf, avr_->flash + avr_->pc);
  avr_->state = cpu_Running;
}

size_t Chip::deepestStackBytes() const {
  // The stack grows down towards the variables, which end far below the middle of RAM.
  const uint8_t* const middle = avr_->data + (kRamStart + avr_->ramend) / 2;
  const uint8_t* const end = avr_->data + avr_->ramend + 1;
  return end - std::find_if(middle, end, [](uint8_t byte) { return byte != kUnusedRam; });
}

}  // namespace backline::emulator
