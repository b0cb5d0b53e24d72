#include "tests/stage/requests.hpp"

#include "base/text.hpp"
#include "dsp/chain/chain_text.hpp"
#include "dsp/effects/catalogue.hpp"
#include "server/commands/commands.hpp"
#include "server/files/audio_file.hpp"
#include "server/patch/patch.hpp"
#include "tests/support/scratch.hpp"

namespace backline::test {

pb::Request requestOf(const std::string& line, const pb::State& state) {
  const std::vector<std::string> words = splitWords(line);
  const Command* command = findCommand(liveCommands(), words.at(0));
  command = command ? command : findCommand(setupCommands(), words.at(0));
  if (!command) {
    throw std::invalid_argument(line);
  }
  return command->request(Words(words).subspan(1), state);
}

pb::Reply tell(Remote& remote, const std::string& line) { return remote.ask(requestOf(line, remote.state())); }

storage::Writes smallLibrary() {
  storage::Writes writes;
  const auto preset = [&](const char* name, const char* chain) {
    writes.emplace_back(storage::PutPreset{static_cast<uint32_t>(writes.size() + 1), name,
                                           toMessage(dsp::parseChain(chain)).SerializeAsString()});
  };
  const auto bank = [&](const char* name, const std::vector<uint32_t>& presets) {
    pb::Bank message;
    message.set_id(static_cast<uint32_t>(writes.size() + 1));
    message.set_name(name);
    message.mutable_presets()->Assign(presets.begin(), presets.end());
    writes.emplace_back(message);
  };
  preset("Wire", "");
  preset("Silent", "volume position=0");
  preset("Echo", "gate | delay time_ms=100");
  preset("Held", "sustain mode=hold");
  preset("Trem", "sustain | tremolo");
  bank("First", {1, 2, 3, 4});
  bank("Second", {5, 0, 0, 0});
  return writes;
}

pb::Request randomRequest(std::mt19937& random, const pb::State& state) {
  const auto effect = [&] { return dsp::catalogue()[random() % dsp::catalogue().size()]->id; };
  const auto blocks = static_cast<size_t>(state.current().blocks_size());
  const size_t block = 1 + random() % std::max<size_t>(blocks, 1);
  if (blocks > 0 && random() % 2 == 0) {
    const dsp::EffectType& type =
        dsp::findEffect(state.blocks().at(state.current().blocks(static_cast<int>(block) - 1)).effect());
    const dsp::Param& param = type.params[random() % type.params.size()];
    const double value = std::uniform_real_distribution(param.min, param.max)(random);
    const std::string text = param.kind == dsp::ParamKind::kNumber ? fmt::format("{}", value)
                             : param.kind == dsp::ParamKind::kChoice
                                 ? std::string(param.choices[random() % param.choices.size()])
                                 : std::to_string(random() % 2);
    return requestOf(fmt::format("set {} {} {}", block, param.id, text));
  }
  const std::vector<std::string> lines{fmt::format("slot {}", 1 + random() % 4),
                                       fmt::format("slot {}", 1 + random() % 4),
                                       fmt::format("bypass {} {}", block, random() % 2),
                                       blocks < 8 ? fmt::format("insert {} {}", block, effect()) : "undo",
                                       fmt::format("remove {}", block),
                                       fmt::format("move {} 1", block),
                                       fmt::format("chain {} | {}", effect(), effect()),
                                       fmt::format("hold {}", random() % 2),
                                       fmt::format("tempo {}", 60 + random() % 120),
                                       fmt::format("control knob 0.{}", random() % 10),
                                       "bank up",
                                       "undo",
                                       "redo",
                                       "revert"};
  return requestOf(lines[random() % lines.size()], state);
}

std::string impulseFile(float gain) {
  const Scratch scratch;
  AudioWriter writer(scratch / "impulse.wav", dsp::SampleRate(48000));
  writer.write(std::vector{dsp::Frame::both(gain)});
  writer.finish();
  return contentsOf(scratch / "impulse.wav");
}

}  // namespace backline::test
