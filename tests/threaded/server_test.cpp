// The whole server in this process, with all of its threads, and clients on another. ThreadSanitizer runs these too.
#include "server/serve/server.hpp"

#include <future>

#include "dsp/chain/chain_text.hpp"
#include "proto/link/tcp.hpp"
#include "proto/state/changes.hpp"
#include "proto/state/patch_text.hpp"
#include "server/patch/patch.hpp"
#include "storage/database.hpp"
#include "tests/stage/raw_client.hpp"
#include "tests/stage/served_rig.hpp"
#include "tests/support/refusal.hpp"

namespace backline::test {
namespace {

class LiveServer : public testing::Test {
 protected:
  LiveServer() {
    storage::Database(scratch / "rig.db", smallLibrary()).commit({});
    start();
  }

  void start() {
    std::promise<uint16_t> listening;
    std::future<uint16_t> chosen = listening.get_future();
    thread = std::jthread([this, listening = std::move(listening)](const std::stop_token& stop) mutable {
      ServerOptions options{.database = scratch / "rig.db", .port = port, .midi = {false, false}};
      options.audio.chosen.set_device("demo");
      options.audio.chosen.set_output_device("none");
      EventLoop loop;
      const Server server(loop.io(), options);
      listening.set_value(server.port());
      loop.runUntil([&] { return stop.stop_requested(); });
    });
    port = chosen.get();
  }

  [[nodiscard]] std::unique_ptr<Remote> connect(const pb::Hello& hello = {}, Client::Handlers handlers = {}) const {
    return std::make_unique<Remote>(Client::Options{tcpDialer({"127.0.0.1", port}), hello, scratch / "cache"},
                                    std::move(handlers));
  }

  const Scratch scratch;
  uint16_t port = 0;
  std::jthread thread;
};

TEST(Takeover, BringsNoEditsFromAServerThatPlayedWithoutTheDatabase) {
  for (const bool had_file : {true, false}) {
    const Scratch scratch;
    storage::Database(scratch / "rig.db", smallLibrary()).commit({});
    EventLoop loop;
    Handover handover{.listener = TcpListener(loop.io(), HostPort{"127.0.0.1", 0}).duplicate(), .had_file = had_file};
    handover.audio.set_device("demo");
    handover.audio.set_output_device("none");
    handover.unwritten = {storage::PutEdits{1, toMessage(dsp::parseChain("tremolo")).SerializeAsString()}};
    const Server server(loop.io(), {.database = scratch / "rig.db", .midi = {false, false}, .handover = handover});
    EXPECT_EQ(server.state().current().edited(), had_file);
  }
}

pb::Request uploadOf(const std::string& name, const std::string& content) {
  pb::Request request;
  request.mutable_arrange()->mutable_upload_asset()->set_name(name);
  request.mutable_arrange()->mutable_upload_asset()->set_content(content);
  return request;
}

pb::Hello stranger(const std::string& code = {}, const std::string& token = {}) {
  pb::Hello hello;
  hello.set_on_behalf(true);
  hello.set_pairing_code(code);
  hello.set_token(token);
  return hello;
}

TEST_F(LiveServer, ClientsStayInStepThroughRandomRequestsWhileAudioRuns) {
  const auto player = connect();
  const auto watcher = connect();
  pb::Query::Subscription everything;
  everything.set_meters_hz(30);
  everything.set_tuner(true);
  everything.set_loads(true);
  everything.set_notes(true);
  watcher->client().subscribe(everything);
  std::mt19937 random(3);
  for (int step = 0; step < 300; ++step) {
    try {
      player->ask(step % 40 == 0 ? requestOf("save") : randomRequest(random, player->state()));
    } catch (const Error& error) {
      ASSERT_NE(error.fault(), Fault::kLink) << error.what();
    }
    watcher->loop().runUntil([] { return false; }, std::chrono::milliseconds(1));
  }
  ASSERT_TRUE(until(*watcher, [&] { return watcher->state().revision() >= player->state().revision(); }));
  EXPECT_EQ(chainText(currentPatch(watcher->state())), chainText(currentPatch(player->state())));
}

TEST_F(LiveServer, MetersTheTunerTheSustainAndNotesReachASubscriber) {
  pb::Meters seen;
  const auto client = connect({}, {.on_meters = [&](const pb::Meters& meters) { seen.MergeFrom(meters); }});
  tell(*client, "preset Trem");
  tell(*client, "input-gain 24");
  pb::Query::Subscription everything;
  everything.set_meters_hz(30);
  everything.set_tuner(true);
  everything.set_loads(true);
  everything.set_notes(true);
  client->client().subscribe(everything);
  const auto holds_a_note = [](const pb::BlockStatus& status) {
    return status.activity() == pb::BlockStatus::HOLDING && !status.note().empty();
  };
  EXPECT_TRUE(until(*client, [&] {
    return seen.input_clip() && seen.output_clip() && seen.load() > 0 && seen.tuner().heard() &&
           seen.loads().blocks().size() == 2 && !seen.notes().events().empty() &&
           std::any_of(seen.blocks().begin(), seen.blocks().end(), holds_a_note);
  }));
}

TEST_F(LiveServer, AClientComesBackByItselfAndReplaysNothing) {
  const auto client = connect();
  tell(*client, "slot 3");
  thread = {};
  ASSERT_TRUE(until(*client, [&] { return !client->client().inStep(); }));
  EXPECT_TRUE(refuses([&] { tell(*client, "slot 2"); }, "not connected"));
  start();
  tell(*connect(), "set 2 time_ms 123");
  ASSERT_TRUE(until(*client, [&] { return client->client().inStep(); }));
  EXPECT_EQ(client->state().current().name(), "Echo");
  EXPECT_TRUE(mentions(chainText(currentPatch(client->state())), "time_ms=123"));
}

TEST_F(LiveServer, AClientThatPausesDoesNotBlameTheRig) {
  int losses = 0;
  const auto client = connect({}, {.on_lost = [&](const Error& /*error*/) { ++losses; }});
  const Clock::time_point end = Clock::now() + paceOf(false).client_timeout + paceOf(false).heartbeat;
  eventually([&] { return Clock::now() > end; });
  tell(*client, "slot 3");
  EXPECT_EQ(losses, 0);
}

TEST_F(LiveServer, ARequestCountsEvenIfItsSenderHasHungUp) {
  const auto watcher = connect();
  pb::Request hello;
  hello.mutable_hello()->set_protocol(kProtocolVersion);
  std::string bytes;
  appendFramed(bytes, hello.SerializeAsString());
  appendFramed(bytes, requestOf("slot 3").SerializeAsString());
  RawClient(port).sendBytes(bytes);
  EXPECT_TRUE(until(*watcher, [&] { return watcher->state().current().name() == "Echo"; }));
}

TEST_F(LiveServer, EachBreachOfTheProtocolGetsItsOwnAnswer) {
  const auto answer_to = [&](const std::string& bytes) {
    RawClient client(port);
    client.sendBytes(bytes);
    return client.nextReply().failure().code();
  };
  const auto framed = [](const std::string& message) {
    std::string bytes;
    appendFramed(bytes, message);
    return bytes;
  };
  pb::Request newer;
  newer.mutable_hello()->set_protocol(kProtocolVersion + 1);
  EXPECT_EQ(answer_to(framed(newer.SerializeAsString())), pb::Failure::UNSUPPORTED);
  EXPECT_EQ(answer_to(framed(requestOf("slot 2").SerializeAsString())), pb::Failure::MALFORMED);
  EXPECT_EQ(answer_to(framed("\xFF\xFF\xFF")), pb::Failure::MALFORMED);
  EXPECT_EQ(answer_to("\x7F\xFF\xFF\xFF"), pb::Failure::TOO_LARGE);

  const auto client = connect();
  pb::Request request = requestOf("set 1 mix 0");
  request.mutable_edit()->mutable_set()->mutable_setting()->set_number(std::nan(""));
  tell(*client, "chain delay");
  EXPECT_TRUE(refuses([&] { client->ask(request); }, "from 0 to 1, not nan"));
  EXPECT_TRUE(refuses([&] { client->ask({}); }, "does not know that request"));
  request.mutable_edit()->set_chain_text(std::string(200000, ' '));
  EXPECT_TRUE(refuses([&] { client->ask(request); }, "only an upload or an import"));
  EXPECT_EQ(client->state().current().name(), "Wire");
}

TEST_F(LiveServer, AClientThatStopsReadingGetsMergedChangesAndHoldsNobodyUp) {
  RawClient slow(port, true);
  slow.sayHello();
  const auto player = connect();
  std::string chain = "chain gate";
  for (int block = 0; block < 30; ++block) {
    chain += " | gate";
  }
  constexpr int kChanges = 120;
  for (int change = 0; change < kChanges; ++change) {
    tell(*player, chain);
    slow.send({});
  }
  pb::State state;
  int changes = 0;
  while (state.revision() < player->state().revision()) {
    const std::optional<pb::ServerMessage> message = slow.next();
    ASSERT_TRUE(message);
    if (message->has_snapshot() || message->has_change()) {
      applyChange(state, message->has_change() ? message->change() : message->snapshot());
      ++changes;
    }
    slow.send({});
  }
  EXPECT_LT(changes, kChanges);
  EXPECT_TRUE(sameMessage(currentPatch(state), currentPatch(player->state())));
}

TEST_F(LiveServer, AClientThatAsksAndNeverReadsIsDropped) {
  const RawClient greedy(port, true);
  greedy.sayHello();
  pb::Request request;
  request.set_id(2);
  request.mutable_query()->mutable_catalogue();
  EXPECT_TRUE(eventually([&] { return !greedy.send(request); }));
  EXPECT_EQ(connect()->state().current().name(), "Wire");
}

TEST_F(LiveServer, AHoldAndTheTunerEndWithTheClientThatSetThem) {
  const auto watcher = connect();
  auto player = connect();
  pb::Request request;
  request.mutable_perform()->set_hold(true);
  player->ask(request);
  request.mutable_perform()->mutable_tuner()->set_on(true);
  player->ask(request);
  ASSERT_TRUE(until(*watcher, [&] { return watcher->state().current().hold() && watcher->state().tuner().on(); }));
  player.reset();
  EXPECT_TRUE(until(*watcher, [&] { return !watcher->state().current().hold() && !watcher->state().tuner().on(); }));
}

TEST_F(LiveServer, PairingGivesARoleThatOutlastsARestartUntilItIsRevoked) {
  EXPECT_TRUE(refuses([&] { return connect(stranger()); }, "not paired"));
  EXPECT_TRUE(refuses([&] { return connect(stranger("", "made up")); }, "for another rig"));
  std::string token;
  const std::string code = tell(*connect(), "invite perform").invitation().code();
  EXPECT_TRUE(
      connect(stranger(code), {.on_paired = [&](const std::string& given) { token = given; }})->client().inStep());
  thread = {};
  EXPECT_EQ(contentsOf(scratch / "rig.db").find(token), std::string::npos);
  start();

  const auto tablet = connect(stranger("", token));
  tell(*tablet, "slot 3");
  for (const char* line : {"set 2 mix 1", "save", "invite edit"}) {
    EXPECT_TRUE(refuses([&] { tell(*tablet, line); }, "that needs \"edit\"")) << line;
  }
  const auto viewer = connect(stranger(tell(*connect(), "invite view").invitation().code()));
  EXPECT_TRUE(refuses([&] { tell(*viewer, "mute on"); }, "that needs \"perform\""));

  const auto& devices = tablet->state().devices().devices();
  tell(*connect(), "revoke " + std::find_if(devices.begin(), devices.end(), [](const auto& one) {
                                 return one.role() == pb::PERFORM;
                               })->id());
  EXPECT_TRUE(until(*tablet, [&] { return !tablet->client().inStep(); }));
  EXPECT_TRUE(refuses([&] { return connect(stranger("", token)); }, "revoked"));
}

TEST_F(LiveServer, AnExportCarriesItsResponseToAnotherRig) {
  const std::string file = impulseFile(0.5F) + std::string(300000, '\0');  // large enough to go in parts
  auto client = connect();
  EXPECT_TRUE(refuses([&] { client->ask(uploadOf("bad.nam", "{\"version\": ")); }, "cannot use \"bad.nam\""));
  EXPECT_TRUE(
      refuses([&] { client->ask(uploadOf("big.wav", std::string(kMaxAssetBytes + 1, 'x'))); }, "may have 8388608"));
  client->ask(uploadOf("My Cab.wav", file));
  tell(*client, "new Boxed 'cab ir=\"my cab.wav\"'");
  pb::Request request;
  request.mutable_query()->mutable_export_preset()->set_name("Boxed");
  const pb::Document document = client->ask(request).document();
  EXPECT_TRUE(refuses([&] { tell(*client, "delete-asset My Cab.wav"); }, "used by \"Boxed\""));
  tell(*client, "delete Boxed");
  tell(*client, "delete-asset My Cab.wav");
  client->ask(uploadOf("My Cab.wav", impulseFile(0.25F)));

  *request.mutable_arrange()->mutable_import_preset() = document;
  EXPECT_EQ(client->ask(request).made().name(), "Boxed");
  EXPECT_EQ(client->ask(request).made().name(), "Boxed 2");
  tell(*client, "preset Boxed");
  EXPECT_TRUE(mentions(chainText(currentPatch(client->state())), "ir=\"My Cab 2.wav\""));
  EXPECT_EQ(client->state().assets().size(), 2);
  request.mutable_query()->mutable_meters();
  EXPECT_TRUE(eventually([&] { return client->ask(request).meters().loads().blocks().size() == 1; }));
  EXPECT_EQ(client->state().storage().notice(), "");
}

TEST_F(LiveServer, AFileThatWasLostPlaysAsSoonAsItIsUploadedAgain) {
  auto client = connect();
  client->ask(uploadOf("cab.wav", impulseFile(0.5F)));
  tell(*client, "chain cab ir=cab.wav");
  tell(*client, "save");
  thread = {};
  storage::Sqlite(scratch / "rig.db", storage::Access::kReadWrite).script("DELETE FROM assets");
  start();
  client = connect();
  ASSERT_TRUE(until(*client, [&] { return mentions(client->state().storage().notice(), "plays without"); }));
  client->ask(uploadOf("cab.wav", impulseFile(0.5F)));
  EXPECT_TRUE(until(*client, [&] { return client->state().storage().notice().empty(); }));
}

TEST_F(LiveServer, TheAudioSetupChangesAndAWrongOneChangesNothing) {
  const auto client = connect();
  tell(*client, "audio rate=96000 buffer=256");
  EXPECT_TRUE(refuses([&] { tell(*client, "audio rate=22050"); }, "from 44100 to 96000"));
  EXPECT_TRUE(until(*client, [&] { return client->state().audio().setup().buffer_frames() == 256; }));
  EXPECT_EQ(client->state().audio().setup().rate_hz(), 96000);
}

TEST_F(LiveServer, TheCatalogueIsKeptBetweenRuns) {
  const pb::Catalogue first = connect()->catalogue();
  pb::Catalogue marked = first;
  marked.mutable_effects(0)->set_name("From the cache");
  scratch.write("cache/catalogue.pb", marked.SerializeAsString());
  EXPECT_EQ(connect()->catalogue().effects(0).name(), "From the cache");
  marked.set_fingerprint(1);
  scratch.write("cache/catalogue.pb", marked.SerializeAsString());
  EXPECT_TRUE(sameMessage(connect()->catalogue(), first));
}

}  // namespace
}  // namespace backline::test
