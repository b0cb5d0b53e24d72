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

const char* remedyFor(int status) {
  switch (status) {
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
      return "it is in use, so close the program that has it";
    case SQLITE_FULL:
      return "free some space on its disk";
    case SQLITE_NOTADB:
    case SQLITE_CORRUPT:
      return "it was left as it is; name another file with --db";
    default:
      return "check the disk and the permissions of its folder";
  }
}

}  // namespace

bool Row::isNull(int column) const { return sqlite3_column_type(statement_, column) == SQLITE_NULL; }

uint32_t Row::number(int column) const { return static_cast<uint32_t>(sqlite3_column_int64(statement_, column)); }

std::string Row::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return data ? std::string(data, static_cast<size_t>(sqlite3_column_bytes(statement_, column))) : std::string();
}

Sqlite::Sqlite(std::filesystem::path path, Access access) : path_(std::move(path)), handle_(nullptr, sqlite3_close) {
  sqlite3* handle = nullptr;
  const int flags = access == Access::kReadOnly ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
  // An absolute path is never taken for a URI or for ":memory:".
  const int status = sqlite3_open_v2(std::filesystem::absolute(path_).c_str(), &handle, flags, nullptr);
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
  if (status != SQLITE_OK) {
    throw Error(Fault::kStorage, "the database {} reports \"{}\"; {}", inQuotes(path_.string()),
                sqlite3_errmsg(handle_.get()), remedyFor(status));
  }
}

}  // namespace backline::storage
