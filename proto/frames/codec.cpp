#include "proto/frames/codec.hpp"

namespace frames {
namespace {

constexpr uint8_t kHead = 0xFB;
constexpr uint8_t kEscape = 0xFD;
constexpr uint8_t kTail = 0xFE;
constexpr uint8_t kEscapeFlip = 0x20;

constexpr uint8_t kPayloadOffset = 3;
constexpr uint8_t kCrcBytes = 4;

// The CRC-32 of zlib. A transparent radio that loses a packet splices two frames, and 16 bits would pass one such
// splice in 65,536. Run on over its own value, low byte first, the register always ends at the residue.
constexpr uint32_t kCrcStart = 0xFFFFFFFF;
constexpr uint32_t kCrcPolynomial = 0xEDB88320;
constexpr uint32_t kCrcResidue = 0xDEBB20E3;

uint32_t crcWith(uint32_t crc, uint8_t byte) {
  crc ^= byte;
  for (uint8_t bit = 0; bit < 8; ++bit) {
    const bool carry = (crc & 1U) != 0;
    crc >>= 1U;
    if (carry) {
      crc ^= kCrcPolynomial;
    }
  }
  return crc;
}

}  // namespace

Writer::Writer(Wire& wire, Type type, uint16_t sequence) : wire_(wire), crc_(kCrcStart) {
  wire_.size = 0;
  put(kHead);
  put(kHead);
  field(static_cast<uint8_t>(type));
  field(sequence);
}

void Writer::field(uint8_t value) {
  crc_ = crcWith(crc_, value);
  if (value == kHead || value == kEscape || value == kTail) {
    put(kEscape);
    value ^= kEscapeFlip;
  }
  put(value);
}

void Writer::field(uint16_t value) {
  field(static_cast<uint8_t>(value >> 8U));
  field(static_cast<uint8_t>(value));
}

bool Writer::finish() {
  uint32_t crc = ~crc_;
  for (uint8_t index = 0; index < kCrcBytes; ++index, crc >>= 8U) {
    field(static_cast<uint8_t>(crc));
  }
  put(kTail);
  put(kTail);
  if (overflowed_) {
    wire_.size = 0;
  }
  return !overflowed_;
}

void Writer::put(uint8_t byte) {
  if (wire_.size == kMaxWireBytes) {
    overflowed_ = true;
  } else {
    wire_.bytes[wire_.size++] = byte;
  }
}

void Reader::field(uint8_t& value) {
  if (left_ == 0) {
    overran_ = true;
    value = 0;
  } else {
    --left_;
    value = *next_++;
  }
}

void Reader::field(uint16_t& value) {
  uint8_t high = 0;
  uint8_t low = 0;
  field(high);
  field(low);
  value = static_cast<uint16_t>(high * 256U + low);
}

bool Decoder::push(uint8_t byte) {
  const uint8_t previous = previous_;
  previous_ = byte;
  if (byte == kHead) {
    inside_ = previous == kHead;
    size_ = 0;
    return false;
  }
  if (!inside_) {
    return false;
  }
  if (previous == kTail) {
    inside_ = false;
    return byte == kTail && sound();
  }
  if (byte == kTail || byte == kEscape) {
    inside_ = previous != kEscape;
  } else if (size_ == sizeof body_) {
    inside_ = false;
  } else {
    body_[size_++] = previous == kEscape ? byte ^ kEscapeFlip : byte;
  }
  return false;
}

bool Decoder::sound() const {
  uint32_t crc = kCrcStart;
  for (uint8_t index = 0; index < size_; ++index) {
    crc = crcWith(crc, body_[index]);
  }
  return size_ >= kPayloadOffset + kCrcBytes && crc == kCrcResidue;
}

Frame Decoder::frame() const {
  return {static_cast<Type>(body_[0]), static_cast<uint16_t>(body_[1] * 256U + body_[2]), &body_[kPayloadOffset],
          static_cast<uint8_t>(size_ - kPayloadOffset - kCrcBytes)};
}

}  // namespace frames
