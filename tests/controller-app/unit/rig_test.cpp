#include <gtest/gtest.h>

#include "controller-app/rig/requests.hpp"
#include "controller-app/rig/wording.hpp"

namespace backline::controller {
namespace {

/// A server that answers only when it is told to.
class HeldLink : public MessageLink {
 public:
  void start(Handlers given) override { handlers = std::move(given); }

  void send(std::string message, Lane /*lane*/) override {
    if (pb::Request request; request.ParseFromString(message) && request.has_perform()) {
      performed.push_back(request);
    }
  }

  [[nodiscard]] size_t backlog() const override { return 0; }
  void close() override {}
  [[nodiscard]] const LinkInfo& info() const override { return info_; }

  void answerLast() const {
    pb::ServerMessage message;
    message.mutable_reply()->set_id(performed.back().id());
    handlers.on_message(message.SerializeAsString());
  }

  Handlers handlers;
  std::vector<pb::Request> performed;

 private:
  LinkInfo info_;
};

class SlowRig : public testing::Test {
 protected:
  void connect() {
    link = nullptr;
    ASSERT_TRUE(loop.runUntil([&] { return link != nullptr; }, std::chrono::seconds(30)));
    pb::ServerMessage message;
    message.mutable_snapshot();
    link->handlers.on_message(message.SerializeAsString());
  }

  void turn(double bpm) {
    rig.set("tempo", bpm, performing([&](pb::Perform& perform) { perform.set_tempo_bpm(bpm); }));
  }

  EventLoop loop;
  std::shared_ptr<HeldLink> link;
  RigLink rig{loop.io(), {.dialer = [this](auto&) { return link = std::make_shared<HeldLink>(); }}, {}};
};

TEST_F(SlowRig, GetsOnlyTheNewestValueAndTheScreenNeverGoesBack) {
  connect();
  for (const double bpm : {101, 102, 103}) {
    turn(bpm);
  }
  link->answerLast();
  EXPECT_EQ(rig.shown("tempo", 101), 103);
  ASSERT_EQ(link->performed.size(), 2U);
  EXPECT_EQ(link->performed[1].perform().tempo_bpm(), 103);
  link->answerLast();
  EXPECT_EQ(rig.shown("tempo", 90), 90);
}

TEST_F(SlowRig, NeverGetsAValueThatWasMeantForALostLink) {
  connect();
  turn(101);
  turn(102);
  const auto lost = link;
  lost->handlers.on_closed(Error(Fault::kLink, "gone"));
  EXPECT_EQ(rig.phase(), RigLink::Phase::kLost);
  turn(103);
  connect();
  EXPECT_EQ(rig.shown("tempo", 90), 90);
  EXPECT_EQ(lost->performed.size(), 1U);
  EXPECT_TRUE(link->performed.empty());
}

pb::Notes news(double now_s, std::initializer_list<std::pair<double, uint32_t>> starts_and_ends) {
  pb::Notes notes;
  notes.set_now_s(now_s);
  for (const auto& [time_s, midi] : starts_and_ends) {
    pb::NoteEvent& event = *notes.add_events();
    event.set_kind(midi == 0 ? pb::NoteEvent::OFF : pb::NoteEvent::ON);
    event.set_time_s(time_s);
    event.set_midi(midi);
    event.set_velocity(90);
  }
  return notes;
}

TEST(NoteLog, GrowsASoundingNoteAndEndsItWhereTheServerSays) {
  NoteLog log;
  log.take(news(1.5, {{1, 60}}));
  EXPECT_EQ(log.notes().back().offset_s, 1.5);
  log.take(news(2, {{1.4, 0}}));
  log.take(news(3, {}));
  EXPECT_EQ(log.notes().back().offset_s, 1.4);
}

TEST(NoteLog, KeepsItsOrderAcrossARestartAndReplaysTheLastPhrase) {
  NoteLog log;
  log.take(news(100, {{90, 60}, {91, 0}, {99, 62}}));
  log.interrupt();
  log.take(news(0, {}));
  log.take(news(2, {{1, 64}, {1.5, 0}}));
  const pb::Notes replay = log.eventsFrom(log.lastPhrase());
  std::vector<double> times;
  for (const pb::NoteEvent& event : replay.events()) {
    times.push_back(event.time_s());
  }
  EXPECT_EQ(times, (std::vector{99.0, 100.0, 101.0, 101.5}));
}

TEST(NoteLog, ForgetsOldNotes) {
  NoteLog log;
  log.take(news(2, {{1, 60}}));
  log.take(news(2 + NoteLog::kKeptSeconds, {}));
  log.take(news(3 + NoteLog::kKeptSeconds, {}));
  EXPECT_TRUE(log.notes().empty());
}

TEST(Search, IgnoresCaseAndAccents) {
  EXPECT_TRUE(matches("Crème BRÛLÉE", "brulee"));
  EXPECT_FALSE(matches("Crème", "cream"));
}

}  // namespace
}  // namespace backline::controller
