#include "proto/link/framing.hpp"

#include <cstdint>

#include "base/error.hpp"

namespace backline {
namespace {

constexpr size_t kPrefixBytes = 4;

}  // namespace

void appendFramed(std::string& stream, std::string_view message) {
  for (size_t left = kPrefixBytes; left > 0; --left) {
    stream += static_cast<char>(message.size() >> (8 * (left - 1)));
  }
  stream += message;
}

void Unframer::add(std::string_view bytes) {
  buffer_.erase(0, std::exchange(taken_, 0));
  buffer_ += bytes;
}

std::optional<std::string_view> Unframer::next() {
  const std::string_view rest = std::string_view(buffer_).substr(taken_);
  if (rest.size() < kPrefixBytes) {
    return std::nullopt;
  }
  size_t length = 0;
  for (const char byte : rest.substr(0, kPrefixBytes)) {
    length = length << 8U | static_cast<uint8_t>(byte);
  }
  if (length > max_message_bytes_) {
    throw Error(Fault::kTooLarge,
                "a message of {} bytes is beyond the limit of {}; each message must follow its length, as four bytes "
                "with the most significant first",
                length, max_message_bytes_);
  }
  if (rest.size() < kPrefixBytes + length) {
    return std::nullopt;
  }
  taken_ += kPrefixBytes + length;
  return rest.substr(kPrefixBytes, length);
}

}  // namespace backline
