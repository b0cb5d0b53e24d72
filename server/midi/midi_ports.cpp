#include "server/midi/midi_ports.hpp"

#include <RtMidi.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <map>

#include "base/names.hpp"
#include "base/text.hpp"
#include "server/midi/midi_wiring.hpp"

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

/// Tells this rig's connections to a device from those of another on the same machine.
std::string uniquePortName(std::string_view stem) {
  static std::atomic<int> made = 0;
  return fmt::format("{}_{}_{}", stem, getpid(), ++made);
}

}  // namespace

class MidiPorts::System {
 public:
  using Wired = std::function<bool(const std::string& device, const std::string& own_port)>;

  /// `await_periods` returns once any call that the system has begun to make into a client must have ended.
  System(RtMidi::Api api, Wired wired, std::function<void()> await_periods, OnMessage& on_message, bool finds_hardware)
      : api_(api),
        wired_(std::move(wired)),
        await_periods_(std::move(await_periods)),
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
    scanOutputs(output, listing);
  }

  void send(const midi::Message& message) {
    own_output_->sendMessage(message.data(), message.size());
    if (chosen_output_.client) {
      chosen_output_.client->sendMessage(message.data(), message.size());
    }
  }

 private:
  using Input = std::unique_ptr<RtMidiIn>;
  using Output = std::unique_ptr<RtMidiOut, std::function<void(RtMidiOut*)>>;

  /// A device that refuses a connection is tried again at every scan. Only one that has worked counts as lost or found,
  /// or each try would end the holds and the note.
  template <typename Client>
  struct Cable {
    Client client;
    bool has_worked = false;
  };

  struct ListedPort {
    unsigned number;
    std::string exact_name;
  };

  /// Other programs' ports, by printable name.
  static std::map<std::string, ListedPort> portsOf(RtMidi& client) {
    std::map<std::string, ListedPort> ports;
    for (unsigned port = 0; port < client.getPortCount(); ++port) {
      if (const std::string name = client.getPortName(port); !name.empty() && !name.starts_with("backline")) {
        ports[printable(name)] = {port, name};
      }
    }
    return ports;
  }

  void scanInputs(Listing& listing) {
    const auto ports = portsOf(*own_input_);
    std::erase_if(inputs_, [&](const auto& input) {
      const auto port = ports.find(input.first);
      const bool broken = port == ports.end() || !wired_(port->second.exact_name, input_port_);
      listing.input_lost |= broken && input.second.has_worked;
      return broken;
    });
    for (const auto& [name, port] : ports) {
      if (!inputs_.contains(name) && isHardware(name) && inputs_.size() < kMaxMidiInputs) {
        auto client = makeInput("backline-device-in");
        client->openPort(port.number, input_port_);
        inputs_[name] = {std::move(client)};
      }
    }
    for (auto& [name, input] : inputs_) {
      input.has_worked = input.has_worked || wired_(ports.at(name).exact_name, input_port_);
      listing.inputs.push_back(name);
    }
  }

  void scanOutputs(const std::string& wanted, Listing& listing) {
    std::string found;
    const auto ports = portsOf(*own_output_);
    for (const auto& [name, port] : ports) {
      listing.outputs.push_back(name);
      found = found.empty() && !wanted.empty() && folded(name).find(folded(wanted)) != std::string::npos ? name : found;
    }
    if (found.empty()) {
      chosen_output_ = {};
      return;
    }
    const ListedPort& port = ports.at(found);
    if (std::exchange(chosen_name_, found) != found || !chosen_output_.client ||
        !wired_(port.exact_name, output_port_)) {
      if (!chosen_output_.client || chosen_output_.has_worked) {  // deleting one holds up the notes for some periods
        chosen_output_ = {makeOutput("backline-device-out")};
      }
      chosen_output_.client->closePort();
      chosen_output_.client->openPort(port.number, output_port_);
    }
    if (!chosen_output_.has_worked && wired_(port.exact_name, output_port_)) {
      chosen_output_.has_worked = listing.output_opened = true;
    }
  }

  /// Programs on JACK are patched by their users.
  [[nodiscard]] bool isHardware(std::string_view name) const {
    return finds_hardware_ && (api_ == RtMidi::LINUX_ALSA ? !name.starts_with("Midi Through")
                                                          : name.starts_with("system") || name.starts_with("a2j"));
  }

  Input makeInput(const char* name) {
    auto input = std::make_unique<RtMidiIn>(api_, name);
    input->setErrorCallback(ignoreMidiError);
    input->ignoreTypes(/*midiSysex=*/true, /*midiTime=*/false, /*midiSense=*/true);
    input->setCallback(deliverMidi, &on_message_);
    return input;
  }

  /// RtMidi frees an output's queue before it stops the JACK callback, which may be reading it until the port has been
  /// closed for a period.
  Output makeOutput(const char* name) {
    Output output(new RtMidiOut(api_, name), [this](RtMidiOut* closing) {
      closing->closePort();
      await_periods_();
      delete closing;
    });
    output->setErrorCallback(ignoreMidiError);
    return output;
  }

  RtMidi::Api api_;
  Wired wired_;
  std::function<void()> await_periods_;
  OnMessage& on_message_;
  bool finds_hardware_;
  Input own_input_;
  Output own_output_;
  std::string input_port_ = uniquePortName("midi_in");
  std::string output_port_ = uniquePortName("midi_out");
  std::map<std::string, Cable<Input>> inputs_;
  std::string chosen_name_;
  Cable<Output> chosen_output_;
};

MidiPorts::MidiPorts(MidiSystems wanted, OnMessage on_message) : wanted_(wanted), on_message_(std::move(on_message)) {}

MidiPorts::~MidiPorts() {
  if (jack_ && jack_watch_->alive()) {
    jack_watch_->awaitDelivery();  // of the last note-off
  }
  dropDeadJack();
}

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
      alsa_ = std::make_unique<System>(
          RtMidi::LINUX_ALSA, wiredOnAlsa, [] {}, on_message_, true);
      listing.output_opened = true;
    }
  } catch (const RtMidiError&) {
    wanted_.alsa = false;
  }
  if (!jack_ && wanted_.jack && (jack_watch_ = std::make_unique<JackWatch>())->alive()) {
    // JACK's hardware ports are ALSA's again, and a press that came through both would act twice.
    jack_ =
        std::make_unique<System>(RtMidi::UNIX_JACK, std::bind_front(&JackWatch::wired, jack_watch_.get()),
                                 std::bind_front(&JackWatch::awaitDelivery, jack_watch_.get()), on_message_, !alsa_);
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
