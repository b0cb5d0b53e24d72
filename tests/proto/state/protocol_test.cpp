#include "proto/link/framing.hpp"
#include "proto/link/tcp.hpp"
#include "proto/state/changes.hpp"
#include "proto/state/navigation.hpp"
#include "tests/support/property.hpp"
#include "tests/support/refusal.hpp"

namespace backline::test {

TEST(Framing, MessagesSurviveAnyCuttingOfTheStream) {
  forAll([](const std::vector<std::string>& messages, uint8_t step) {
    std::string stream;
    for (const std::string& message : messages) {
      appendFramed(stream, message);
    }
    Unframer unframer(1000);
    std::vector<std::string> read;
    for (size_t at = 0; at < stream.size(); at += step + 1U) {
      unframer.add(stream.substr(at, step + 1U));
      while (const auto message = unframer.next()) {
        read.emplace_back(*message);
      }
    }
    RC_ASSERT(read == messages);
  });
}

TEST(Framing, AnOversizedMessageIsRefusedAtItsLength) {
  Unframer unframer(1000);
  unframer.add("GET ");
  EXPECT_TRUE(refuses([&] { unframer.next(); }, "beyond the limit of 1000"));
}

TEST(HostPort, ReadsEveryUsualForm) {
  EXPECT_EQ(HostPort::parse("rig.local", 7).text(), "rig.local:7");
  EXPECT_EQ(HostPort::parse(":80", 7).text(), "127.0.0.1:80");
  EXPECT_EQ(HostPort::parse("[::1]:80", 7).text(), "[::1]:80");
  EXPECT_EQ(HostPort::parse("::1", 7).text(), "[::1]:7");
  EXPECT_TRUE(refuses([] { HostPort::parse("rig:70000", 7); }, "from 1 to 65535"));
}

TEST(Changes, ADeletionSurvivesMergingAndIsGoneOnceApplied) {
  pb::State made;
  (*made.mutable_presets())[1].set_name("One");
  pb::State deleted;
  (*deleted.mutable_presets())[1] = {};
  pb::State state = made;
  mergeChange(made, deleted);
  applyChange(state, made);
  EXPECT_TRUE(state.presets().empty());
}

TEST(Navigation, BanksGoRoundAtTheEnds) {
  pb::Position position;
  position.set_places(3);
  position.set_place(3);
  EXPECT_EQ(neighbouringPlace(position, true), 1);
  EXPECT_EQ(neighbouringPlace(position, false), 2);
  position.set_place(1);
  EXPECT_EQ(neighbouringPlace(position, false), 3);
}

}  // namespace backline::test
