#include "server/serve/server.hpp"

#include <spdlog/spdlog.h>

#include "proto/link/tcp.hpp"
#include "server/keeping/archivist.hpp"
#include "server/library/factory.hpp"
#include "server/serve/dispatcher.hpp"
#include "storage/store.hpp"

namespace backline {
namespace {

std::unique_ptr<TcpListener> listen(boost::asio::io_context& io, const ServerOptions& options) {
  return options.handover ? std::make_unique<TcpListener>(io, options.handover->listener)
                          : std::make_unique<TcpListener>(io, HostPort{options.listen, options.port});
}

AudioHost::Options audioOptions(const ServerOptions& options) {
  return options.handover ? AudioHost::Options{.chosen = options.handover->audio,
                                               .recording = options.audio.recording,
                                               .resuming = true}
                          : options.audio;
}

}  // namespace

/// The members come in the order in which they depend on each other.
class Server::Parts {
 public:
  Parts(boost::asio::io_context& io, const ServerOptions& options)
      : listener(listen(io, options)),
        store(options.database, factoryWrites()),
        scribe(
            io, [this](const storage::Writes& writes) { store.commit(writes); },
            [this](const std::optional<Error>& failure) { bulletin.noteSaving(failure); }),
        rig(startingRecords(options), {.on_change = [this](const pb::State& change) { spread(change); },
                                       .on_write = [this](const storage::Write& write) { scribe.remember(write); }}),
        bulletin(rig),
        archivist(io, options.database, bulletin),
        librarian(rig, scribe, [this] { archivist.noteChange(); }),
        gatekeeper(rig.library(), librarian),
        tending_(io),
        ticking_(io) {
    assets.emplace(io, rig, librarian, bulletin, std::bind_front(&storage::Store::asset, &store), [this] { tend(); });
    bulletin.post(Bulletin::Topic::kStart, store.notice());
    bulletin.noteSaving(store.problem());
    if (inheritsEdits(options)) {
      rig.inherit(options.handover->history);
    }
    if (options.handover) {  // before any sound, which the tuner may have muted
      pb::Perform tuning;
      tuning.mutable_tuner()->set_on(options.handover->tuner_on);
      rig.perform(tuning);
    }
    roster.emplace(io, rig);
    const House house{rig, gatekeeper, *roster, std::bind_front(&Parts::dispatch, this)};
    switchboard.emplace(house);
    desk.emplace(house, *switchboard);
    openHub(io, options);
    audio.emplace(io, rig, librarian, audioOptions(options));
    midi.emplace(io, rig, librarian, *audio, house.dispatch, options.midi);
    listener->start([this](std::shared_ptr<MessageLink> link) { switchboard->connect(std::move(link)); });
    ticking_.every(kTick, [this] {
      pb::Meters meters = audio->tick(switchboard->wantsTuner());
      *meters.mutable_notes() = midi->tick(switchboard->wantsNotes());
      switchboard->tick(meters, Clock::now());
      tend();
    });
  }

  /// Returns what the disk would not take.
  storage::Writes close() {
    ticking_.cancel();
    tending_.cancel();
    listener.reset();
    switchboard.reset();
    hub.reset();
    return scribe.close();
  }

  std::unique_ptr<TcpListener> listener;  // first, so that a port in use stops everything before a file is touched
  storage::Store store;
  Scribe scribe;
  Rig rig;
  Bulletin bulletin;
  Archivist archivist;
  Librarian librarian;
  Gatekeeper gatekeeper;
  std::optional<AssetDesk> assets;
  std::optional<AudioHost> audio;
  std::optional<MidiDesk> midi;
  std::optional<Roster> roster;
  std::optional<HardwareDesk> desk;
  std::optional<hardware::HardwareHub> hub;
  std::optional<Switchboard> switchboard;

 private:
  void dispatch(const pb::Request& request, const Respond& respond) {
    const Dispatcher dispatcher{rig,   librarian,  *assets, *audio,
                                *midi, gatekeeper, *desk,   [this] { reviewAdmissions(); }};
    dispatcher.dispatch(request, respond);
  }

  /// Not if the database has only now turned up: it has other presets under the same ids.
  bool inheritsEdits(const ServerOptions& options) {
    return options.handover && (options.handover->had_file || !store.hasFile());
  }

  storage::Records startingRecords(const ServerOptions& options) {
    storage::Records records = store.takeRecords();
    for (const storage::Write& write : inheritsEdits(options) ? options.handover->unwritten : storage::Writes{}) {
      storage::applyWrite(records, write);
      scribe.remember(write);
    }
    return records;
  }

  void openHub(boost::asio::io_context& io, const ServerOptions& options) {
    hardware::HubOptions wanted = options.hardware;
    wanted.listen_address = options.listen == "localhost" ? "127.0.0.1" : options.listen;
    if (options.handover && wanted.port == 0) {
      wanted.port = options.handover->hardware_port;
    }
    try {
      hub.emplace(io, *desk, wanted);
    } catch (const Error& error) {
      if (!options.hardware_port_is_optional || error.fault() != Fault::kBusy) {
        throw;
      }
      spdlog::warn("no hardware over TCP: {}", error.what());
      wanted.port.reset();
      hub.emplace(io, *desk, wanted);
    }
  }

  void spread(const pb::State& change) {
    if (hub) {
      hub->refreshLeds();
    }
    if (midi) {
      midi->follow();
    }
    if (switchboard) {
      switchboard->publish(change);
    }
    if (change.has_position()) {
      tending_.after({}, [this] { tend(); });
    }
  }

  /// One chain a turn, so that a press can get in between.
  void tend() {
    if (rig.sound().tend()) {
      tending_.after({}, [this] { tend(); });
    }
  }

  void reviewAdmissions() {
    switchboard->reviewAdmissions();
    hub->reviewAdmissions();
    roster->report();
  }

  Timer tending_;
  Timer ticking_;
};

Server::Server(boost::asio::io_context& io, const ServerOptions& options)
    : parts_(std::make_unique<Parts>(io, options)) {}

Server::~Server() { close(); }

void Server::close() { parts_->close(); }

Handover Server::handOver() {
  Handover handover{parts_->listener->duplicate(), hardwarePort(), parts_->audio->pinnedSetup()};
  parts_->midi->flush();
  parts_->switchboard->endAll();  // and with them a tuner that was on only for as long as its client stayed
  handover.history = parts_->rig.history();
  handover.tuner_on = state().tuner().on();
  handover.unwritten = parts_->close();
  handover.had_file = parts_->store.hasFile();
  return handover;
}

uint16_t Server::port() const { return parts_->listener->port(); }

uint16_t Server::hardwarePort() const { return parts_->hub->port(); }

const pb::State& Server::state() const { return parts_->rig.state(); }

}  // namespace backline
