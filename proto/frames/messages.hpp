// What a board and the server say to each other. Each payload lists its fields once, for writing and for reading.
#pragma once

#include "proto/frames/codec.hpp"
#include "proto/frames/holds.hpp"
#include "proto/frames/key.hpp"

namespace frames {

/// A press older than this would surprise the player more than a press that is lost.
constexpr int16_t kMaxAgeMs = 1000;
/// After this much silence both ends give the link up, and holds end.
constexpr int16_t kLinkTimeoutMs = 2000;

constexpr uint8_t kInputCount = 2;
constexpr uint16_t kInputFullScale = 1000;
using Positions = Array<uint16_t, kInputCount>;

enum class Model : uint8_t { kFootswitch = 1, kPedal = 2 };

/// Opens every payload but a fragment's.
struct Stamp {
  uint16_t session;   ///< Chosen by the server, so that nothing from before a restart counts. 0 is none.
  uint16_t clock_ms;  ///< The server's clock; from a board, what it must at least read by now.
};

/// An event's age in steps of 8 ms, rounded up, and a flag for one that was already sent in an earlier session.
using Age = uint8_t;
constexpr uint8_t kAgeStepMs = 8;
constexpr Age kCarriedOver = 0x80;

/// The oldest unconfirmed changes of the buttons. Changes and saves are events, and are numbered together.
struct Switch {
  static constexpr Type kType = Type::kSwitch;
  static constexpr uint8_t kMaxChanges = 3;  ///< More would take over 3 ms to send.

  struct Change {
    Holds holds;
    Age age;
  };

  Stamp stamp;
  uint8_t first_event;
  Holds before;
  uint8_t count;
  Array<Change, kMaxChanges> changes;

  template <typename Io, typename Self>
  static bool fields(Io& io, Self& self) {
    io.field(self.first_event);
    io.field(self.before);
    io.field(self.count);
    for (uint8_t index = 0; index < self.count && index < kMaxChanges; ++index) {
      io.field(self.changes[index].holds);
      io.field(self.changes[index].age);
    }
    return self.count <= kMaxChanges;
  }
};

struct Save {
  static constexpr Type kType = Type::kSave;

  Stamp stamp;
  uint8_t event;
  Age age;

  template <typename Io, typename Self>
  static bool fields(Io& io, Self& self) {
    io.field(self.event);
    io.field(self.age);
    return true;
  }
};

/// Where the analog inputs stand.
struct Adjust {
  static constexpr Type kType = Type::kAdjust;

  Stamp stamp;
  uint8_t revision;
  Positions positions;

  template <typename Io, typename Self>
  static bool fields(Io& io, Self& self) {
    io.field(self.revision);
    io.field(self.positions[0]);
    io.field(self.positions[1]);
    return self.positions[0] <= kInputFullScale && self.positions[1] <= kInputFullScale;
  }
};

/// The server's reply to a switch, a save or an adjust.
struct Confirm {
  static constexpr Type kType = Type::kConfirm;

  Stamp stamp;
  uint8_t next_event;
  uint8_t revision;
  uint8_t leds;

  template <typename Io, typename Self>
  static bool fields(Io& io, Self& self) {
    io.field(self.next_event);
    io.field(self.revision);
    io.field(self.leds);
    return true;
  }
};

/// A board's heartbeat.
struct Inquire {
  static constexpr Type kType = Type::kInquire;

  Stamp stamp;
  uint8_t first_event;
  uint8_t unconfirmed;
  Holds holds;
  uint8_t leds;
  uint16_t battery_mv;  ///< 0 without a battery.

  template <typename Io, typename Self>
  static bool fields(Io& io, Self& self) {
    io.field(self.first_event);
    io.field(self.unconfirmed);
    io.field(self.holds);
    io.field(self.leds);
    io.field(self.battery_mv);
    return true;
  }
};

/// The server's reply to an inquire or an answer, and its news when the LEDs change.
struct State {
  static constexpr Type kType = Type::kState;

  Stamp stamp;
  uint8_t leds;
  uint8_t wants_reply;

  template <typename Io, typename Self>
  static bool fields(Io& io, Self& self) {
    io.field(self.leds);
    io.field(self.wants_reply);
    return true;
  }
};

/// The server's reply to a session that it does not know. The stamp offers a new one.
struct Challenge {
  static constexpr Type kType = Type::kChallenge;

  Stamp stamp;
  uint16_t replaces;
  Word nonce;

  template <typename Io, typename Self>
  static bool fields(Io& io, Self& self) {
    io.field(self.replaces);
    io.field(self.nonce);
    return true;
  }
};

struct Answer {
  static constexpr Type kType = Type::kAnswer;

  Stamp stamp;
  uint8_t model;
  uint8_t first_event;
  KeyName key_name;
  Word proof;

  template <typename Io, typename Self>
  static bool fields(Io& io, Self& self) {
    io.field(self.model);
    io.field(self.first_event);
    io.field(self.key_name);
    io.field(self.proof);
    return self.model == static_cast<uint8_t>(Model::kFootswitch) || self.model == static_cast<uint8_t>(Model::kPedal);
  }
};

template <typename Io, typename MaybeConstStamp>
void stampFields(Io& io, MaybeConstStamp& stamp) {
  io.field(stamp.session);
  io.field(stamp.clock_ms);
}

/// Every message fits, however much of it must be stuffed.
template <typename Message>
void encode(const Message& message, uint16_t sequence, Wire& wire) {
  Writer writer(wire, Message::kType, sequence);
  stampFields(writer, message.stamp);
  Message::fields(writer, message);
  writer.finish();
}

/// False for another type, a short payload or a value out of range. Further bytes are left for later versions.
template <typename Message>
bool decode(const Frame& frame, Message& message) {
  if (frame.type != Message::kType) {
    return false;
  }
  Reader reader(frame);
  stampFields(reader, message.stamp);
  return Message::fields(reader, message) && reader.complete();
}

}  // namespace frames
