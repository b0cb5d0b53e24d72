#include <gmock/gmock.h>

#include "proto/xbee/radio.hpp"
#include "tests/server/hardware/support/hex.hpp"
#include "tests/server/hardware/support/xbee_network.hpp"
#include "tests/support/property.hpp"

namespace backline::test {

using testing::ElementsAre;
using xbee::ApiMode;

TEST(XbeeFrames, TheCodecAndTheSimulatedRadioBothMatchTheManualsVectors) {
  const std::string transmit = "10 01 00 13 A2 00 40 0A 01 27 FF FE 00 00 54 78 44 61 74 61 30 41";
  const std::vector<std::tuple<int, std::string, std::string>> vectors{
      {1, "08 01 4E 4A FF", "7E 00 05 08 01 4E 4A FF 5F"},
      {1, "23 11", "7E 00 02 23 11 CB"},
      {2, "23 11", "7E 00 02 23 7D 31 CB"},
      {2, transmit, "7E 00 16 10 01 00 7D 33 A2 00 40 0A 01 27 FF FE 00 00 54 78 44 61 74 61 30 41 7D 33"},
  };
  for (const auto& [mode, data_hex, wire_hex] : vectors) {
    const xbee::Bytes data = fromHex(data_hex);
    xbee::Bytes wire = fromHex(wire_hex);
    EXPECT_EQ(xbee::enframe(data, static_cast<ApiMode>(mode)), wire);
    EXPECT_THAT(xbee::Deframer(static_cast<ApiMode>(mode)).push(wire), ElementsAre(data));
    EXPECT_EQ(XbeeNetwork::frame(data, mode), wire);
    EXPECT_EQ(XbeeNetwork::unframe(wire, mode), data);
  }
  EXPECT_EQ(xbee::transmitRequest(1, 0x0013A200400A0127, xbee::kUnknownShort, fromHex("54 78 44 61 74 61 30 41")),
            fromHex(transmit));
}

TEST(XbeeFrames, AnyDataIsFoundAfterGarbageInBothModes) {
  forAll(
      [] {
        const auto bytes = rc::gen::container<xbee::Bytes>(
            rc::gen::oneOf(rc::gen::arbitrary<uint8_t>(), rc::gen::element<uint8_t>(0x7E, 0x7D, 0x11, 0x13, 0)));
        const ApiMode mode = *rc::gen::element(ApiMode::kPlain, ApiMode::kEscaped);
        const xbee::Bytes data = *rc::gen::nonEmpty(bytes);
        xbee::Deframer deframer(mode);
        deframer.push(*bytes);
        // Without escapes, one false start in 256 has a sound checksum, and only a silence is sure to end it.
        if (mode == ApiMode::kPlain) {
          deframer.flush();
        }
        RC_ASSERT(deframer.push(xbee::enframe(data, mode)) == std::vector(1, data));
      },
      500);
}

TEST(XbeeFrames, AFrameBehindAFalseStartIsFoundWhenTheLineFallsSilent) {
  xbee::Deframer deframer(ApiMode::kPlain);
  EXPECT_TRUE(deframer.push(fromHex("7E 00 F0  7E 00 02 23 11 CB")).empty());
  EXPECT_THAT(deframer.flush(), ElementsAre(fromHex("23 11")));
}

class XbeeRadio : public testing::Test {
 protected:
  std::vector<xbee::Packet> hear(const std::string& data) {
    return radio.receive(XbeeNetwork::frame(fromHex(data), 2), now);
  }

  /// The data of the requests since the last call.
  std::vector<xbee::Bytes> requests() {
    std::vector<xbee::Bytes> all;
    while (const auto data = XbeeNetwork::unframe(written, 2)) {
      all.push_back(*data);
    }
    return all;
  }

  void start(const std::string& payload_limit) {
    radio.tick(now);
    EXPECT_THAT(requests(), ElementsAre(fromHex("08 01 41 50")));
    hear("88 01 41 50 00 02");
    radio.tick(now);
    EXPECT_THAT(requests(), ElementsAre(fromHex("08 01 4E 50")));
    EXPECT_FALSE(radio.ready());
    hear("88 01 4E 50 00 00 " + payload_limit);
  }

  xbee::Radio::Instant now{std::chrono::hours(1)};
  xbee::Bytes written;
  xbee::Radio radio{std::nullopt, [this](auto bytes) { written.insert(written.end(), bytes.begin(), bytes.end()); }};
  const xbee::Bytes payload{0x2A};
};

TEST_F(XbeeRadio, KeepsToOnePacketThoughTheRadioOffersToFragment) {
  start("FF");
  EXPECT_EQ(radio.payloadLimit(), 66);
  radio.send(7, xbee::Bytes(67));
  EXPECT_TRUE(requests().empty());
}

TEST_F(XbeeRadio, UsesTheShortAddressThatItHeardUntilADeliveryFails) {
  start("42");
  const auto packets = hear("90 00 00 00 00 00 00 00 13 7D 84 01 52 78");
  ASSERT_EQ(packets.size(), 1);
  EXPECT_EQ(packets[0].address, 0x13);
  EXPECT_EQ(packets[0].payload, fromHex("52 78"));

  radio.send(0x13, payload);
  hear("8B 01 7D 84 02 21 00");
  radio.send(0x13, payload);
  EXPECT_THAT(requests(), ElementsAre(fromHex("10 01 00 00 00 00 00 00 00 13 7D 84 00 00 2A"),
                                      fromHex("10 02 00 00 00 00 00 00 00 13 FF FE 00 00 2A")));
  EXPECT_LT(radio.deliveryRate(0x13), 1);
}

TEST_F(XbeeRadio, ADeviceThatIsGoneCannotFillTheRadiosBuffers) {
  start("42");
  for (int frame = 0; frame < 50; ++frame) {
    radio.send(7, payload);
  }
  EXPECT_EQ(requests().size(), 6);
  radio.send(8, payload);
  EXPECT_EQ(requests().size(), 1);
  radio.tick(now + std::chrono::seconds(2));
  radio.send(7, payload);
  EXPECT_EQ(requests().size(), 1);
}

}  // namespace backline::test
