#include <gmock/gmock.h>

#include "proto/tunnel/acceptor.hpp"
#include "tests/server/hardware/support/lossy_link.hpp"
#include "tests/support/property.hpp"

namespace backline::test {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;
using testing::HasSubstr;
using tunnel::Instant;

struct TunnelEnd {
  void adopt(std::shared_ptr<MessageLink> fresh) {
    link = std::move(fresh);
    link->start({.on_message = [this](std::string_view message) { inbox.emplace_back(message); },
                 .on_drained = [this] { ++drains; },
                 .on_closed = [this](const Error& error) { farewell = error.what(); }});
  }

  std::vector<std::string> inbox;
  int drains = 0;
  std::string farewell;
  frames::Decoder decoder;
  std::shared_ptr<MessageLink> link;
};

/// A client and a server that share one half-duplex channel, in simulated time.
class TunnelPair {
 public:
  explicit TunnelPair(int air_rate = tunnel::kRadioBitsPerSecond, int paced_rate = tunnel::kRadioBitsPerSecond)
      : air_rate_(air_rate), paced_rate_(paced_rate) {
    restartServer();
    restartClient();
    runUntil([this] { return server.link != nullptr; });
  }

  void restartServer() {
    silently([this] {
      acceptor_.emplace(
          channelOver(down), LinkInfo{}, [this] { return random_(); },
          [this](std::shared_ptr<MessageLink> link) { server.adopt(std::move(link)); });
    });
  }

  void restartClient() {
    silently([this] {
      dialed_ =
          std::make_shared<tunnel::Tunnel>(tunnel::Tunnel::End::kClient, random_(), channelOver(up), LinkInfo{}, now_);
      client.adopt(dialed_);
    });
  }

  /// Returns how long it took, which is `limit` if it never happened.
  milliseconds runUntil(const std::function<bool()>& condition, milliseconds limit = seconds(600)) {
    milliseconds passed{0};
    for (; passed < limit && !condition(); passed += kStep) {
      now_ += kStep;
      deliver(up, server, *acceptor_);
      deliver(down, client, *dialed_);
      if (now_.time_since_epoch() % tunnel::kTick < kStep) {
        acceptor_->tick(now_);
        dialed_->tick(now_);
      }
    }
    return passed;
  }

  void run(milliseconds time) {
    runUntil([] { return false; }, time);
  }

  LossyLink up{1};
  LossyLink down{2};
  size_t largest_frame = 0;
  tunnel::Duration longest_queue{};  ///< That a frame found ahead of it.

 private:
  static constexpr milliseconds kStep{2};

  tunnel::Channel channelOver(LossyLink& link) {
    link.delay = milliseconds(2);
    const auto write = [this, &link](tunnel::ByteView frame) {
      largest_frame = std::max(largest_frame, frame.size());
      longest_queue = std::max(longest_queue, air_free_at_ - now_);
      air_free_at_ = std::max(air_free_at_, now_) + std::chrono::microseconds(8'000'000 * frame.size() / air_rate_);
      link.send(muted_ ? tunnel::ByteView() : frame, air_free_at_);
    };
    return {write, std::make_shared<tunnel::Pacer>(paced_rate_)};
  }

  void deliver(LossyLink& link, TunnelEnd& end, auto& receiver) {
    for (const uint8_t byte : link.take(now_)) {
      if (end.decoder.push(byte)) {
        receiver.receive(tunnel::parseFragment(end.decoder.frame()).value(), now_);
      }
    }
  }

  void silently(const std::function<void()>& action) {
    muted_ = true;
    action();
    muted_ = false;
  }

  int air_rate_;
  int paced_rate_;
  std::mt19937_64 random_;
  Instant now_{std::chrono::hours(1)};
  Instant air_free_at_ = now_;
  bool muted_ = false;

 public:
  // These say goodbye through all of the above when they are destroyed.
  TunnelEnd client;
  TunnelEnd server;

 private:
  std::optional<tunnel::Acceptor> acceptor_;
  std::shared_ptr<tunnel::Tunnel> dialed_;
};

}  // namespace

TEST(Tunnel, MessagesArriveWholeOnceAndInOrderWithinEachLaneThroughAStorm) {
  const auto property = [](unsigned seed) {
    TunnelPair pair;
    pair.up = LossyLink(seed);
    pair.up.weather = pair.down.weather = kStorm;
    std::array<std::vector<std::string>, 2> sent;
    const auto text = rc::gen::scale(3, rc::gen::container<std::string>(rc::gen::element('\0', 'a', '\xFB', '\xFE')));
    for (int count = 0; count < 12; ++count) {
      const size_t lane = *rc::gen::element(0, 1);
      sent[lane].push_back(std::to_string(lane) + *text);
      pair.client.link->send(sent[lane].back(), static_cast<Lane>(lane));
      pair.server.link->send(sent[lane].back(), static_cast<Lane>(lane));
    }
    pair.runUntil([&] { return pair.client.link->backlog() + pair.server.link->backlog() == 0; });
    for (const TunnelEnd* end : {&pair.client, &pair.server}) {
      std::array<std::vector<std::string>, 2> got;
      for (const std::string& message : end->inbox) {
        got.at(message.at(0) - '0').push_back(message);
      }
      RC_ASSERT(got == sent);
      RC_ASSERT(end->drains == 1);
    }
    RC_ASSERT(pair.largest_frame <= size_t{66});
  };
  forAll(property, 40);
}

TEST(Tunnel, AnEmptyMessageIsAMessage) {
  TunnelPair pair;
  pair.client.link->send("", Lane::kPress);
  pair.run(seconds(1));
  EXPECT_THAT(pair.server.inbox, testing::ElementsAre(""));
}

TEST(Tunnel, BulkFillsTheRadioAndAPressStillOvertakesIt) {
  TunnelPair pair;
  pair.run(seconds(1));
  pair.longest_queue = {};
  pair.server.link->send(std::string(20000, 'x'), Lane::kBulk);
  const milliseconds transfer = pair.runUntil([&] { return !pair.client.inbox.empty(); });
  const double bytes_per_second = 20000e3 / static_cast<double>(transfer.count());

  pair.server.link->send(std::string(20000, 'x'), Lane::kBulk);
  milliseconds slowest{0};
  for (size_t press = 1; press <= 40; ++press) {
    pair.run(milliseconds(100 + 2 * press));
    pair.server.link->send("press", Lane::kPress);
    slowest = std::max(slowest, pair.runUntil([&] { return pair.client.inbox.size() > press; }));
  }
  fmt::print("bulk moves {:.0f} bytes a second; the slowest press took {} ms\n", bytes_per_second, slowest.count());
  EXPECT_GT(bytes_per_second, 1200);
  // A full fragment takes 33 ms, the press itself 10, and an ack 8.
  EXPECT_LE(slowest, milliseconds(80));
  EXPECT_LE(pair.longest_queue, milliseconds(70));
}

TEST(Tunnel, ALineThatTurnsOutSlowQueuesNoMoreThanTwoFragments) {
  TunnelPair pair(tunnel::kRadioBitsPerSecond, tunnel::bitsPerSecondAt(115200));
  pair.run(seconds(1));
  pair.server.link->send(std::string(5000, 'x'), Lane::kBulk);
  EXPECT_LT(pair.runUntil([&] { return !pair.client.inbox.empty(); }), seconds(5));
  EXPECT_LE(pair.longest_queue, milliseconds(2 * 33 + 8));
}

TEST(Tunnel, AMediumFarSlowerThanItsUartIsNotChokedByResends) {
  TunnelPair pair(tunnel::bitsPerSecondAt(9600) / 2, tunnel::bitsPerSecondAt(115200));
  pair.server.link->send(std::string(10000, 'x'), Lane::kBulk);
  // Fragments and acks alone take 33 s.
  EXPECT_LT(pair.runUntil([&] { return !pair.client.inbox.empty(); }), seconds(38));
}

TEST(Tunnel, AnIdleLinkOutlastsAStormButNotABlackout) {
  TunnelPair pair;
  pair.up.weather = pair.down.weather = kStorm;
  pair.run(seconds(300));
  EXPECT_EQ(pair.client.farewell + pair.server.farewell, "");
  pair.up.weather = pair.down.weather = kBlackout;
  pair.run(seconds(10));
  EXPECT_THAT(pair.client.farewell, HasSubstr("nothing has answered"));
  EXPECT_THAT(pair.server.farewell, HasSubstr("nothing has answered"));
}

TEST(Tunnel, EachEndNoticesThatTheOtherHasRestarted) {
  TunnelPair pair;
  pair.restartClient();
  pair.client.link->send("again", Lane::kPress);
  pair.run(milliseconds(300));
  EXPECT_THAT(pair.server.farewell, HasSubstr("restarted"));
  EXPECT_THAT(pair.server.inbox, testing::ElementsAre("again"));

  pair.restartServer();
  pair.run(milliseconds(1500));
  EXPECT_THAT(pair.client.farewell, HasSubstr("restarted"));
}

TEST(Tunnel, LateFramesOfAnOldClientDoNotDisturbTheNewOne) {
  TunnelPair pair;
  pair.restartClient();
  pair.up.delay = seconds(3);
  pair.client.link->send("old", Lane::kPress);
  pair.run(milliseconds(500));
  pair.restartClient();
  pair.run(milliseconds(500));
  pair.server.farewell.clear();
  pair.run(seconds(4));
  pair.client.link->send("new", Lane::kPress);
  pair.run(milliseconds(100));
  EXPECT_THAT(pair.server.inbox, testing::ElementsAre("new"));
  EXPECT_EQ(pair.server.farewell, "");
}

TEST(Tunnel, ARequestBeyondTheLimitEndsTheLinkAndTellsBothEnds) {
  std::string farewell;
  std::optional<tunnel::Fragment> last_sent;
  frames::Decoder decoder;
  const auto write = [&](tunnel::ByteView frame) {
    for (const uint8_t byte : frame) {
      last_sent = decoder.push(byte) ? tunnel::parseFragment(decoder.frame()) : std::nullopt;
    }
  };
  tunnel::Tunnel server(tunnel::Tunnel::End::kServer, 9, {write, std::make_shared<tunnel::Pacer>(1000)}, {}, {});
  server.start({.on_closed = [&](const Error& error) { farewell = error.what(); }});
  tunnel::Fragment piece{.connection = 9, .bytes = std::string(kMaxRequestBytes / 4, 'x')};
  for (; piece.number < 5; ++piece.number) {
    EXPECT_FALSE(server.closed());
    server.receive(piece, {});
  }
  EXPECT_THAT(farewell, HasSubstr("128 KiB"));
  EXPECT_EQ(last_sent, (tunnel::Fragment{tunnel::Fragment::Kind::kClose, 9, 3}));
}

TEST(Tunnel, AHandlerMayOwnAndCloseItsLink) {
  TunnelPair pair;
  const std::weak_ptr<MessageLink> watched = pair.server.link;
  auto* const link = std::exchange(pair.server.link, nullptr).get();
  link->start({.on_message = [owner = watched.lock()](std::string_view /*message*/) { owner->close(); }});
  pair.client.link->send("bye", Lane::kPress);
  pair.run(milliseconds(200));
  EXPECT_TRUE(watched.expired());
  EXPECT_THAT(pair.client.farewell, HasSubstr("has closed the link"));
}

}  // namespace backline::test
