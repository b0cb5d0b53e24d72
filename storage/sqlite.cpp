#include "storage/sqlite.hpp"

#include <sqlite3.h>

#include "base/names.hpp"

namespace backline::storage {
namespace {

constexpr int kLockWaitMs = 1000;

struct Binder {
  sqlite3_stmt* statement;
  int position;

  int operator()(std::nullptr_t) const { return sqlite3_bind_null(statement, position); }
  int operator()(int64_t number) const { return sqlite3_bind_int64(statement, position, number); }
  // A null pointer would bind NULL in place of an empty value.
  int operator()(std::string_view text) const {
    return sqlite3_bind_text64(statement, position, text.empty() ? "" : text.data(), text.size(), nullptr, SQLITE_UTF8);
  }
  int operator()(Blob blob) const {
    return sqlite3_bind_blob64(statement, position, blob.bytes.empty() ? "" : blob.bytes.data(), blob.bytes.size(),
                               nullptr);
  }
};

std::string fileUri(const std::filesystem::path& path) {
  std::string uri = "file:";
  for (const char byte : path.native()) {
    uri += byte == '/' ? "/" : fmt::format("%{:02X}", static_cast<unsigned char>(byte));
  }
  return uri;
}

}  // namespace

bool Row::isNull(int column) const { return sqlite3_column_type(statement_, column) == SQLITE_NULL; }

uint32_t Row::number(int column) const { return static_cast<uint32_t>(sqlite3_column_int64(statement_, column)); }

std::string Row::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return data ? std::string(data, static_cast<size_t>(sqlite3_column_bytes(statement_, column))) : std::string();
}

Sqlite::Sqlite(std::filesystem::path path, Access access) : path_(std::move(path)), handle_(nullptr, sqlite3_close) {
  const std::string uri = fileUri(std::filesystem::absolute(path_));
  if (access == Access::kReadWrite) {
    open(uri, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    return;
  }
  // Even a reader makes an index file beside the log. Where the disk will not have that, it keeps the index in memory,
  // which SQLite allows only without locks; nothing can write there then.
  try {
    open(uri, SQLITE_OPEN_READONLY);
    script("PRAGMA user_version");
  } catch (const Unwritable&) {
    const bool has_log = std::filesystem::exists(std::filesystem::weakly_canonical(path_) += "-wal");
    open(uri + (has_log ? "?vfs=unix-none" : "?immutable=1"), SQLITE_OPEN_READONLY);
    script("PRAGMA locking_mode = EXCLUSIVE");
  }
}

void Sqlite::open(const std::string& uri, int flags) {
  sqlite3* handle = nullptr;
  const int status = sqlite3_open_v2(uri.c_str(), &handle, flags | SQLITE_OPEN_URI, nullptr);
  handle_.reset(handle);
  check(status);
  sqlite3_busy_timeout(handle, kLockWaitMs);
}

void Sqlite::script(const char* sql) { check(sqlite3_exec(handle_.get(), sql, nullptr, nullptr, nullptr)); }

void Sqlite::run(const char* sql, std::initializer_list<SqlValue> values, const std::function<void(Row)>& on_row) {
  sqlite3_stmt* statement = nullptr;
  check(sqlite3_prepare_v2(handle_.get(), sql, -1, &statement, nullptr));
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> owner(statement, sqlite3_finalize);
  int position = 0;
  for (const SqlValue& value : values) {
    check(std::visit(Binder{statement, ++position}, value));
  }
  for (int status = sqlite3_step(statement); status != SQLITE_DONE; status = sqlite3_step(statement)) {
    if (status != SQLITE_ROW) {
      check(status);
    } else if (on_row) {
      on_row(Row(statement));
    }
  }
}

uint32_t Sqlite::number(const char* sql) {
  uint32_t result = 0;
  forEach(sql, [&](Row row) { result = row.number(0); });
  return result;
}

void Sqlite::transaction(const std::function<void()>& work) {
  script("BEGIN");
  try {
    work();
    script("COMMIT");
  } catch (...) {
    sqlite3_exec(handle_.get(), "ROLLBACK", nullptr, nullptr, nullptr);  // SQLite may have done so already
    throw;
  }
}

void Sqlite::check(int status) const {
  if (status == SQLITE_OK) {
    return;
  }
  const std::string cause =
      fmt::format("the database {} reports \"{}\"", inQuotes(path_.string()), sqlite3_errmsg(handle_.get()));
  switch (status) {
    case SQLITE_NOTADB:
    case SQLITE_CORRUPT:
      sqlite3_db_config(handle_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);  // it is evidence now
      throw Damaged(Fault::kStorage, "{}; it was left as it is, so check that it is the right file", cause);
    case SQLITE_FULL:
    case SQLITE_IOERR:
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
    case SQLITE_PERM:
      throw Unwritable(Fault::kStorage, "{}; check that its disk has room and can be written", cause);
    case SQLITE_BUSY:
      throw Error(Fault::kBusy, "{}; it is in use, so close the program that has it", cause);
    default:
      throw Error(Fault::kStorage, "{}", cause);
  }
}

}  // namespace backline::storage
