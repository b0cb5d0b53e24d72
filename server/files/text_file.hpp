// Reads users' text files, and writes files so that a failure leaves the old one whole.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "base/error.hpp"

namespace backline {

/// Throws an error that says why `path` cannot be read.
void requireReadable(const std::filesystem::path& path);

/// Throws beyond `max_bytes`, without reading further.
std::string readFile(const std::filesystem::path& path, size_t max_bytes);

/// The same, as UTF-8.
std::string readTextFile(const std::filesystem::path& path, size_t max_bytes);

void writeTextFile(const std::filesystem::path& path, std::string_view text);

/// Where to write a file until it is complete.
std::filesystem::path partialPath(const std::filesystem::path& path);

void putInPlace(const std::filesystem::path& partial, const std::filesystem::path& path);

Error cannotWrite(const std::filesystem::path& path, std::string_view cause);

}  // namespace backline
