// Footswitches, pedals and controllers on cables, radios and Wi-Fi serial modules, as the rig sees them.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "proto/link/message_link.hpp"

namespace backline::hardware {

enum class DeviceKind { kFootswitch, kPedal, kController };

struct Device {
  uint32_t number = 0;  ///< Unique in a hub, from the device's appearance to its loss.
  DeviceKind kind = DeviceKind::kFootswitch;
  /// The same after a restart of either end: "radio:0013A200400A0127", "serial:/dev/ttyUSB0", "key:5C0FFEE5" or, on
  /// TCP without a key, "tcp:127.0.0.1". A waiting device merely claims it.
  std::string identity;
  LinkInfo::Medium medium = LinkInfo::Medium::kSerial;
  std::string address;
  std::optional<uint64_t> radio;  ///< What `Listener::adopted` is asked about.
  bool waiting = false;           ///< Not admitted: it can read and change nothing.
  int quality_percent = 100;      ///< The share of recent frames that got through.
  std::optional<int> battery_mv;

  bool operator==(const Device&) const = default;
};

/// A press may grow into a long press or a chord. Whatever it became is ended by exactly one release, at the latest
/// just before the device is lost or revoked. A chord takes over both of its buttons.
struct Gesture {
  enum class Kind { kPress, kLongPress, kChord, kRelease };

  Kind kind = Kind::kPress;
  int button = 0;        ///< From 0. The lower button of a chord.
  int other_button = 0;  ///< The higher button of a chord; otherwise the same as `button`.
  /// A long press or a chord whose first edge was the last press that this device made, and was not `restored`: take
  /// back what that press did.
  bool undoes_press = false;
  /// Found out afterwards, following lost frames or a restart. Begin or end what lasts while a switch is down, and do
  /// nothing else. A restored long press comes after a restored press.
  bool restored = false;
  Kind ends = Kind::kPress;  ///< What a release ends.

  bool operator==(const Gesture&) const = default;
};

enum class Input { kKnob, kExpression };

struct Movement {
  Input input = Input::kKnob;
  float position = 0;     ///< From 0 to 1.
  bool restored = false;  ///< Where the input stood when the device joined; nobody need have touched it.
};

using BoardKey = std::array<uint8_t, 16>;

/// Reads the 32 hex digits that `backline-board --write-image` prints, or throws.
BoardKey parseBoardKey(std::string_view text);

/// The `Device::identity` of a board that holds `key`. It gives nothing of the key away.
std::string identityOf(const BoardKey& key);

/// The rig's side. It is called on the hub's thread, never from within a call to the hub, and must not throw.
class Listener {
 public:
  virtual ~Listener() = default;

  virtual void deviceAppeared(const Device& device) = 0;
  virtual void deviceChanged(const Device& device) = 0;
  virtual void deviceLost(const Device& device) = 0;

  /// `leds` is asked as soon as this returns, and the answer goes out with the confirmation.
  virtual void gestureMade(const Device& device, const Gesture& gesture) = 0;
  virtual void inputMoved(const Device& device, const Movement& movement) = 0;
  virtual void saveRequested(const Device& device) = 0;
  virtual void clientArrived(const Device& device, std::shared_ptr<MessageLink> link) = 0;

  /// Bit 0 is the first LED. A footswitch has four and a pedal one.
  virtual uint8_t leds(const Device& device) = 0;

  virtual bool adopted(uint64_t radio) = 0;

  /// The key whose `identityOf` is `identity`, if the user has entered it.
  virtual std::optional<BoardKey> keyOf(const std::string& identity) = 0;
};

struct SerialOptions {
  std::string path;
  int baud = 115200;  ///< A standard rate from 9600 to 230400.
  int api_mode = 0;   ///< For an XBee: 1 or 2, or 0 to ask the radio.
};

struct HubOptions {
  std::vector<SerialOptions> serial;
  std::vector<SerialOptions> xbee;
  std::string listen_address = "127.0.0.1";  ///< Numeric, IPv4 or IPv6.
  std::optional<uint16_t> port;              ///< 0 takes any free port; nothing leaves TCP off.
  bool trust_loopback = true;                ///< Off, loopback is treated as any other address.
};

/// Lives on the thread that runs `io`, and must not outlive `io` or `listener`.
class HardwareHub {
 public:
  /// Throws if the port is taken or a path is no serial device. A missing adapter is logged and waited for.
  HardwareHub(boost::asio::io_context& io, Listener& listener, const HubOptions& options);

  /// Closes the clients' links. Calls neither the listener nor the links' handlers.
  ~HardwareHub();

  /// The TCP port, or 0 if there is none.
  [[nodiscard]] uint16_t port() const;

  /// The LEDs may have changed. Cheap enough to call after every change to the rig.
  void refreshLeds();

  /// Asks again about every radio and key. No further frame is taken from a device that has lost its admission.
  void reviewAdmissions();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace backline::hardware
