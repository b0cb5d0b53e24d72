// Matching the names that people type, and saying what they probably meant.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "base/error.hpp"

namespace backline {

/// `text` in lower case, for ASCII letters; other scripts pass unchanged.
std::string folded(std::string_view text);

bool sameName(std::string_view a, std::string_view b);

/// `text` in double quotes, made safe for a one-line message: cut short, with control characters replaced.
std::string inQuotes(std::string_view text);

/// An error such as `there is no effect "dealy"; did you mean "delay"?`.
Error unknownName(std::string_view what, std::string_view name, std::span<const std::string_view> known);

/// Where `name` stands in `known`, whatever its case. Throws `unknownName` if it does not.
size_t findName(std::string_view what, std::string_view name, std::span<const std::string_view> known);

}  // namespace backline
