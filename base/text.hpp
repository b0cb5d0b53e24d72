// Text as people type and save it: encodings, words and numbers.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace backline {

bool isUtf8(std::string_view text);

/// `text` with '?' for every control character and every byte that is not UTF-8.
std::string printable(std::string_view text);

std::string_view trimmed(std::string_view text);

/// A file's bytes as UTF-8. Reads UTF-8 and UTF-16, with or without a byte-order mark, and throws for anything else.
std::string decodeText(std::string_view bytes);

/// Splits at white space, except within single or double quotes. A character in `marks` is a word by itself.
std::vector<std::string> splitWords(std::string_view text, std::string_view marks = {});

/// The whole of `text` as a finite number, whatever the locale. Throws an error that names `what`.
double parseNumber(std::string_view text, std::string_view what);

/// The same for a whole number from `low` to `high`.
int parseInteger(std::string_view text, std::string_view what, int low, int high);

/// on/off, true/false, yes/no or 1/0.
bool parseSwitch(std::string_view text, std::string_view what);

}  // namespace backline
