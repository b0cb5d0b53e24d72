#include "tests/storage/power_cut_vfs.hpp"

#include <sqlite3.h>

#include <fstream>

namespace backline::test {
namespace {

constexpr size_t kSectorBytes = 512;

/// SQLite's callbacks are plain functions, so there is one shim at a time.
struct Shim {
  PowerCutVfs* owner = nullptr;
  sqlite3_vfs* real = nullptr;
  sqlite3_vfs vfs{};
  std::map<const sqlite3_io_methods*, sqlite3_io_methods> methods;
  std::map<sqlite3_file*, std::pair<const sqlite3_io_methods*, std::string>> files;  // no name if it is not watched
} shim;

void applyTo(std::string& image, const PowerCutVfs::Change& change) {
  image.resize(change.bytes.empty() ? change.offset : std::max(image.size(), change.offset + change.bytes.size()));
  image.replace(change.offset, change.bytes.size(), change.bytes);
}

void noteChange(sqlite3_file* file, sqlite3_int64 offset, std::string bytes) {
  if (const std::string name = shim.files[file].second; !name.empty()) {
    shim.owner->step();
    shim.owner->images[name].unsynced.push_back({static_cast<size_t>(offset), std::move(bytes)});
  }
}

int shimWrite(sqlite3_file* file, const void* bytes, int size, sqlite3_int64 offset) {
  noteChange(file, offset, {static_cast<const char*>(bytes), static_cast<size_t>(size)});
  return shim.files[file].first->xWrite(file, bytes, size, offset);
}

int shimTruncate(sqlite3_file* file, sqlite3_int64 size) {
  noteChange(file, size, {});
  return shim.files[file].first->xTruncate(file, size);
}

int shimSync(sqlite3_file* file, int /*flags*/) {
  if (const std::string name = shim.files[file].second; !name.empty()) {
    shim.owner->step();
    PowerCutVfs::Image& image = shim.owner->images[name];
    for (const PowerCutVfs::Change& change : std::exchange(image.unsynced, {})) {
      applyTo(image.synced, change);
    }
  }
  return SQLITE_OK;  // the real disk need not be troubled
}

std::string watchedName(const char* path) {
  return path && std::filesystem::path(path).parent_path() == shim.owner->watched
             ? std::filesystem::path(path).filename()
             : "";
}

int shimOpen(sqlite3_vfs* /*vfs*/, const char* path, sqlite3_file* file, int flags, int* flags_out) {
  const int status = shim.real->xOpen(shim.real, path, file, flags, flags_out);
  if (file->pMethods) {
    shim.files[file] = {file->pMethods, watchedName(path)};
    sqlite3_io_methods& methods = shim.methods.try_emplace(file->pMethods, *file->pMethods).first->second;
    methods.xWrite = shimWrite;
    methods.xTruncate = shimTruncate;
    methods.xSync = shimSync;
    file->pMethods = &methods;
  }
  return status;
}

int shimDelete(sqlite3_vfs* /*vfs*/, const char* path, int /*sync_folder*/) {
  shim.owner->images.erase(watchedName(path));
  return shim.real->xDelete(shim.real, path, 0);
}

}  // namespace

PowerCutVfs::PowerCutVfs(std::filesystem::path folder, std::function<void()> on_step)
    : watched(std::move(folder)), step(std::move(on_step)) {
  shim.owner = this;
  shim.real = sqlite3_vfs_find(nullptr);
  shim.vfs = *shim.real;
  shim.vfs.zName = "power-cut";
  shim.vfs.xOpen = shimOpen;
  shim.vfs.xDelete = shimDelete;
  sqlite3_vfs_register(&shim.vfs, 1);
}

PowerCutVfs::~PowerCutVfs() {
  sqlite3_vfs_unregister(&shim.vfs);
  sqlite3_vfs_register(shim.real, 1);
}

void PowerCutVfs::cutPower(const std::filesystem::path& folder, std::mt19937& random) const {
  std::filesystem::remove_all(folder);
  std::filesystem::create_directories(folder);
  for (const auto& [name, image] : images) {
    std::string left = image.synced;
    for (Change change : image.unsynced) {
      const auto fate = random() % 3;
      if (fate == 1 && change.bytes.size() > kSectorBytes) {
        change.bytes.resize(kSectorBytes * (1 + random() % (change.bytes.size() / kSectorBytes)));
      }
      if (fate != 0) {
        applyTo(left, change);
      }
    }
    std::ofstream(folder / name, std::ios::binary) << left;
  }
}

}  // namespace backline::test
