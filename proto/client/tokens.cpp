#include "proto/client/tokens.hpp"

#include <algorithm>
#include <fstream>

#include "base/folders.hpp"
#include "base/names.hpp"

namespace backline {
namespace {

std::filesystem::path tokenFile(std::string rig) {
  std::replace(rig.begin(), rig.end(), '/', '_');
  return configFolder() / "tokens" / (rig + ".token");
}

}  // namespace

std::string loadToken(const std::string& rig) {
  std::string token;
  std::ifstream(tokenFile(rig)) >> token;
  return token;
}

void storeToken(const std::string& rig, const std::string& token) {
  const std::filesystem::path path = tokenFile(rig);
  std::error_code failure;
  std::filesystem::create_directories(path.parent_path(), failure);
  std::filesystem::permissions(path.parent_path(), std::filesystem::perms::owner_all, failure);
  if (failure || !(std::ofstream(path) << token << '\n' << std::flush)) {
    throw Error(Fault::kFile, "paired, but the token cannot be kept in {}; check that folder and pair again",
                inQuotes(path.string()));
  }
}

}  // namespace backline
