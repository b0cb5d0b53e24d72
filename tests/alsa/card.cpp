// An ALSA plug-in that behaves like a USB interface: 32-bit stereo, one user for each direction, and the kernel's
// errors when it is unplugged. It waits for a late user, so a loaded machine causes no xrun.
#include <alsa/asoundlib.h>
#include <alsa/pcm_external.h>
#include <sys/timerfd.h>

#include <algorithm>

#include "tests/alsa/card_state.hpp"

namespace backline::test {
namespace {

struct CardStream {
  snd_pcm_ioplug_t io{};
  std::shared_ptr<CardState> card;
  unsigned times_unplugged = 0;
  Descriptor claim;
  Descriptor clock{timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC)};
  snd_pcm_uframes_t position = 0;

  [[nodiscard]] bool captures() const { return io.stream == SND_PCM_STREAM_CAPTURE; }
  [[nodiscard]] bool unplugged() const { return card->times_unplugged != times_unplugged; }
  [[nodiscard]] snd_pcm_uframes_t available() const { return snd_pcm_ioplug_avail(&io, position, io.appl_ptr); }
};

CardStream& streamOf(snd_pcm_ioplug_t* io) { return *static_cast<CardStream*>(io->private_data); }

int tickEvery(snd_pcm_ioplug_t* io, long nanoseconds) {
  const itimerspec times{.it_interval = {0, nanoseconds}, .it_value = {0, nanoseconds}};
  return timerfd_settime(streamOf(io).clock.get(), 0, &times, nullptr);
}

int startStream(snd_pcm_ioplug_t* io) {
  streamOf(io).card->buffer_frames = io->buffer_size;
  return tickEvery(io, static_cast<long>(io->period_size * 1'000'000'000 / io->rate));
}

int prepareStream(snd_pcm_ioplug_t* io) {
  streamOf(io).position = 0;
  return streamOf(io).unplugged() ? -ENODEV : 0;
}

snd_pcm_sframes_t transferFrames(snd_pcm_ioplug_t* io, const snd_pcm_channel_area_t* areas, snd_pcm_uframes_t offset,
                                 snd_pcm_uframes_t frames) {
  const CardStream& stream = streamOf(io);
  int32_t* samples = static_cast<int32_t*>(areas->addr) + offset * CardState::kChannels;
  for (size_t index = 0; index < frames * CardState::kChannels; ++index) {
    if (stream.captures()) {
      samples[index] = stream.card->input[index % CardState::kChannels];
    } else {
      stream.card->output[index % CardState::kChannels] = samples[index];
    }
  }
  stream.card->frames_played += stream.captures() ? 0 : frames;
  return static_cast<snd_pcm_sframes_t>(frames);
}

int takeEvents(snd_pcm_ioplug_t* io, pollfd* /*descriptors*/, unsigned /*count*/, unsigned short* events) {
  CardStream& stream = streamOf(io);
  if (stream.unplugged() || (stream.captures() && stream.card->overrun.exchange(false))) {
    *events = POLLERR;  // the clock is left unread, so that poll keeps returning at once
    return snd_pcm_ioplug_set_state(io, stream.unplugged() ? SND_PCM_STATE_DISCONNECTED : SND_PCM_STATE_XRUN);
  }
  uint64_t ticks = 0;
  if (read(stream.clock.get(), &ticks, sizeof ticks) > 0 && stream.card->condition != CardState::Condition::kFrozen) {
    stream.position += std::min(io->period_size, io->buffer_size - stream.available());
  }
  *events = stream.available() < io->period_size ? 0 : (stream.captures() ? POLLIN : POLLOUT);
  return 0;
}

constexpr snd_pcm_ioplug_callback_t kCallbacks{
    .start = startStream,
    .stop = [](snd_pcm_ioplug_t* io) { return tickEvery(io, 0); },
    .pointer = [](snd_pcm_ioplug_t* io) { return static_cast<snd_pcm_sframes_t>(streamOf(io).position); },
    .transfer = transferFrames,
    .close =
        [](snd_pcm_ioplug_t* io) {
          delete &streamOf(io);
          return 0;
        },
    .prepare = prepareStream,
    .poll_revents = takeEvents};

void offerFormats(snd_pcm_ioplug_t* io) {
  const auto offer = [io](int parameter, std::initializer_list<unsigned> values) {
    snd_pcm_ioplug_set_param_list(io, parameter, static_cast<unsigned>(values.size()), values.begin());
  };
  offer(SND_PCM_IOPLUG_HW_ACCESS, {SND_PCM_ACCESS_MMAP_INTERLEAVED});
  offer(SND_PCM_IOPLUG_HW_FORMAT, {SND_PCM_FORMAT_S32_LE});
  offer(SND_PCM_IOPLUG_HW_CHANNELS, {CardState::kChannels});
  offer(SND_PCM_IOPLUG_HW_RATE, {44100, 48000});
  snd_pcm_ioplug_set_param_minmax(io, SND_PCM_IOPLUG_HW_PERIOD_BYTES, 128, 32768);
  snd_pcm_ioplug_set_param_minmax(io, SND_PCM_IOPLUG_HW_PERIODS, 2, 32);
}

int openCard(snd_pcm_t** pcm, const char* name, const std::string& path, snd_pcm_stream_t direction, int mode) {
  auto stream = std::make_unique<CardStream>();
  stream->card = mapCardState(path);
  if (!stream->card || stream->card->condition != CardState::Condition::kPlugged) {
    return -ENODEV;
  }
  stream->times_unplugged = stream->card->times_unplugged;
  stream->claim = claimCard(path, direction == SND_PCM_STREAM_CAPTURE ? "capture" : "playback");
  if (!stream->claim) {
    return -EBUSY;
  }
  stream->io = {.version = SND_PCM_IOPLUG_VERSION,
                .name = "simulated card",
                .flags = SND_PCM_IOPLUG_FLAG_BOUNDARY_WA | SND_PCM_IOPLUG_FLAG_MONOTONIC,
                .poll_fd = stream->clock.get(),
                .poll_events = POLLIN,
                .callback = &kCallbacks,
                .private_data = stream.get()};
  if (const int status = snd_pcm_ioplug_create(&stream->io, name, direction, mode); status < 0) {
    return status;
  }
  offerFormats(&stream->io);
  *pcm = stream.release()->io.pcm;
  return 0;
}

}  // namespace
}  // namespace backline::test

extern "C" {
SND_PCM_PLUGIN_DEFINE_FUNC(card) {
  static_cast<void>(root);
  snd_config_t* setting = nullptr;
  const char* path = nullptr;
  if (snd_config_search(conf, "state", &setting) < 0 || snd_config_get_string(setting, &path) < 0) {
    return -EINVAL;
  }
  return backline::test::openCard(pcmp, name, path, stream, mode);
}
SND_PCM_PLUGIN_SYMBOL(card)
}
