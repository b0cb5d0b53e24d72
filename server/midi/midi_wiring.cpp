#include "server/midi/midi_wiring.hpp"

#include <alsa/asoundlib.h>
#include <jack/jack.h>

#include <memory>
#include <thread>
#include <utility>

namespace backline {

bool wiredOnAlsa(const std::string& device, const std::string& own_port) {
  snd_seq_t* sequencer = nullptr;
  if (snd_seq_open(&sequencer, "default", SND_SEQ_OPEN_DUPLEX, SND_SEQ_NONBLOCK) < 0) {
    return true;
  }
  const std::unique_ptr<snd_seq_t, int (*)(snd_seq_t*)> owner(sequencer, snd_seq_close);
  snd_seq_addr_t address{};  // The name ends with it, as in "FCB1010:FCB1010 MIDI 1 24:0".
  if (snd_seq_parse_address(sequencer, &address, device.substr(device.rfind(' ') + 1).c_str()) < 0) {
    return true;
  }
  snd_seq_query_subscribe_t* query = nullptr;
  snd_seq_query_subscribe_alloca(&query);
  snd_seq_port_info_t* port = nullptr;
  snd_seq_port_info_alloca(&port);
  snd_seq_query_subscribe_set_root(query, &address);
  for (const snd_seq_query_subs_type_t direction : {SND_SEQ_QUERY_SUBS_READ, SND_SEQ_QUERY_SUBS_WRITE}) {
    snd_seq_query_subscribe_set_type(query, direction);
    snd_seq_query_subscribe_set_index(query, 0);
    for (int next = 1; snd_seq_query_port_subscribers(sequencer, query) >= 0; ++next) {
      const snd_seq_addr_t other = *snd_seq_query_subscribe_get_addr(query);
      if (snd_seq_get_any_port_info(sequencer, other.client, other.port, port) >= 0 &&
          own_port == snd_seq_port_info_get_name(port)) {
        return true;
      }
      snd_seq_query_subscribe_set_index(query, next);
    }
  }
  return false;
}

JackWatch::JackWatch() {
  jack_set_error_function([](const char* /*message*/) {});
  client_ = jack_client_open("backline-watch", JackNoStartServer, nullptr);
  if (client_) {
    alive_ = true;
    jack_on_shutdown(
        client_, [](void* alive) { *static_cast<std::atomic<bool>*>(alive) = false; }, &alive_);
  }
}

JackWatch::~JackWatch() {
  if (alive_) {
    jack_client_close(client_);
  }
}

void JackWatch::awaitDelivery() const {
  using namespace std::chrono_literals;
  // The period under way may have missed it, and the next must reach the last client.
  constexpr int kPeriods = 3;
  const auto end = std::chrono::steady_clock::now() + 500ms;
  jack_nframes_t last = jack_last_frame_time(client_);
  for (int begun = 0; begun < kPeriods && alive_ && std::chrono::steady_clock::now() < end;) {
    const jack_nframes_t now = jack_last_frame_time(client_);
    begun += std::exchange(last, now) != now ? 1 : 0;
    std::this_thread::sleep_for(1ms);
  }
}

bool JackWatch::wired(const std::string& device, const std::string& own_port) const {
  if (!alive_) {
    return true;
  }
  const jack_port_t* port = jack_port_by_name(client_, device.c_str());
  const std::unique_ptr<const char*, void (*)(void*)> others(
      port ? jack_port_get_all_connections(client_, port) : nullptr, jack_free);
  for (const char** other = others.get(); other && *other; ++other) {
    if (std::string_view(*other).ends_with(":" + own_port)) {
      return true;
    }
  }
  return false;
}

}  // namespace backline
