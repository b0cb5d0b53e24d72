#include "server/commands/commands.hpp"

#include <fmt/format.h>

#include "base/names.hpp"
#include "base/text.hpp"

namespace backline {
namespace {

pb::Binding::Target parseTarget(const std::string& word, const pb::State& state) {
  pb::Binding::Target target;
  if (word.find_first_not_of("0123456789") != std::string::npos) {
    target.set_effect(word);
  } else {
    target.set_block(state.current().blocks(parseInteger(word, "the block", 1, state.current().blocks_size()) - 1));
  }
  return target;
}

}  // namespace

void Usage::check(Words given) const {
  if (given.size() < least || given.size() > most) {
    throw Error(Fault::kMalformed, "{} takes {}{}", name, arguments.empty() ? "no arguments" : arguments,
                given.size() > most && most > 1 ? "; put quotes around a name with spaces" : "");
  }
}

pb::Request Command::request(Words arguments, const pb::State& state) const {
  usage.check(arguments);
  pb::Request result;
  fill(result, arguments, state);
  return result;
}

const Command* findCommand(std::span<const Command> commands, std::string_view name) {
  const auto command =
      std::find_if(commands.begin(), commands.end(), [&](const Command& one) { return one.usage.name == name; });
  return command == commands.end() ? nullptr : &*command;
}

std::string joinedWords(Words words) { return fmt::format("{}", fmt::join(words, " ")); }

std::pair<std::string, std::string> splitSetting(const std::string& word) {
  const size_t equals = std::min(word.find('='), word.size());
  return {word.substr(0, equals), word.substr(std::min(equals + 1, word.size()))};
}

pb::Binding parseBinding(Words arguments, const pb::State& state) {
  pb::Binding binding = parseJob(arguments.subspan(1), state);
  binding.set_control(arguments[0]);
  return binding;
}

pb::Binding parseJob(Words arguments, const pb::State& state) {
  pb::Binding binding;
  const std::vector<std::string> job = splitWords(joinedWords(arguments));
  if (job.empty()) {
    return binding;
  }
  if (job[0] == "set") {
    if (job.size() != 3 && job.size() != 5) {
      throw Error(Fault::kMalformed, "a control is bound to a parameter with: set EFFECT PARAM [FROM TO]");
    }
    *binding.mutable_sweep()->mutable_target() = parseTarget(job[1], state);
    binding.mutable_sweep()->set_param(job[2]);
    if (job.size() == 5) {
      binding.mutable_sweep()->set_from(parseNumber(job[3], "FROM"));
      binding.mutable_sweep()->set_to(parseNumber(job[4], "TO"));
    }
  } else if (job[0] == "bypass") {
    Usage{"bypass", "an effect or a block", 1, 1}.check(Words(job).subspan(1));
    *binding.mutable_bypass() = parseTarget(job[1], state);
  } else {
    binding.set_action(joinedWords(job));
  }
  return binding;
}

}  // namespace backline
