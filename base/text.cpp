#include "base/text.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "base/error.hpp"
#include "base/names.hpp"

namespace backline {
namespace {

constexpr std::string_view kSpaces = " \t\r\n";

/// The length of the well-formed UTF-8 character that starts `text`, or 0.
size_t characterLength(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text.front());
  if (lead < 0x80) {
    return 1;
  }
  const size_t length = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (lead < 0xC2 || lead > 0xF4 || length > text.size()) {
    return 0;
  }
  uint32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((static_cast<uint8_t>(byte) & 0xC0U) != 0x80) {
      return 0;
    }
    code = code << 6U | (static_cast<uint8_t>(byte) & 0x3FU);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return overlong || surrogate || code > 0x10FFFF ? 0 : length;
}

void appendUtf8(std::string& text, uint32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const uint32_t following = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  text += static_cast<char>((0xFF80U >> following) | (code >> (6 * following)));
  for (uint32_t left = following; left > 0; --left) {
    text += static_cast<char>(0x80U | ((code >> (6 * (left - 1))) & 0x3FU));
  }
}

std::string fromUtf16(std::string_view bytes, bool big_endian) {
  const auto unit = [&](size_t at) -> uint32_t {
    return static_cast<uint8_t>(bytes[at + (big_endian ? 0 : 1)]) * 256U +
           static_cast<uint8_t>(bytes[at + (big_endian ? 1 : 0)]);
  };
  std::string text;
  for (size_t at = 0; at + 1 < bytes.size(); at += 2) {
    uint32_t code = unit(at);
    if ((code & 0xFC00U) == 0xD800 && at + 3 < bytes.size() && (unit(at + 2) & 0xFC00U) == 0xDC00) {
      at += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(at) & 0x3FFU);
    }
    appendUtf8(text, code);
  }
  return text;
}

}  // namespace

bool isUtf8(std::string_view text) {
  while (!text.empty()) {
    const size_t length = characterLength(text);
    if (length == 0) {
      return false;
    }
    text.remove_prefix(length);
  }
  return true;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const size_t length = characterLength(text);
    const bool control = static_cast<uint8_t>(text.front()) < 0x20 || text.front() == 0x7F;
    result += length == 0 || control ? "?" : text.substr(0, length);
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return result;
}

std::string_view trimmed(std::string_view text) {
  const size_t first = text.find_first_not_of(kSpaces);
  return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(kSpaces) - first + 1);
}

std::string decodeText(std::string_view bytes) {
  const bool two_bytes = bytes.size() >= 2;
  const bool big_endian = bytes.starts_with("\xFE\xFF") || (two_bytes && bytes[0] == '\0');
  const bool little_endian = bytes.starts_with("\xFF\xFE") || (two_bytes && bytes[1] == '\0');
  std::string text = big_endian || little_endian ? fromUtf16(bytes, big_endian) : std::string(bytes);
  while (text.starts_with("\xEF\xBB\xBF")) {
    text.erase(0, 3);
  }
  if (!isUtf8(text) || text.find('\0') != std::string::npos) {
    throw Error(Fault::kMalformed, "it is not UTF-8 or UTF-16 text; save it as UTF-8");
  }
  return text;
}

std::vector<std::string> splitWords(std::string_view text, std::string_view marks) {
  std::vector<std::string> words;
  bool within_word = false;
  const auto word = [&]() -> std::string& {
    return std::exchange(within_word, true) ? words.back() : words.emplace_back();
  };
  for (size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    // An apostrophe inside a word, as in Jimi's, opens nothing.
    if (letter == '"' || (letter == '\'' && (!within_word || text[at - 1] == '='))) {
      const size_t end = text.find(letter, at + 1);
      if (end == std::string_view::npos) {
        throw Error(Fault::kMalformed, "the quote that opens {} is never closed", inQuotes(text.substr(at + 1)));
      }
      word() += text.substr(at + 1, end - at - 1);
      at = end;
    } else if (marks.find(letter) != std::string_view::npos) {
      words.emplace_back(1, letter);
      within_word = false;
    } else if (kSpaces.find(letter) != std::string_view::npos) {
      within_word = false;
    } else {
      word() += letter;
    }
  }
  return words;
}

double parseNumber(std::string_view text, std::string_view what) {
  const std::string_view digits = text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text;
  double value = 0;
  const auto [end, status] = std::from_chars(digits.begin(), digits.end(), value);
  if (status != std::errc() || end != digits.end() || !std::isfinite(value)) {
    const bool comma = end != digits.end() && *end == ',';
    throw Error(Fault::kOutOfRange, "{} must be a finite number, not {}{}", what, inQuotes(text),
                comma ? "; write decimals with a point, and no thousands mark" : "");
  }
  return value;
}

int parseInteger(std::string_view text, std::string_view what, int low, int high) {
  int value = 0;
  const auto [end, status] = std::from_chars(text.begin(), text.end(), value);
  if (status != std::errc() || end != text.end() || value < low || value > high) {
    throw Error(Fault::kOutOfRange, "{} must be a whole number from {} to {}, not {}", what, low, high, inQuotes(text));
  }
  return value;
}

bool parseSwitch(std::string_view text, std::string_view what) {
  const std::string word = folded(text);
  if (word == "on" || word == "true" || word == "yes" || word == "1") {
    return true;
  }
  if (word == "off" || word == "false" || word == "no" || word == "0") {
    return false;
  }
  throw Error(Fault::kOutOfRange, "{} must be on or off, not {}", what, inQuotes(text));
}

}  // namespace backline
