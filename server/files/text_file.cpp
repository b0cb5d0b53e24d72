#include "server/files/text_file.hpp"

#include <unistd.h>

#include <cerrno>
#include <fstream>

#include "base/descriptor.hpp"
#include "base/names.hpp"
#include "base/text.hpp"

namespace backline {

void requireReadable(const std::filesystem::path& path) {
  if (access(path.c_str(), R_OK) != 0) {
    const std::string cause = systemCause();
    throw Error(Fault::kFile, "cannot read {}: {}; check the path", inQuotes(path.string()), cause);
  }
  if (std::filesystem::is_directory(path)) {
    throw Error(Fault::kFile, "{} is a folder; name a file", inQuotes(path.string()));
  }
}

std::string readFile(const std::filesystem::path& path, size_t max_bytes) {
  requireReadable(path);
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::string piece(size_t{64} << 10U, '\0');
  while (file && bytes.size() <= max_bytes) {
    file.read(piece.data(), static_cast<std::streamsize>(piece.size()));
    bytes.append(piece, 0, static_cast<size_t>(file.gcount()));
  }
  if (bytes.size() > max_bytes) {
    throw Error(Fault::kTooLarge, "{} is larger than the limit of {} MiB; check that it is the right file",
                inQuotes(path.string()), max_bytes >> 20U);
  }
  return bytes;
}

std::string readTextFile(const std::filesystem::path& path, size_t max_bytes) {
  const std::string bytes = readFile(path, max_bytes);
  try {
    return decodeText(bytes);
  } catch (const Error& error) {
    throw Error(error.fault(), "cannot read {}: {}", inQuotes(path.string()), error.what());
  }
}

void writeTextFile(const std::filesystem::path& path, std::string_view text) {
  // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
  const bool stream = std::filesystem::is_other(path) || path.parent_path() == "/dev";
  const std::filesystem::path partial = stream ? path : partialPath(path);
  std::ofstream file(partial, std::ios::binary);
  file << text;
  file.close();
  if (!file) {
    const std::string cause = systemCause();
    if (!stream) {
      unlink(partial.c_str());
    }
    throw cannotWrite(path, cause);
  }
  if (!stream) {
    putInPlace(partial, path);
  }
}

std::filesystem::path partialPath(const std::filesystem::path& path) {
  return std::filesystem::weakly_canonical(path).replace_filename(fmt::format(".backline-{}.partial", getpid()));
}

void putInPlace(const std::filesystem::path& partial, const std::filesystem::path& path) {
  std::error_code failure;
  std::filesystem::rename(partial, std::filesystem::weakly_canonical(path), failure);
  if (failure) {
    unlink(partial.c_str());
    throw cannotWrite(path, failure.message());
  }
}

Error cannotWrite(const std::filesystem::path& path, std::string_view cause) {
  return {Fault::kFile, "cannot write {} ({}); check the folder, its permissions and the free space",
          inQuotes(path.string()), cause};
}

}  // namespace backline
