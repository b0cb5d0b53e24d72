#include <fmt/format.h>
#include <gmock/gmock.h>
#include <sodium.h>

#include "proto/frames/messages.hpp"
#include "proto/tunnel/channel.hpp"
#include "proto/tunnel/fragment.hpp"
#include "server/files/text_file.hpp"
#include "tests/support/property.hpp"

namespace backline::test {
namespace {

using Octets = std::vector<uint8_t>;

/// Half of the bytes are HEAD, TAIL or near them.
rc::Gen<Octets> awkwardOctets() {
  return rc::gen::container<Octets>(
      rc::gen::oneOf(rc::gen::arbitrary<uint8_t>(), rc::gen::element<uint8_t>(0xFB, 0xFD, 0xFE, 0xDB)));
}

Octets framed(uint16_t sequence, const Octets& payload) {
  frames::Wire wire{};
  frames::Writer writer(wire, frames::Type::kFragment, sequence);
  for (const uint8_t byte : payload) {
    writer.field(byte);
  }
  writer.finish();
  return {wire.bytes.begin(), wire.bytes.begin() + wire.size};
}

std::vector<std::pair<uint16_t, Octets>> framesIn(const Octets& stream) {
  frames::Decoder decoder;
  std::vector<std::pair<uint16_t, Octets>> found;
  for (const uint8_t byte : stream) {
    if (decoder.push(byte)) {
      const frames::Frame frame = decoder.frame();
      found.emplace_back(frame.sequence, Octets(frame.payload, frame.payload + frame.size));
    }
  }
  return found;
}

template <typename Message>
frames::Wire wireOf(uint16_t sequence, const Message& message) {
  frames::Wire wire{};
  frames::encode(message, sequence, wire);
  return wire;
}

template <typename Message>
bool decodes(const frames::Wire& wire) {
  frames::Decoder decoder;
  Message message{};
  return std::ranges::any_of(tunnel::bytesOf(wire),
                             [&](uint8_t byte) { return decoder.push(byte) && decode(decoder.frame(), message); });
}

}  // namespace

TEST(Frames, AnyPayloadIsFoundAfterAnyGarbage) {
  forAll(
      [](uint16_t sequence) {
        Octets stream = *awkwardOctets();
        const Octets payload = *rc::gen::resize(20, awkwardOctets());
        std::ranges::copy(framed(sequence, payload), std::back_inserter(stream));
        RC_ASSERT(framesIn(stream) == std::vector(1, std::pair(sequence, payload)));
      },
      1000);
}

TEST(Frames, OneThatIsCutShortHidesNothing) {
  const Octets whole = framed(0xFBFE, {0xFD, 1, 0xFB});
  for (auto cut = whole.begin(); cut != whole.end(); ++cut) {
    Octets stream(whole.begin(), cut);
    stream.insert(stream.end(), whole.begin(), whole.end());
    EXPECT_EQ(framesIn(stream).size(), 1) << cut - whole.begin();
  }
}

TEST(Frames, NoChangedByteGetsThrough) {
  const Octets whole = framed(7, {0xFB, 0x00, 0x41, 0xFE, 0xDB});
  for (size_t index = 0; index < whole.size(); ++index) {
    for (unsigned flip = 1; flip < 256; ++flip) {
      Octets stream = whole;
      stream[index] ^= flip;
      ASSERT_TRUE(framesIn(stream).empty()) << index << " " << flip;
    }
  }
}

TEST(Frames, NoneOutgrowsAnEncryptedRadioPacket) {
  EXPECT_EQ(framed(1, Octets(frames::kMaxPayloadBytes, 1)).size(), 66);
  EXPECT_TRUE(framed(1, Octets(frames::kMaxPayloadBytes + 1, 1)).empty());
  // The longest message, were every byte after TYPE stuffed.
  EXPECT_LE(5 + 2 * (wireOf(1, frames::Answer{}).size - 5), frames::kMaxWireBytes);
}

TEST(Frames, ValuesOutOfRangeAreRefused) {
  EXPECT_TRUE(decodes<frames::Adjust>(wireOf(1, frames::Adjust{.positions = {{0, 1000}}})));
  EXPECT_FALSE(decodes<frames::Adjust>(wireOf(1, frames::Adjust{.positions = {{0, 1001}}})));
  EXPECT_FALSE(decodes<frames::Switch>(wireOf(1, frames::Switch{.count = 4})));
  EXPECT_FALSE(decodes<frames::Answer>(wireOf(1, frames::Answer{.model = 3})));
}

TEST(Frames, TheExamplesInTheManualAreWhatTheCodecWrites) {
  using Kind = tunnel::Fragment::Kind;
  constexpr uint16_t kSession = 0x1234;
  const frames::Key key{{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}};
  const frames::Word nonce{{0, 1, 2, 3, 4, 5, 6, 7}};
  const std::vector<frames::Wire> examples{
      wireOf(1, frames::Challenge{{kSession, 1000}, 0, nonce}),
      wireOf(2, frames::Answer{{kSession, 1002}, 1, 0, frames::nameOf(key), frames::proofOf(key, nonce)}),
      wireOf(2, frames::State{{kSession, 1010}, 0b0001, 1}),
      wireOf(3, frames::Inquire{{kSession, 1012}, 0, 0, 0, 0b0001, 9000}),
      wireOf(4, frames::Switch{{kSession, 1275}, 0, 0, 1, {{{0b0100, 0}}}}),
      wireOf(4, frames::Confirm{{kSession, 1280}, 1, 0, 0b0010}),
      wireOf(6, frames::Save{{kSession, 1400}, 2, 0}),
      wireOf(7, frames::Adjust{{kSession, 1450}, 1, {{500, 1000}}}),
      encode(tunnel::Fragment{Kind::kOpen, 0, 0xABCD}),
      encode(tunnel::Fragment{Kind::kAccept, 0x5678, 0xABCD}),
      encode(tunnel::Fragment{Kind::kData, 0x5678, 0, Lane::kBulk, true, "hi"}),
      encode(tunnel::Fragment{Kind::kAck, 0x5678, 1, Lane::kBulk, false, std::string(1, '\0')}),
      encode(tunnel::Fragment{Kind::kProbe, 0x5678}),
      encode(tunnel::Fragment{Kind::kClose, 0x5678, 1}),
  };
  const std::string page = readTextFile(BACKLINE_FRAMES_PAGE, 1U << 16U);
  size_t place = 0;
  for (const frames::Wire& wire : examples) {
    const std::string hex = fmt::format("`{:02X}`", fmt::join(tunnel::bytesOf(wire), " "));
    place = page.find("`FB FB 0", place + 1);
    ASSERT_NE(place, std::string::npos);
    EXPECT_EQ(page.substr(place, hex.size()), hex);
  }
  EXPECT_EQ(page.find("`FB FB 0", place + 1), std::string::npos);
}

TEST(SipHash, AgreesWithLibsodium) {
  forAll([](const std::array<uint8_t, 16>& secret, const Octets& message) {
    frames::Key key{};
    std::ranges::copy(secret, key.begin());
    std::array<uint8_t, crypto_shorthash_siphash24_BYTES> expected{};
    crypto_shorthash_siphash24(expected.data(), message.data(), message.size(), secret.data());
    RC_ASSERT(std::ranges::equal(frames::sipHash(key, message.data(), message.size()), expected));
  });
}

}  // namespace backline::test
