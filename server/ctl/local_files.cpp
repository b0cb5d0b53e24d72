#include "server/ctl/local_files.hpp"

#include "base/names.hpp"
#include "base/text.hpp"
#include "dsp/chain/chain_text.hpp"
#include "dsp/effect/values.hpp"
#include "dsp/effects/catalogue.hpp"
#include "proto/state/patch_text.hpp"
#include "server/files/text_file.hpp"
#include "server/patch/patch.hpp"

namespace backline {
namespace {

/// A bare name that is no file here is taken to be an asset's.
bool isPath(const std::string& name) {
  std::error_code absent;
  return name.find('/') != std::string::npos || std::filesystem::is_regular_file(name, absent);
}

void uploadSetting(Remote& remote, pb::Setting& setting) {
  const auto takes_file = [&](const dsp::EffectType* type) {
    const dsp::Param* param = dsp::fileParam(*type);
    return param != nullptr && sameName(param->id, setting.param());
  };
  if (std::any_of(dsp::catalogue().begin(), dsp::catalogue().end(), takes_file) && isPath(setting.text())) {
    setting.set_text(uploadFile(remote, setting.text()));
  }
}

void uploadChain(Remote& remote, std::string& text) {
  dsp::ChainSpec chain;
  try {
    chain = dsp::parseChain(text);
  } catch (const Error&) {
    return;  // the server is the judge, and may know effects that this program does not
  }
  for (dsp::BlockSpec& block : chain) {
    if (isPath(block.file)) {
      block.file = uploadFile(remote, block.file);
      text = chainText(toMessage(chain));
    }
  }
}

}  // namespace

std::string uploadFile(Remote& remote, const std::string& path) {
  pb::Request request;
  pb::Arrange::Upload& upload = *request.mutable_arrange()->mutable_upload_asset();
  upload.set_name(printable(std::filesystem::path(path).filename().string()));
  upload.set_content(readFile(path, kMaxAssetBytes));
  return remote.ask(request).made().name();
}

void uploadLocalFiles(Remote& remote, pb::Request& request) {
  if (request.edit().has_chain_text()) {
    uploadChain(remote, *request.mutable_edit()->mutable_chain_text());
  } else if (request.arrange().create_preset().has_chain_text()) {
    uploadChain(remote, *request.mutable_arrange()->mutable_create_preset()->mutable_chain_text());
  } else if (request.edit().has_set()) {
    uploadSetting(remote, *request.mutable_edit()->mutable_set()->mutable_setting());
  } else if (request.edit().has_insert()) {
    for (pb::Setting& setting : *request.mutable_edit()->mutable_insert()->mutable_block()->mutable_settings()) {
      uploadSetting(remote, setting);
    }
  }
}

}  // namespace backline
