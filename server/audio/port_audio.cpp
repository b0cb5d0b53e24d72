#include "server/audio/port_audio.hpp"

#include <alsa/asoundlib.h>
#include <jack/jack.h>
#include <pa_linux_alsa.h>
#include <portaudio.h>

#include <optional>

#include "base/error.hpp"
#include "base/text.hpp"
#include "server/audio/device_names.hpp"

namespace backline {
namespace {

constexpr int kAlsaPeriods = 2;  // the fewest that work; each more is a buffer of latency

// An unplugged ALSA device may only fall silent. JACK says when it has gone, and may stall for seconds over another
// client.
constexpr dsp::Seconds kLongestAlsaStall{0.8};
constexpr dsp::Seconds kLongestJackStall{12};

/// What to ask PortAudio for.
struct Route {
  std::optional<PaStreamParameters> input;
  PaStreamParameters output{};
  uint32_t rate_hz = 0;
  unsigned long buffer_frames = paFramesPerBufferUnspecified;
  std::string name;  // for messages
};

PaHostApiTypeId systemOf(PaDeviceIndex device) { return Pa_GetHostApiInfo(Pa_GetDeviceInfo(device)->hostApi)->type; }

std::string deviceName(PaDeviceIndex device) {
  return device == paNoDevice ? "" : printable(Pa_GetDeviceInfo(device)->name);
}

Error deviceError(const Route& route, PaError status) {
  const char* cause =
      status == paUnanticipatedHostError ? Pa_GetLastHostErrorInfo()->errorText : Pa_GetErrorText(status);
  return {Fault::kAudioDevice,
          "cannot open {} at {} Hz: {}; {}",
          inQuotes(route.name),
          route.rate_hz,
          cause,
          status == paDeviceUnavailable ? "close the program that is using it" : "try another rate, buffer or device"};
}

Route planRoute(const pb::AudioDevices& devices, const pb::AudioSetup& setup, bool with_input) {
  const int output = findDevice(devices, setup.output_device().empty() ? setup.device() : setup.output_device());
  const pb::AudioDevices::Entry& out = devices.devices(output);
  if (out.outputs() == 0) {
    throw Error(Fault::kAudioDevice,
                "{} has no outputs, or another program has them; free them or name an output device",
                inQuotes(out.name()));
  }
  Route route{.rate_hz = setup.rate_hz() != 0 ? setup.rate_hz() : kUsualRateHz, .name = out.name()};
  double latency_s = 0;
  if (systemOf(output) == paJACK) {  // a fixed buffer size would add a buffer of latency
    if ((setup.rate_hz() != 0 && setup.rate_hz() != out.rate_hz()) || out.rate_hz() < kLowestLiveRateHz ||
        out.rate_hz() > kHighestLiveRateHz) {
      throw Error(Fault::kAudioDevice, "JACK runs at {} Hz; restart jackd at the rate that you want, from {} to {} Hz",
                  out.rate_hz(), kLowestLiveRateHz, kHighestLiveRateHz);
    }
    route.rate_hz = out.rate_hz();
  } else {
    route.buffer_frames = setup.buffer_frames() != 0 ? setup.buffer_frames() : kUsualBufferFrames;
    latency_s = static_cast<double>(route.buffer_frames) / route.rate_hz;
  }
  route.output = {output, static_cast<int>(std::min(out.outputs(), 2U)), paFloat32, latency_s, nullptr};
  if (with_input) {
    const int input = findDevice(devices, setup.device());
    const pb::AudioDevices::Entry& in = devices.devices(input);
    const uint32_t channel = std::max(setup.input_channel(), 1U);
    if (in.inputs() == 0) {
      throw Error(Fault::kAudioDevice, "{} has no inputs, or another program has them", inQuotes(in.name()));
    }
    if (channel > in.inputs()) {
      throw Error(Fault::kAudioDevice, "{} has {} inputs, so there is no channel {}", inQuotes(in.name()), in.inputs(),
                  channel);
    }
    route.input = {input, static_cast<int>(channel), paFloat32, latency_s, nullptr};
  }
  return route;
}

PaError support(const Route& route) {
  return Pa_IsFormatSupported(route.input ? &*route.input : nullptr, &route.output, route.rate_hz);
}

class DeviceStream final : public Stream {
 public:
  DeviceStream(Route route, const LoopSource& loop)
      : route_(std::move(route)),
        pump_(dsp::SampleRate(route_.rate_hz), loop ? loop(dsp::SampleRate(route_.rate_hz)) : std::vector<float>{}) {
    PaStream* stream = nullptr;
    PaError status = Pa_OpenStream(&stream, route_.input ? &*route_.input : nullptr, &route_.output, route_.rate_hz,
                                   route_.buffer_frames, paDitherOff, callback, this);
    if (status == paNoError) {
      stream_.reset(stream);
      status = Pa_StartStream(stream);
    }
    if (status != paNoError) {
      throw deviceError(route_, status);
    }
    audio_.mutable_setup()->set_device(route_.input ? deviceName(route_.input->device) : route_.name);
    audio_.mutable_setup()->set_output_device(route_.name);
    audio_.set_latency_ms(1000 * (Pa_GetStreamInfo(stream)->inputLatency + Pa_GetStreamInfo(stream)->outputLatency));
  }

  Pump& pump() override { return pump_; }
  [[nodiscard]] bool lost(dsp::Seconds silence) const override {
    const bool on_jack = route_.buffer_frames == paFramesPerBufferUnspecified;
    return Pa_IsStreamActive(stream_.get()) != 1 ||
           silence.value > (on_jack ? kLongestJackStall : kLongestAlsaStall).value;
  }
  [[nodiscard]] pb::Audio describe() const override { return audio_; }

 private:
  static int callback(const void* input, void* output, unsigned long frames, const PaStreamCallbackTimeInfo* /*time*/,
                      PaStreamCallbackFlags flags, void* context) {
    auto& self = *static_cast<DeviceStream*>(context);
    const auto inputs = static_cast<size_t>(self.route_.input ? self.route_.input->channelCount : 0);
    const auto outputs = static_cast<size_t>(self.route_.output.channelCount);
    const bool xrun = (flags & (paInputUnderflow | paInputOverflow | paOutputUnderflow | paOutputOverflow)) != 0;
    self.pump_.run({static_cast<const float*>(input), inputs, static_cast<float*>(output), outputs, frames}, xrun);
    return paContinue;
  }

  Route route_;
  Pump pump_;
  pb::Audio audio_;
  std::unique_ptr<PaStream, PaError (*)(PaStream*)> stream_{nullptr, Pa_CloseStream};
};

void ignoreAlsa(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/, const char* /*format*/,
                ...) {}

}  // namespace

PortAudio::PortAudio() {
  // Both print a complaint for every device that is absent.
  snd_lib_error_set_handler(ignoreAlsa);
  jack_set_error_function([](const char* /*message*/) {});
  jack_set_info_function([](const char* /*message*/) {});
  if (const PaError status = Pa_Initialize(); status != paNoError) {
    throw Error(Fault::kAudioDevice, "cannot start PortAudio: {}; check the ALSA configuration",
                Pa_GetErrorText(status));
  }
  PaAlsa_SetNumPeriods(kAlsaPeriods);
  for (PaDeviceIndex device = 0; device < Pa_GetDeviceCount(); ++device) {
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(device);
    pb::AudioDevices::Entry& entry = *devices_.add_devices();
    entry.set_name(deviceName(device));
    entry.set_system(systemOf(device) == paJACK ? "JACK" : Pa_GetHostApiInfo(info.hostApi)->name);
    entry.set_inputs(static_cast<uint32_t>(info.maxInputChannels));
    entry.set_outputs(static_cast<uint32_t>(info.maxOutputChannels));
    entry.set_rate_hz(static_cast<uint32_t>(info.defaultSampleRate));
  }
  const PaHostApiInfo* jack = Pa_GetHostApiInfo(Pa_HostApiTypeIdToHostApiIndex(paJACK));
  default_input_ = deviceName(jack ? jack->defaultInputDevice : Pa_GetDefaultInputDevice());
  default_output_ = deviceName(jack ? jack->defaultOutputDevice : Pa_GetDefaultOutputDevice());
}

PortAudio::~PortAudio() { Pa_Terminate(); }

void PortAudio::check(const pb::AudioSetup& setup, bool with_input, const pb::AudioSetup& playing) const {
  const Route route = planRoute(devices_, setup, with_input);
  if (route.name == playing.output_device() || (route.input && deviceName(route.input->device) == playing.device())) {
    return;  // PortAudio would wait a second for it, and learn nothing
  }
  // A device that is unavailable may be so only because this server has it open under another name.
  if (const PaError status = support(route);
      status != paNoError && status != paDeviceUnavailable && (status != paInvalidSampleRate || setup.rate_hz() != 0)) {
    throw deviceError(route, status);
  }
}

std::unique_ptr<Stream> PortAudio::open(const pb::AudioSetup& setup, const LoopSource& loop) const {
  Route route = planRoute(devices_, setup, !loop);
  if (setup.rate_hz() == 0 && support(route) == paInvalidSampleRate) {
    route.rate_hz = std::clamp(devices_.devices(route.output.device).rate_hz(), kLowestLiveRateHz, kHighestLiveRateHz);
  }
  return std::make_unique<DeviceStream>(std::move(route), loop);
}

}  // namespace backline
