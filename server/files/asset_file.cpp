#include "server/files/asset_file.hpp"

#include "base/names.hpp"
#include "base/text.hpp"
#include "dsp/nam/reader.hpp"
#include "server/files/response_file.hpp"

namespace backline {

dsp::AssetKind guessAssetKind(std::string_view name, std::string_view bytes) {
  using namespace std::string_view_literals;
  const size_t first = bytes.find_first_not_of("\xEF\xBB\xBF\xFE\xFF\0 \t\r\n"sv);  // any byte-order mark
  const bool json = first != std::string_view::npos && bytes[first] == '{';
  return json || folded(name).ends_with(".nam") ? dsp::AssetKind::kAmpModel : dsp::AssetKind::kImpulseResponse;
}

dsp::AssetPtr decodeAsset(dsp::AssetKind kind, std::string_view name, std::string_view bytes) {
  try {
    return kind == dsp::AssetKind::kAmpModel ? dsp::readAmpModel(decodeText(bytes)) : readResponse(bytes);
  } catch (const Error& error) {
    throw Error(error.fault(), "cannot use {}: {}", inQuotes(name), error.what());
  }
}

}  // namespace backline
