#include "server/access/secrets.hpp"

#include <sodium.h>

#include "base/error.hpp"
#include "storage/content.hpp"

namespace backline {
namespace {

void startSodium() {
  if (sodium_init() < 0) {
    throw Error(Fault::kInternal, "libsodium cannot start, so nothing can be paired");
  }
}

}  // namespace

std::string newPairingCode() {
  startSodium();
  return fmt::format("{:08}", randombytes_uniform(100'000'000));
}

std::string newToken() {
  startSodium();
  std::string bytes(32, '\0');
  randombytes_buf(bytes.data(), bytes.size());
  return storage::toHex(bytes);
}

std::string tokenHash(std::string_view token) {
  startSodium();
  std::string hash(crypto_generichash_BYTES, '\0');
  crypto_generichash(reinterpret_cast<unsigned char*>(hash.data()), hash.size(),
                     reinterpret_cast<const unsigned char*>(token.data()), token.size(), nullptr, 0);
  return hash;
}

bool sameSecret(std::string_view a, std::string_view b) {
  return a.size() == b.size() && sodium_memcmp(a.data(), b.data(), a.size()) == 0;
}

}  // namespace backline
