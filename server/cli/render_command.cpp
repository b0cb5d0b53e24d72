#include "server/cli/render_command.hpp"

#include "base/names.hpp"
#include "base/text.hpp"
#include "dsp/chain/chain_text.hpp"
#include "dsp/engine/patchbay.hpp"
#include "proto/state/changes.hpp"
#include "proto/state/protocol.hpp"
#include "server/cli/cues.hpp"
#include "server/cli/database_path.hpp"
#include "server/cli/file_shelf.hpp"
#include "server/cli/progress.hpp"
#include "server/files/audio_file.hpp"
#include "server/files/text_file.hpp"
#include "server/library/factory.hpp"
#include "server/patch/patch.hpp"
#include "storage/database.hpp"
#include "storage/preset_json.hpp"

namespace backline {
namespace {

constexpr int kLargestRenderBlock = 1 << 20;
constexpr double kLongestTailS = 4 * 3600;
constexpr size_t kFileChunkFrames = 16384;

/// The user's presets as they were saved, without the levels and the position of the stage.
storage::Records recordsFor(const RenderOptions& options, bool uses_library) {
  const std::filesystem::path path = databasePath(options.database);
  if (options.database.empty() && !(uses_library && std::filesystem::exists(path))) {
    return factoryRecords();
  }
  requireReadable(path);
  storage::Records records = storage::Database::peek(path);
  records.settings.clear();
  for (auto& [id, preset] : records.presets) {
    preset.edited.reset();
  }
  return records.presets.empty() ? factoryRecords() : records;
}

bool namesFile(const std::string& preset) {
  return std::filesystem::is_regular_file(preset) || folded(preset).ends_with(".json");
}

pb::Patch readPresetFile(const std::string& path, FileShelf& shelf) {
  const std::string text = readTextFile(path, kMaxPartedBytes);
  try {
    storage::PresetFile file = storage::presetFromJson(text);
    shelf.add(std::move(file.assets));
    return normalised(file.preset.patch());
  } catch (const Error& error) {
    throw Error(error.fault(), "cannot use {}: {}", inQuotes(path), error.what());
  }
}

/// Adds a preset that is in no bank, so that a cue can go to any other.
pb::Ref addScratchPreset(storage::Records& records, const pb::Patch& patch) {
  const uint32_t id = records.presets.rbegin()->first + 1;
  records.presets[id] = {"(render)", patch.SerializeAsString()};
  return refTo(id);
}

/// Everything needed to set a rig up for the first sample.
struct Opening {
  storage::Records records;
  pb::Perform preset;
  pb::Perform hold;

  [[nodiscard]] std::unique_ptr<Rig> makeRig(FileShelf& shelf) const {
    std::unique_ptr<Rig> rig = shelf.makeRig(records);
    rig->perform(preset);
    rig->perform(hold);
    return rig;
  }
};

Opening openingOf(const RenderOptions& options, const std::vector<Cue>& cues, FileShelf& shelf) {
  const bool by_name = options.preset && !namesFile(*options.preset);
  Opening opening{
      recordsFor(options, by_name || std::any_of(cues.begin(), cues.end(), std::mem_fn(&Cue::usesLibrary)))};
  const dsp::ChainSpec chain = dsp::parseChain(options.chain.value_or(""));
  *opening.preset.mutable_preset() =
      by_name ? refTo(*options.preset)
              : addScratchPreset(opening.records,
                                 options.preset ? readPresetFile(*options.preset, shelf) : toMessage(chain));
  opening.hold.set_hold(holdsSwitch(chain));
  return opening;
}

/// Plays chunks of a file through a rig, in blocks, and gives each cue at its own sample.
class Take {
 public:
  Take(std::unique_ptr<Rig> rig, std::span<const Cue> cues, dsp::SampleRate rate, size_t block_frames)
      : patchbay_(rate, dsp::Use::kOffline), rig_(std::move(rig)), cues_(cues), block_frames_(block_frames) {
    rig_->sound().attach(&patchbay_);
  }

  void play(std::span<const float> input, std::span<dsp::Frame> output) {
    for (size_t done = 0; done < input.size();) {
      for (; !cues_.empty() && nextCue() <= played_; cues_ = cues_.subspan(1)) {
        cues_.front().giveTo(*rig_);
      }
      const size_t frames = std::min({block_frames_ - played_ % block_frames_, input.size() - done,
                                      cues_.empty() ? block_frames_ : nextCue() - played_});
      patchbay_.engine().process(input.subspan(done, frames), output.subspan(done, frames));
      done += frames;
      played_ += frames;
    }
    rig_->sound().tend();
  }

  [[nodiscard]] size_t played() const { return played_; }
  [[nodiscard]] size_t cuesLeft() const { return cues_.size(); }

 private:
  [[nodiscard]] size_t nextCue() const { return patchbay_.rate().frames(cues_.front().time()); }

  dsp::Patchbay patchbay_;
  std::unique_ptr<Rig> rig_;
  std::span<const Cue> cues_;
  size_t block_frames_;
  size_t played_ = 0;
};

/// Finds a wrong file or cue before an hour of audio has been rendered.
void rehearse(Rig& rig, const std::vector<Cue>& cues, FileShelf& shelf) {
  withFiles(currentPatch(rig.state()), std::bind_front(&FileShelf::check, &shelf));
  for (const Cue& cue : cues) {
    cue.giveTo(rig);
  }
}

}  // namespace

void renderCommand(const RenderOptions& options) {
  if (options.chain.has_value() == options.preset.has_value()) {
    throw Error(Fault::kMalformed, "render needs either --chain or --preset");
  }
  const auto block_frames = static_cast<size_t>(parseInteger(options.block, "--block", 1, kLargestRenderBlock));
  const dsp::Seconds tail{parseNumber(options.tail, "--tail")};
  if (tail.value < 0 || tail.value > kLongestTailS) {
    throw Error(Fault::kOutOfRange, "--tail must be from 0 to {} seconds, not {}", kLongestTailS, tail.value);
  }
  const std::vector<Cue> cues = parseCues(options.cues);
  FileShelf shelf(databasePath(options.database));
  const Opening opening = openingOf(options, cues, shelf);
  rehearse(*opening.makeRig(shelf), cues, shelf);

  AudioReader reader(options.input);
  std::vector<std::string> inputs = shelf.names();
  inputs.push_back(options.input);
  for (const std::string& input : inputs) {
    if (std::error_code absent; std::filesystem::equivalent(input, options.output, absent)) {
      throw Error(Fault::kFile, "{} is an input, and would be overwritten; name another output",
                  inQuotes(options.output));
    }
  }
  AudioWriter writer(options.output, reader.rate());
  Take take(opening.makeRig(shelf), cues, reader.rate(), block_frames);
  size_t tail_left = reader.rate().frames(tail);
  Progress progress(static_cast<double>(reader.frames()) + static_cast<double>(tail_left));
  std::vector<float> input(kFileChunkFrames);
  std::vector<dsp::Frame> output(kFileChunkFrames);
  for (size_t frames = input.size(); frames == input.size();) {
    std::fill(input.begin(), input.end(), 0.0F);
    frames = reader.read(input);
    const size_t silent = std::min(input.size() - frames, tail_left);
    tail_left -= silent;
    frames += silent;
    take.play(std::span(input).first(frames), std::span(output).first(frames));
    writer.write(std::span(output).first(frames));
    progress.show(static_cast<double>(take.played()));
  }
  writer.finish();
  if (take.cuesLeft() > 0) {
    fmt::print(stderr, "{} of the --at commands came after the end; use --tail to hear them\n", take.cuesLeft());
  }
}

}  // namespace backline
