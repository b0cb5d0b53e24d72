#include "server/audio/audio_host.hpp"

#include <spdlog/spdlog.h>

#include "base/text.hpp"
#include "proto/state/changes.hpp"
#include "proto/state/protocol.hpp"
#include "proto/state/state_text.hpp"
#include "server/audio/metering.hpp"
#include "server/audio/opener.hpp"
#include "server/audio/realtime.hpp"

namespace backline {
namespace {

constexpr size_t kMaxWaitingJobs = 8;
constexpr Clock::duration kAttemptInterval = std::chrono::milliseconds(300);

pb::Meters silentMeters() {
  pb::Meters meters;
  const auto silence = static_cast<float>(dsp::Decibels::ofGain(0).value);
  meters.set_input_db(silence);
  meters.set_left_db(silence);
  meters.set_right_db(silence);
  return meters;
}

}  // namespace

struct AudioHost::Running {
  explicit Running(std::unique_ptr<Stream> opened)
      : patchbay(opened->pump().rate(), dsp::Use::kLive),
        stream(std::move(opened)),
        metering(patchbay, stream->pump()) {}

  dsp::Patchbay patchbay;
  std::unique_ptr<Stream> stream;  // stops before the patchbay goes
  Metering metering;
  pb::Audio audio;
  uint64_t frames = 0;
  int silent_ticks = 0;
};

/// What the worker brings back.
struct AudioHost::Outcome {
  std::shared_ptr<Running> running;
  std::optional<Error> failure;
  pb::AudioSetup setup;
  pb::AudioDevices devices;
};

AudioHost::AudioHost(boost::asio::io_context& io, Rig& rig, Librarian& librarian, const Options& options)
    : rig_(rig),
      librarian_(librarian),
      opener_(std::make_unique<Opener>(options.recording)),
      to_remember_((options.chosen.ByteSizeLong() > 0 || options.wait) && !options.resuming),
      meters_(silentMeters()),
      background_(io) {
  checkLimits(options.chosen);
  const auto remembered = rig.library().setting<pb::AudioSetup>(setting::kAudio);
  opener_->pin(remembered);
  if (options.resuming) {
    opener_->pin(options.chosen);
  }
  setup_ = opener_->updated(remembered, options.chosen);
  Outcome outcome;
  open(setup_, outcome);
  if (outcome.failure) {
    const bool known = sameMessage(setup_, remembered) ||
                       (!remembered.device().empty() && setup_.device() == remembered.device() &&
                        !opener_->has(remembered.device())) ||
                       (setup_.device() == kJackDevice && !opener_->has(kJackDevice));
    if (outcome.failure->fault() != Fault::kAudioDevice || !(known || options.wait || options.resuming)) {
      throw Error(*outcome.failure);
    }
  }
  take(outcome);
  if (running_) {
    remember(ignoreReply);
  }
}

AudioHost::~AudioHost() { rig_.sound().attach(nullptr); }

void AudioHost::configure(const pb::AudioSetup& update, bool rescan, const Respond& respond) {
  checkLimits(update);
  if (rig_.state().audio().condition() == pb::Audio::LOST) {  // closing such a stream blocks for minutes
    throw Error(Fault::kAudioDevice, "{}", rig_.state().audio().problem());
  }
  const auto job = [this, update, rescan](const Respond& finish) {
    const bool afresh = rescan || !running_;
    const auto plan = [this, update, afresh, old = setup_, playing = rig_.state().audio().setup()](Outcome& outcome) {
      outcome.setup = opener_->updated(old, update);
      if (!afresh) {
        opener_->check(outcome.setup, playing);
      }
    };
    inBackground(plan, [this, afresh, finish](Outcome& outcome) {
      outcome.failure ? finish(failureReply(*outcome.failure)) : reopen(outcome.setup, afresh, finish);
    });
  };
  enqueue(job, respond);
}

void AudioHost::listDevices(const Respond& respond) {
  const auto job = [this](const Respond& finish) {
    inBackground([this](Outcome& outcome) { outcome.devices = opener_->devices(); },
                 [finish](Outcome& outcome) {
                   pb::Reply reply;
                   *reply.mutable_audio_devices() = outcome.devices;
                   finish(outcome.failure ? failureReply(*outcome.failure) : reply);
                 });
  };
  enqueue(job, respond);
}

void AudioHost::enqueue(JobLine::Job job, const Respond& respond) {
  if (jobs_.length() >= kMaxWaitingJobs) {
    throw Error(Fault::kBusy, "the audio device is being changed; try again in a moment");
  }
  jobs_.add(std::move(job), respond);
}

void AudioHost::inBackground(Step work, Step then) {
  const auto outcome = std::make_shared<Outcome>();
  background_.run([outcome, work = std::move(work)] { work(*outcome); },
                  [outcome, then = std::move(then)](const std::optional<Error>& thrown) {
                    outcome->failure = thrown ? thrown : outcome->failure;
                    then(*outcome);
                  });
}

void AudioHost::reopen(const pb::AudioSetup& setup, bool rescan, const Respond& finish) {
  const bool changed = !sameMessage(setup, setup_);
  rig_.sound().attach(nullptr);
  if (running_) {
    pb::Audio stopped;
    *stopped.mutable_setup() = running_->audio.setup();
    report(stopped);
  }
  auto work = [this, setup, rescan, changed, old_setup = setup_, old = std::move(running_)](Outcome& outcome) mutable {
    old.reset();
    if (rescan) {
      opener_->rescan();
    }
    open(setup, outcome);
    if (const std::optional<Error> failure = outcome.failure; failure && changed) {
      open(old_setup, outcome);
      outcome.failure = failure;
    }
  };
  inBackground(std::move(work), [this, setup, changed, finish](Outcome& outcome) {
    take(outcome);
    if (outcome.failure) {
      finish(failureReply(*outcome.failure));
      return;
    }
    setup_ = setup;
    to_remember_ = to_remember_ || changed;
    remember(finish);
  });
}

void AudioHost::open(const pb::AudioSetup& setup, Outcome& outcome) {
  try {
    outcome.running = std::make_shared<Running>(opener_->open(setup));
  } catch (const Error& error) {
    outcome.failure = error;
    return;
  }
  pb::Audio& audio = outcome.running->audio;
  audio = outcome.running->stream->describe();
  opener_->pin(audio.setup());
  audio.set_condition(pb::Audio::RUNNING);
  audio.set_source(opener_->sourceOf(setup));
  audio.mutable_setup()->set_input_channel(std::max(setup.input_channel(), 1U));
  audio.mutable_setup()->set_rate_hz(static_cast<uint32_t>(outcome.running->patchbay.rate().hz()));
}

void AudioHost::take(Outcome& outcome) {
  running_ = std::move(outcome.running);
  if (!running_) {
    pb::Audio audio;
    audio.set_condition(pb::Audio::WAITING);
    *audio.mutable_setup() = setup_;
    audio.set_problem(printable(outcome.failure->what()));
    report(audio);
    next_attempt_ = Clock::now() + kAttemptInterval;
    return;
  }
  rig_.sound().attach(&running_->patchbay);
  while (rig_.sound().tend()) {
  }
  running_->stream->pump().connect(running_->patchbay.engine());
  checkPulse();
}

/// Only a live input is remembered, so that the next start finds the guitar, and by its full name, so that no other
/// fits.
void AudioHost::remember(const Respond& respond) {
  if (!std::exchange(to_remember_, false) || !running_->audio.source().empty()) {
    respond({});
    return;
  }
  setup_ = pinnedSetup();
  try {
    librarian_.store(
        [bytes = setup_.SerializeAsString()] {
          return Plan{{storage::PutSetting{setting::kAudio, bytes}}};
        },
        respond);
  } catch (const Error& error) {
    respond(failureReply(error));
  }
}

pb::AudioSetup AudioHost::pinnedSetup() const {
  pb::AudioSetup setup = setup_;
  if (running_) {
    setup.set_output_device(running_->audio.setup().output_device());
    setup.set_device(running_->audio.source() == kDemoDevice ? kDemoDevice : running_->audio.setup().device());
  }
  return setup;
}

NoteTap* AudioHost::notes() { return running_ ? &running_->stream->pump().notes() : nullptr; }

const pb::Meters& AudioHost::tick(bool tuner_wanted) {
  const Clock::time_point now = Clock::now();
  if (running_) {
    checkPulse();
    const dsp::Hertz reference{rig_.state().tuner().reference_hz()};
    meters_ = running_->metering.read(now, tuner_wanted ? std::optional(reference) : std::nullopt);
  } else {
    meters_ = silentMeters();
    if (jobs_.length() == 0 && now >= next_attempt_) {
      configure({}, true, ignoreReply);
    }
  }
  return meters_;
}

void AudioHost::checkPulse() {
  const Pump::Counters& counters = running_->stream->pump().counters();
  if (const uint64_t frames = counters.frames; frames != running_->frames) {
    if (running_->frames == 0) {  // the audio thread has shown itself
      running_->audio.set_realtime(makeRealtime(counters.thread));
      if (!running_->audio.realtime()) {
        spdlog::warn("audio runs without real-time priority, so it may drop out under load; see docs/audio.md");
      }
    }
    running_->audio.mutable_setup()->set_buffer_frames(counters.buffer_frames);
    running_->frames = frames;
    running_->silent_ticks = 0;
  }
  pb::Audio audio = running_->audio;
  // Time is counted in ticks, since a machine that was asleep has lost nothing.
  if (running_->stream->lost({running_->silent_ticks++ * std::chrono::duration<double>(kTick).count()})) {
    audio.set_condition(pb::Audio::LOST);
    audio.set_problem("the audio device has stopped; check its cable, and the sound will come back by itself");
  }
  report(audio);
}

void AudioHost::report(const pb::Audio& audio) {
  const pb::Audio& old = rig_.state().audio();
  if (sameMessage(audio, old)) {
    return;
  }
  if (audio.problem() != old.problem() && !audio.problem().empty()) {
    spdlog::warn("no sound: {}", audio.problem());
  } else if (audio.condition() == pb::Audio::RUNNING && audio.setup().buffer_frames() != 0) {
    spdlog::info("audio: {}", audioText(audio));
  }
  pb::State sections;
  *sections.mutable_audio() = audio;
  rig_.report(sections);
}

}  // namespace backline
