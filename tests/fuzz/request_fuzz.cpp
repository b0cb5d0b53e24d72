// Any bytes as a stream of requests, as chain text and as a preset file. A rig may refuse them, and nothing else.
// Links: backline::rig backline::client
#include "base/error.hpp"
#include "dsp/chain/chain_text.hpp"
#include "proto/link/framing.hpp"
#include "proto/state/changes.hpp"
#include "proto/state/patch_text.hpp"
#include "server/library/plans.hpp"
#include "server/rig/rig.hpp"
#include "storage/preset_json.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace backline::test {
namespace {

void orRefused(const std::function<void()>& attempt) {
  try {
    attempt();
  } catch (const Error&) {
    // That is the right answer to most input.
  }
}

void giveRequest(Rig& rig, std::string_view bytes) {
  pb::Request request;
  if (!request.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) {
    return;
  }
  if (request.has_arrange()) {
    rig.applyStored(planArrangement(rig.library(), request.arrange(), rig.state().current().preset()).writes);
  } else {
    request.has_edit() ? rig.edit(request.edit()) : rig.perform(request.perform());
  }
}

}  // namespace

void fuzz(FuzzInput input) {
  google::protobuf::SetLogHandler(nullptr);
  const std::string_view text(reinterpret_cast<const char*>(input.data()), input.size());
  orRefused([&] {
    Unframer unframer(1000);
    for (unframer.add(text); unframer.next();) {
    }
  });
  orRefused([&] {
    const pb::Patch patch = toMessage(dsp::parseChain(text));
    require(patch.blocks_size() <= static_cast<int>(dsp::kMaxChainBlocks) && !chainText(patch).starts_with('|'));
  });
  for (const std::string& json :
       {std::string(text),
        R"({"format": "backline-preset", "version": 1, "name": "A", "chain": )" + std::string(text)}) {
    orRefused([&] {
      storage::PresetFile file = storage::presetFromJson(json);
      *file.preset.mutable_patch() = normalised(file.preset.patch());
      require(sameMessage(normalised(storage::presetFromJson(storage::presetToJson(file)).preset.patch()),
                          file.preset.patch()));
    });
  }

  static const std::string saved = toMessage(dsp::parseChain("gate | delay")).SerializeAsString();
  Rig rig({.presets = {{1, {"A", saved}}, {2, {"B", saved}}}});
  while (!input.empty()) {
    const FuzzInput piece = takePiece(input);
    orRefused([&] { giveRequest(rig, {reinterpret_cast<const char*>(piece.data()), piece.size()}); });
  }
  require(currentPatch(rig.state()).blocks_size() == rig.state().current().blocks_size());
}

}  // namespace backline::test
