#include "tests/stage/jack.hpp"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <jack/midiport.h>
#include <sys/file.h>
#include <unistd.h>

#include <csignal>
#include <utility>

namespace backline::test {
namespace {

jack_client_t* openClient(const char* name) {
  jack_set_error_function([](const char* /*message*/) {});
  jack_set_info_function([](const char* /*message*/) {});
  jack_client_t* client = nullptr;
  if (!eventually([&] { return (client = jack_client_open(name, JackNoStartServer, nullptr)) != nullptr; })) {
    throw std::runtime_error("jackd did not start");
  }
  return client;
}

}  // namespace

JackServer::JackServer(bool realtime) : name_("backline-" + std::to_string(getpid())), realtime_(realtime) {
  // NOLINTBEGIN(concurrency-mt-unsafe): no other thread has started yet.
  setenv("JACK_DEFAULT_SERVER", name_.c_str(), 1);
  setenv("JACK_NO_AUDIO_RESERVATION", "1", 1);
  // NOLINTEND(concurrency-mt-unsafe)
}

// A server that is killed keeps one of the machine's eight places until one of the same name has come and gone.
JackServer::~JackServer() {
  if (process_ && testing::Test::HasFailure()) {
    std::fputs(process_->errors().substr(0, 2000).c_str(), stderr);
  }
  if (process_ && !process_->running()) {
    start();
  }
}

void JackServer::start() {
  // A client's socket in /dev/shm is named after the client and not its server. Two that open at once under one name,
  // as two rigs do, get each other's server, and both servers stall.
  if (!turn_) {
    turn_ = Descriptor(open("/dev/shm", O_RDONLY | O_CLOEXEC));
    flock(turn_.get(), LOCK_EX);
  }
  // In synchronous mode it waits for late clients, so a loaded machine changes no sample.
  process_.emplace(
      Arguments{"jackd", "-n", name_, realtime_ ? "-R" : "-r", "-S", "-d", "dummy", "-r", "48000", "-p", "64"});
  jack_client_close(openClient("probe"));
}

void JackServer::kill() { process_->stop(SIGKILL); }

JackBand::JackBand(Signal guitar)
    : guitar_(std::move(guitar)),
      player_(openClient("player")),
      listener_(openClient("listener")),
      out_(jack_port_register(player_, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0)),
      midi_out_(jack_port_register(player_, "midi", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0)),
      midi_in_(jack_port_register(listener_, "midi", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0)) {
  size_t index = 0;
  for (const char* name : {"input", "left", "right"}) {
    ins_.at(index++) = jack_port_register(listener_, name, JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
  }
  jack_set_process_callback(player_, play, this);
  jack_set_process_callback(listener_, hear, this);
  jack_activate(player_);
}

JackBand::~JackBand() {
  jack_client_close(player_);
  jack_client_close(listener_);
}

void JackBand::connect(const std::string& from, const std::string& to) {
  jack_activate(listener_);
  if (!eventually([&] {
        const int status = jack_connect(player_, from.c_str(), to.c_str());
        return status == 0 || status == EEXIST;
      })) {
    throw std::runtime_error("cannot connect " + from + " to " + to);
  }
}

void JackBand::plugIntoRig() {
  connect("player:out", "listener:input");
  connect("player:out", "PortAudio:in_0");
  connect("PortAudio:out_0", "listener:left");
  connect("PortAudio:out_1", "listener:right");
  listen(0.05);  // connections take effect with the next period
}

void JackBand::plugInMidi() {
  connect("player:midi", "backline-in:midi_in");
  connect("backline-out:midi_out", "listener:midi");
  listen(0.05);
}

JackBand::Heard JackBand::listen(double seconds) {
  std::unique_lock lock(mutex_);
  heard_ = {};
  wanted_ = kTestRate.frames({seconds});
  lock.unlock();
  const bool whole = eventually([this] {
    const std::lock_guard guard(mutex_);
    return heard_.left.size() >= wanted_;
  });
  if (!whole) {
    throw std::runtime_error("JACK has stopped");
  }
  lock.lock();
  return heard_;
}

void JackBand::sendMidi(std::vector<uint8_t> message) {
  const std::lock_guard lock(mutex_);
  midi_to_send_.push_back(std::move(message));
}

std::vector<midi::Message> JackBand::midiHeard() {
  const std::lock_guard lock(mutex_);
  return midi_heard_;
}

int JackBand::play(jack_nframes_t frames, void* context) {
  auto& band = *static_cast<JackBand*>(context);
  for (float& sample : std::span(static_cast<float*>(jack_port_get_buffer(band.out_, frames)), frames)) {
    sample = band.guitar_[band.played_++ % band.guitar_.size()];
  }
  void* buffer = jack_port_get_buffer(band.midi_out_, frames);
  jack_midi_clear_buffer(buffer);
  const std::lock_guard lock(band.mutex_);
  for (const std::vector<uint8_t>& message : std::exchange(band.midi_to_send_, {})) {
    jack_midi_event_write(buffer, 0, message.data(), message.size());
  }
  return 0;
}

int JackBand::hear(jack_nframes_t frames, void* context) {
  auto& band = *static_cast<JackBand*>(context);
  const auto channel = [&](size_t index) {
    return std::span(static_cast<const float*>(jack_port_get_buffer(band.ins_.at(index), frames)), frames);
  };
  if (band.on_period) {
    band.on_period(channel(0), channel(1));
  }
  const std::lock_guard lock(band.mutex_);
  if (band.heard_.left.size() < band.wanted_) {
    size_t index = 0;
    for (Signal* signal : {&band.heard_.input, &band.heard_.left, &band.heard_.right}) {
      *signal = joined(std::move(*signal), channel(index++));
    }
  }
  void* buffer = jack_port_get_buffer(band.midi_in_, frames);
  for (uint32_t index = 0; index < jack_midi_get_event_count(buffer); ++index) {
    if (jack_midi_event_t event{}; jack_midi_event_get(&event, buffer, index) == 0 && event.size == 3) {
      band.midi_heard_.push_back({event.buffer[0], event.buffer[1], event.buffer[2]});
    }
  }
  return 0;
}

}  // namespace backline::test
