// Messages on a byte stream: each follows its length, as four bytes with the most significant first.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace backline {

void appendFramed(std::string& stream, std::string_view message);

class Unframer {
 public:
  explicit Unframer(size_t max_message_bytes) : max_message_bytes_(max_message_bytes) {}

  void add(std::string_view bytes);

  /// The next whole message, valid until the next `add`. Throws as soon as a length is beyond the limit.
  std::optional<std::string_view> next();

 private:
  size_t max_message_bytes_;
  std::string buffer_;
  size_t taken_ = 0;
};

}  // namespace backline
