#include "server/midi/midi_ports.hpp"

#include <RtMidi.h>
#include <jack/jack.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <map>

#include "base/names.hpp"
#include "base/text.hpp"

namespace backline {
namespace {

constexpr size_t kMaxMidiInputs = 16;

void ignoreMidiError(RtMidiError::Type /*type*/, const std::string& /*text*/, void* /*context*/) {}

void deliverMidi(double /*delta_s*/, std::vector<unsigned char>* bytes, void* on_message) {
  midi::Message message{};
  if (bytes->size() <= message.size()) {
    std::copy(bytes->begin(), bytes->end(), message.begin());
    (*static_cast<MidiPorts::OnMessage*>(on_message))(message);
  }
}

/// Other programs' ports, by name.
std::map<std::string, unsigned> portsOf(RtMidi& client) {
  std::map<std::string, unsigned> ports;
  for (unsigned port = 0; port < client.getPortCount(); ++port) {
    if (const std::string name = printable(client.getPortName(port)); !name.empty() && !name.starts_with("backline")) {
      ports[name] = port;
    }
  }
  return ports;
}

}  // namespace

class MidiPorts::System {
 public:
  System(RtMidi::Api api, OnMessage& on_message, bool finds_hardware)
      : api_(api),
        on_message_(on_message),
        finds_hardware_(finds_hardware),
        own_input_(makeInput("backline-in")),
        own_output_(makeOutput("backline-out")) {
    own_input_->openVirtualPort("midi_in");
    own_output_->openVirtualPort("midi_out");
  }

  void scan(const std::string& output, Listing& listing) {
    listing.systems.emplace_back(api_ == RtMidi::LINUX_ALSA ? "ALSA" : "JACK");
    scanInputs(listing);
    std::string found;
    const auto ports = portsOf(*own_output_);
    for (const auto& [name, port] : ports) {
      listing.outputs.push_back(name);
      found = found.empty() && !output.empty() && folded(name).find(folded(output)) != std::string::npos ? name : found;
    }
    if (std::exchange(chosen_name_, found) != found) {
      chosen_output_ = found.empty() ? nullptr : makeOutput("backline-device-out");
      if (chosen_output_) {
        chosen_output_->openPort(ports.at(found), "midi_out");
        listing.output_opened = true;
      }
    }
  }

  void send(const midi::Message& message) {
    own_output_->sendMessage(message.data(), message.size());
    if (chosen_output_) {
      chosen_output_->sendMessage(message.data(), message.size());
    }
  }

 private:
  void scanInputs(Listing& listing) {
    const auto ports = portsOf(*own_input_);
    listing.input_lost |= std::erase_if(inputs_, [&](const auto& input) {
                            return !ports.contains(input.first) || !input.second->isPortOpen();
                          }) > 0;
    for (const auto& [name, port] : ports) {
      if (!inputs_.contains(name) && isHardware(name) && inputs_.size() < kMaxMidiInputs) {
        (inputs_[name] = makeInput("backline-device-in"))->openPort(port, "midi_in");
      }
    }
    for (const auto& [name, input] : inputs_) {
      listing.inputs.push_back(name);
    }
  }

  /// Programs on JACK are patched by their users.
  [[nodiscard]] bool isHardware(std::string_view name) const {
    return finds_hardware_ && (api_ == RtMidi::LINUX_ALSA ? !name.starts_with("Midi Through")
                                                          : name.starts_with("system") || name.starts_with("a2j"));
  }

  std::unique_ptr<RtMidiIn> makeInput(const char* name) {
    auto input = std::make_unique<RtMidiIn>(api_, name);
    input->setErrorCallback(ignoreMidiError);
    input->ignoreTypes(/*midiSysex=*/true, /*midiTime=*/false, /*midiSense=*/true);
    input->setCallback(deliverMidi, &on_message_);
    return input;
  }

  std::unique_ptr<RtMidiOut> makeOutput(const char* name) {
    auto output = std::make_unique<RtMidiOut>(api_, name);
    output->setErrorCallback(ignoreMidiError);
    return output;
  }

  RtMidi::Api api_;
  OnMessage& on_message_;
  bool finds_hardware_;
  std::unique_ptr<RtMidiIn> own_input_;
  std::unique_ptr<RtMidiOut> own_output_;
  std::map<std::string, std::unique_ptr<RtMidiIn>> inputs_;
  std::string chosen_name_;
  std::unique_ptr<RtMidiOut> chosen_output_;
};

/// Tells whether JACK is there, which RtMidi does not: it prints complaints, or spins.
class MidiPorts::JackWatch {
 public:
  JackWatch() {
    jack_set_error_function([](const char* /*message*/) {});
    client_ = jack_client_open("backline-watch", JackNoStartServer, nullptr);
    if (client_) {
      alive_ = true;
      jack_on_shutdown(
          client_, [](void* alive) { *static_cast<std::atomic<bool>*>(alive) = false; }, &alive_);
    }
  }
  ~JackWatch() {
    if (alive_) {
      jack_client_close(client_);
    }
  }
  JackWatch(const JackWatch&) = delete;
  JackWatch& operator=(const JackWatch&) = delete;

  [[nodiscard]] bool alive() const { return alive_; }

 private:
  jack_client_t* client_ = nullptr;
  std::atomic<bool> alive_ = false;
};

MidiPorts::MidiPorts(MidiSystems wanted, OnMessage on_message) : wanted_(wanted), on_message_(std::move(on_message)) {}

MidiPorts::~MidiPorts() { dropDeadJack(); }

void MidiPorts::dropDeadJack() {
  if (jack_ && !jack_watch_->alive()) {
    // Closing a dead server's clients can block for good, so they are left to libjack, which frees them when it next
    // connects.
    [[maybe_unused]] static System* abandoned = nullptr;
    abandoned = jack_.release();
  }
}

MidiPorts::Listing MidiPorts::scan(const std::string& output) {
  Listing listing;
  listing.input_lost = jack_ && !jack_watch_->alive();
  dropDeadJack();
  try {
    if (!alsa_ && wanted_.alsa && access("/dev/snd/seq", R_OK | W_OK) == 0) {
      alsa_ = std::make_unique<System>(RtMidi::LINUX_ALSA, on_message_, true);
      listing.output_opened = true;
    }
  } catch (const RtMidiError&) {
    wanted_.alsa = false;
  }
  if (!jack_ && wanted_.jack && (jack_watch_ = std::make_unique<JackWatch>())->alive()) {
    // JACK's hardware ports are ALSA's again, and a press that came through both would act twice.
    jack_ = std::make_unique<System>(RtMidi::UNIX_JACK, on_message_, !alsa_);
    listing.output_opened = true;
  }
  for (System* system : {alsa_.get(), jack_.get()}) {
    if (system) {
      system->scan(output, listing);
    }
  }
  return listing;
}

void MidiPorts::send(const midi::Message& message) {
  if (alsa_) {
    alsa_->send(message);
  }
  if (jack_ && jack_watch_->alive()) {
    jack_->send(message);
  }
}

}  // namespace backline
