#include "dsp/chain/chain_text.hpp"

#include <algorithm>
#include <set>

#include "base/names.hpp"
#include "base/text.hpp"
#include "dsp/effect/values.hpp"
#include "dsp/effects/catalogue.hpp"

namespace backline::dsp {
namespace {

BlockSpec parseBlock(std::span<const std::string> words, BlockId id) {
  if (words.empty()) {
    throw Error(Fault::kMalformed, "block {} of the chain is empty; name an effect there or remove a \"|\"", id);
  }
  const EffectType& type = findEffect(words.front());
  BlockSpec block{.id = id, .type = &type, .values = defaultValues(type)};
  std::set<std::string> given;
  for (const std::string_view word : words.subspan(1)) {
    const size_t equals = word.find('=');
    if (equals == std::string_view::npos || equals == 0) {
      throw Error(Fault::kMalformed, "{} after {} is not a setting; write name=value, or put \"|\" between effects",
                  inQuotes(word), type.id);
    }
    const std::string name = folded(word.substr(0, equals));
    const std::string_view value = word.substr(equals + 1);
    if (name == "bypass") {
      block.bypassed = parseSwitch(value, "bypass");
    } else {
      setFromText(block, findParam(type, name), value);
    }
    if (!given.insert(name).second) {
      throw Error(Fault::kMalformed, "{} {} is given twice; keep one", type.id, name);
    }
  }
  return block;
}

}  // namespace

ChainSpec parseChain(std::string_view text) {
  if (text.size() > kMaxChainTextBytes) {
    throw Error(Fault::kTooLarge, "the chain text has {} bytes; the limit is {}", text.size(), kMaxChainTextBytes);
  }
  const std::vector<std::string> words = splitWords(text, "|");
  if (words.empty()) {
    return {};
  }
  checkChainLength(static_cast<size_t>(std::count(words.begin(), words.end(), "|")) + 1);
  ChainSpec chain;
  for (auto first = words.begin();;) {
    const auto last = std::find(first, words.end(), "|");
    chain.push_back(parseBlock({first, last}, static_cast<BlockId>(chain.size() + 1)));
    if (last == words.end()) {
      return chain;
    }
    first = last + 1;
  }
}

void setFromText(BlockSpec& block, size_t param, std::string_view text) {
  if (block.type->params[param].kind == ParamKind::kFile) {
    block.file = text;
  } else {
    block.values[param] = parseValue(*block.type, param, text);
  }
}

void checkChainLength(size_t blocks) {
  if (blocks > kMaxChainBlocks) {
    throw Error(Fault::kTooLarge, "a chain holds at most {} blocks, not {}; remove some", kMaxChainBlocks, blocks);
  }
}

}  // namespace backline::dsp
