// The envelope of everything on a hardware link: FB FB, TYPE, stuffed DATA (sequence number, payload, CRC), FE FE.
#pragma once

#include "proto/frames/freestanding.hpp"

namespace frames {

enum class Type : uint8_t {
  kSwitch = 1,
  kConfirm = 2,
  kInquire = 3,
  kState = 4,
  kAdjust = 5,
  kSave = 6,
  kFragment = 7,
  kChallenge = 8,
  kAnswer = 9,
};

/// What one encrypted XBee packet carries, so that no frame needs two.
constexpr uint8_t kMaxWireBytes = 66;
/// HEAD, TYPE, sequence number, CRC and TAIL.
constexpr uint8_t kEnvelopeBytes = 11;
constexpr uint8_t kMaxPayloadBytes = kMaxWireBytes - kEnvelopeBytes;

/// A frame as it is sent.
struct Wire {
  Array<uint8_t, kMaxWireBytes> bytes;
  uint8_t size;
};

/// A frame that has passed its CRC. The payload lies in the decoder, until that is given another byte.
struct Frame {
  Type type;
  uint16_t sequence;
  const uint8_t* payload;
  uint8_t size;
};

/// Builds one frame. Numbers go out with their high byte first.
class Writer {
 public:
  Writer(Wire& wire, Type type, uint16_t sequence);

  void field(uint8_t value);
  void field(uint16_t value);

  template <size_t N>
  void field(const Array<uint8_t, N>& bytes) {
    for (const uint8_t byte : bytes) {
      field(byte);
    }
  }

  /// False, with the wire left empty, if the frame has outgrown `kMaxWireBytes`.
  bool finish();

 private:
  void put(uint8_t byte);

  Wire& wire_;
  uint32_t crc_;
  bool overflowed_ = false;
};

/// Takes a payload apart. Fields past its end read as zero.
class Reader {
 public:
  explicit Reader(const Frame& frame) : next_(frame.payload), left_(frame.size) {}

  void field(uint8_t& value);
  void field(uint16_t& value);

  template <size_t N>
  void field(Array<uint8_t, N>& bytes) {
    for (uint8_t& byte : bytes) {
      field(byte);
    }
  }

  [[nodiscard]] bool complete() const { return !overran_; }

 private:
  const uint8_t* next_;
  uint8_t left_;
  bool overran_ = false;
};

/// Finds frames in a stream. HEAD cannot occur within a frame, so no garbage can hide the frame that follows it.
class Decoder {
 public:
  /// True if `byte` has completed a sound frame.
  bool push(uint8_t byte);

  [[nodiscard]] Frame frame() const;

 private:
  [[nodiscard]] bool sound() const;

  Array<uint8_t, kMaxWireBytes - 4> body_{};  ///< All but HEAD and TAIL.
  uint8_t size_ = 0;
  uint8_t previous_ = 0;
  bool inside_ = false;
};

}  // namespace frames
